using AutoModels.Charts.Drawing;
using AutoModels.Fitting;

namespace AutoModels.Charts.Plots;

/// <summary>One set of estimates among those that a chart compares.</summary>
internal sealed record EstimateSeries(string Label, IReadOnlyList<Coefficient> Rows);

/// <summary>
/// Estimates with their intervals. Terms differ in units by factors of a million, so each has its own scale round a
/// common zero.
/// </summary>
internal static class CoefficientChart
{
    private const double RowHeight = 15;

    /// <param name="areRatios">Whether the estimates stand round 1, by their logarithms.</param>
    public static Chart Of(IReadOnlyList<EstimateSeries> series, bool areRatios = false) =>
        new(areRatios ? "Estimates, as ratios" : "Estimates", sheet => Draw(sheet, series, areRatios));

    private static void Draw(Sheet sheet, IReadOnlyList<EstimateSeries> series, bool areRatios)
    {
        double Distance(double value) => areRatios ? Math.Log(value) : value;
        (int Series, Coefficient Row)[] all =
        [
            .. series.SelectMany((one, index) => one.Rows.Select(row => (index, row))),
        ];
        string Figures(int index, Coefficient row) =>
            (series.Count > 1 ? $"{index + 1}:  " : "")
            + Phrase.Number(row.Estimate, 3)
            + (
                row is { Lower: double lower, Upper: double upper }
                    ? $" ({Phrase.Number(lower, 3)} to {Phrase.Number(upper, 3)})"
                    : ""
            );
        double labels = Math.Min(
            0.6 * sheet.Width,
            all.Max(item =>
                Math.Max(
                    Sheet.Measure(Figures(item.Series, item.Row), 11),
                    Sheet.BoldWidening * Sheet.Measure(item.Row.Term)
                )
            )
        );
        double half = (sheet.Width - labels - (2 * Sheet.Margin) - 20) / 2;
        double zero = sheet.Width - Sheet.Margin - 6 - half;
        sheet.Y += 6;
        double top = sheet.Y;
        foreach (
            (int band, IGrouping<string, (int Series, Coefficient Row)> term) in all.GroupBy(item => item.Row.Term)
                .Index()
        )
        {
            double reach = term.SelectMany(item =>
                    new[] { item.Row.Estimate, item.Row.Lower ?? double.NaN, item.Row.Upper ?? double.NaN }
                )
                .Select(Distance)
                .Where(double.IsFinite)
                .Select(Math.Abs)
                .Append(double.Epsilon)
                .Max();
            double height = ((term.Count() + 1) * RowHeight) + 8;
            double At(double value) => zero + (half * Math.Clamp(Distance(value) / reach, -1, 1));
            sheet.Box(
                Sheet.Margin - 4,
                sheet.Y,
                sheet.Width - (2 * Sheet.Margin) + 8,
                height,
                band % 2 == 0 ? "#f5f5f5" : Palette.Paper
            );
            sheet.Text(Sheet.Margin, sheet.Y + 12, Sheet.Fit(term.Key, labels / Sheet.BoldWidening), bold: true);
            foreach ((int line, (int index, Coefficient row)) in term.Index())
            {
                double textY = sheet.Y + 12 + ((line + 1) * RowHeight),
                    y = term.Count() == 1 && series.Count == 1 ? sheet.Y + (height / 2) : textY;
                sheet.Text(Sheet.Margin, textY, Figures(index, row), colour: Palette.Muted, size: 11);
                if (row is { Lower: double lower, Upper: double upper })
                {
                    sheet.Line([(At(lower), y), (At(upper), y)], Palette.Series(index), 2.5);
                }

                sheet.Dots(
                    [(At(row.Estimate), y)],
                    4,
                    row.Lower is null ? Palette.Paper : Palette.Series(index),
                    Palette.Series(index)
                );
            }

            sheet.Y += height;
        }

        sheet.Line([(zero, top), (zero, sheet.Y + 3)], Palette.Muted);
        sheet.Text(zero, sheet.Y + 11, areRatios ? "1" : "0", "middle", Palette.Muted, 11);
        sheet.Y += 22;
        sheet.Key(
            series.Count > 1
                ? series.Select(
                    (one, index) => new KeyEntry($"{index + 1}: {one.Label}", Palette.Series(index), Swatch.Line)
                )
                : []
        );
        sheet.Paragraph(
            (all.Any(item => item.Row.Lower is not null) ? "Lines are 95% intervals. " : "")
                + (all.Any(item => item.Row.Lower is null) ? "A hollow dot has no interval. " : "")
                + "Each term has its own scale."
        );
    }
}
