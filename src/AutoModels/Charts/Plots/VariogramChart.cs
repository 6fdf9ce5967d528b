using AutoModels.Charts.Drawing;
using AutoModels.Data;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Charts.Plots;

/// <summary>Semivariance against distance: bins or a cloud of pairs, their envelope, and a model's curve.</summary>
internal static class VariogramChart
{
    public static Chart Of(IHasVariogram source, Work work) => Of(source.Bins(work), source.Variogram);

    /// <summary>A chart for each response, since each has its own units.</summary>
    public static IEnumerable<Chart> All(IEnumerable<VariogramBin> bins) =>
        bins.GroupBy(bin => bin.Formula?.Split('~')[0].Trim()).Select(group => Of([.. group], null));

    /// <summary>The bins that a table holds. Where the distance drops, another variogram begins.</summary>
    public static IEnumerable<VariogramBin> Read(SpatialData table)
    {
        // One pair each would make a cloud of bins whose table does not count their pairs.
        const int SomePairs = 2;
        bool cloud = table.FindColumn(nameof(VariogramPair.OtherRow)) is not null;
        VariogramBin[] bins = VariogramTable.Read(table, defaultPairs: cloud ? 1 : SomePairs);
        for (int row = 0, series = 0; row < bins.Length; row++)
        {
            series += row > 0 && bins[row].Distance < bins[row - 1].Distance && !cloud ? 1 : 0;
            yield return bins[row] with
            {
                Series = series,
            };
        }
    }

    private static bool IsCloud(IReadOnlyList<VariogramBin> bins) => bins.Count > 0 && bins.All(bin => bin.Pairs == 1);

    private static Chart Of(IReadOnlyList<VariogramBin> bins, VariogramModel? model) =>
        new(IsCloud(bins) ? "Variogram cloud" : "Variogram", sheet => Draw(sheet, bins, model))
        {
            Subtitle = bins.Select(bin => bin.Formula).Distinct().ToArray() is [var only] ? only : null,
        };

    private static void Draw(Sheet sheet, IReadOnlyList<VariogramBin> bins, VariogramModel? model)
    {
        VariogramBin[][] series =
        [
            .. bins.GroupBy(bin => (bin.Series, bin.Formula, bin.Direction))
                .Select(group => group.OrderBy(bin => bin.Distance).ToArray()),
        ];
        Axis across = Axis.Around(
            "Distance",
            bins.Select(bin => bin.Distance).DefaultIfEmpty(1.5 * model?.PracticalRange ?? 1).Append(0)
        );
        VariogramCurve[] curves = model is null ? [] : VariogramCurve.Of(model, series, across.High);
        var plot = new Plot(
            sheet,
            across,
            Axis.Around(
                "Semivariance",
                [
                    0,
                    .. bins.Select(bin => Math.Max(bin.Semivariance, bin.Upper ?? 0)),
                    .. curves.SelectMany(curve => curve.Points).Select(point => point.Y),
                ],
                margin: 0.08
            )
        );
        foreach (
            VariogramBin[] shuffled in series
                .Select(one => Array.FindAll(one, bin => bin is { Lower: not null, Upper: not null }))
                .Where(one => one.Length > 0)
        )
        {
            sheet.Area(
                [
                    .. shuffled.Select(bin => plot.At(bin.Distance, bin.Upper!.Value)),
                    .. shuffled.Reverse().Select(bin => plot.At(bin.Distance, bin.Lower!.Value)),
                ],
                Palette.Unknown
            );
        }

        long mostPairs = bins.Select(bin => bin.Pairs).DefaultIfEmpty().Max();
        foreach ((int index, VariogramBin[] one) in series.Index())
        {
            DrawSeries(sheet, plot, one, Palette.Series(index), mostPairs, joined: series.Length > 1 && model is null);
        }

        foreach ((KeyEntry key, (double X, double Y)[] points) in curves)
        {
            bool isPart = key.Swatch == Swatch.Dashes;
            sheet.Line(points.Select(point => plot.At(point.X, point.Y)), key.Colour, isPart ? 1.2 : 2, isPart);
        }

        sheet.Key([
            .. series.Length > 1
                ? series.Select(
                    (one, index) => new KeyEntry(Name(one[0], index, series), Palette.Series(index), Swatch.Dot)
                )
                : [],
            .. curves.Select(curve => curve.Key).Where(key => key.Label != ""),
            .. bins.Any(bin => bin.Lower is not null)
                ? new KeyEntry[] { new("95% range with no spatial correlation", Palette.Unknown) }
                : [],
        ]);
        sheet.Paragraph(
            (model is null ? "" : $"The model is {model}. ")
                + (
                    curves.Any(curve => curve.Key.Label == "")
                        ? "A line is the model in the direction of its dots, and mirror directions share one. "
                        : ""
                )
                + (bins.Any(bin => bin.Pairs != mostPairs) ? "Larger dots rest on more pairs." : "")
        );
    }

    private static void DrawSeries(
        Sheet sheet,
        Plot plot,
        VariogramBin[] bins,
        string colour,
        long mostPairs,
        bool joined
    )
    {
        IEnumerable<(double X, double Y)> points = bins.Select(bin => plot.At(bin.Distance, bin.Semivariance));
        if (mostPairs == 1)
        {
            // Of the pairs that fall on one spot, one shows as much as all.
            sheet
                .Dots(points.DistinctBy(point => ((int)point.X / 3, (int)point.Y / 3)), 1.5, colour)
                .SetAttributeValue("opacity", 0.6);
            return;
        }

        sheet.Line(joined ? points : [], colour);
        foreach (VariogramBin bin in bins)
        {
            sheet.Dots(
                [plot.At(bin.Distance, bin.Semivariance)],
                2 + (3.5 * Math.Sqrt((double)bin.Pairs / mostPairs)),
                colour,
                Palette.Paper
            );
        }
    }

    private static string Name(VariogramBin first, int index, VariogramBin[][] series) =>
        string.Join(
            ", ",
            new[]
            {
                series.Any(one => one[0].Formula != first.Formula) ? first.Formula : null,
                first.Direction is double direction ? VariogramCurve.Bearing(direction)
                : series.Any(one => one[0].Direction is not null) ? "all directions"
                : null,
                series.Count(one => (one[0].Formula, one[0].Direction) == (first.Formula, first.Direction)) > 1
                    ? $"set {index + 1}"
                    : null,
            }.OfType<string>()
        );
}
