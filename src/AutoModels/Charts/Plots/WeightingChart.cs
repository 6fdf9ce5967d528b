using AutoModels.Charts.Drawing;
using AutoModels.Data;
using AutoModels.Lattice;

namespace AutoModels.Charts.Plots;

/// <summary>
/// Each weighted-mean estimate as a percentage of the valid one, which puts terms of any units on one axis.
/// </summary>
internal static class WeightingChart
{
    public const string Term = nameof(WeightingComparison.Term),
        Valid = nameof(WeightingComparison.Valid),
        WeightedMean = nameof(WeightingComparison.WeightedMean);

    // A valid estimate near zero makes its percentage enormous, and would squash the rest.
    private const double Least = -200,
        Most = 400,
        RowHeight = 40;

    public static Chart Of(SpatialData table, IReadOnlyList<string> terms)
    {
        (double[] valid, double[] mean, string?[] labels) = (
            table.Numbers(Valid),
            table.Numbers(WeightedMean),
            table.OptionalLabels(Term)
        );
        double[] percent = table.FindColumn(nameof(WeightingComparison.Percent)) is null
            ? [.. mean.Zip(valid, (top, bottom) => 100 * top / bottom)]
            : table.Optional(nameof(WeightingComparison.Percent));
        string[] names = [.. labels.OfType<string>().Distinct()];
        int[][] groups =
        [
            .. FitCharts
                .Positions(names, terms)
                .Select(term => Enumerable.Range(0, labels.Length).Where(row => labels[row] == names[term]).ToArray()),
        ];
        string Figures(int[] rows) =>
            rows is [int only]
                ? $"{Phrase.Number(mean[only], 3)} against {Phrase.Number(valid[only], 3)}"
                : Phrase.Count(rows.Length, "model");
        (string, string, double[])[] shown =
        [
            .. groups.Select(rows => (labels[rows[0]]!, Figures(rows), Array.ConvertAll(rows, row => percent[row]))),
        ];
        return new("Weighted-mean estimates against valid ones", sheet => Draw(sheet, shown))
        {
            Subtitle = string.Join(
                "; ",
                new[] { nameof(WeightingComparison.Formula), nameof(WeightingComparison.Neighbourhood) }
                    .Select(name => table.OptionalLabels(name).Distinct().ToArray() is [var only] ? only : null)
                    .OfType<string>()
            ),
        };
    }

    private static void Draw(Sheet sheet, (string Term, string Figures, double[] Percents)[] terms)
    {
        double[] all = [.. terms.SelectMany(term => term.Percents)];
        Axis axis = Axis.Around("", [-5, 110, .. all.Select(value => Math.Clamp(value, Least, Most))]);
        double widest = terms
            .Select(term => Math.Max(Sheet.BoldWidening * Sheet.Measure(term.Term), Sheet.Measure(term.Figures, 11)))
            .DefaultIfEmpty()
            .Max();
        double left = Sheet.Margin + 10 + Math.Min(0.55 * sheet.Width, widest);
        double length = sheet.Width - left - Sheet.Margin - 8,
            top = sheet.Y + 20,
            bottom = top + (RowHeight * terms.Length);
        double X(double value) => left + (length * axis.Share(Math.Clamp(value, Least, Most)));
        foreach ((double value, string label) in axis.Ticks(axis.Step(length / 55)))
        {
            sheet.Line([(X(value), top), (X(value), bottom + 4)], value == 0 ? Palette.Rule : Palette.Faint);
            sheet.Text(X(value), bottom + 13, label + "%", "middle", Palette.Muted, 11);
        }

        sheet.Line([(X(100), top - 2), (X(100), bottom)], Palette.Blue, 2);
        sheet.Text(X(100), top - 10, "valid", "middle", Palette.Blue, 11);
        foreach ((int index, (string term, string figures, double[] percents)) in terms.Index())
        {
            double y = top + (RowHeight * (index + 0.5));
            sheet.Text(
                Sheet.Margin,
                y - 7,
                Sheet.Fit(term, (left - Sheet.Margin - 9) / Sheet.BoldWidening),
                bold: true
            );
            sheet.Text(Sheet.Margin, y + 8, figures, colour: Palette.Muted, size: 11);
            sheet.Line(percents is [double only] ? [(X(100), y), (X(only), y)] : [], Palette.Vermilion);

            // Steps of the golden ratio spread the dots evenly over the row's height.
            ILookup<bool, (double X, double Y)> dots = percents
                .Index()
                .ToLookup(
                    dot => dot.Item is >= Least and <= Most,
                    dot => (X(dot.Item), y + (26 * (((0.5 + (0.618034 * dot.Index)) % 1) - 0.5)))
                );
            foreach (IGrouping<bool, (double X, double Y)> group in dots)
            {
                (string fill, string outline) = group.Key
                    ? (Palette.Vermilion, Palette.Paper)
                    : (Palette.Paper, Palette.Vermilion);
                sheet.Dots(
                    group.DistinctBy(dot => (Math.Round(dot.X / 2), Math.Round(dot.Y / 2))),
                    percents.Length > 8 ? 2.8 : 4.5,
                    fill,
                    outline
                );
            }
        }

        sheet.Y = bottom + 26;
        (int beyond, int failed) = (all.Count(value => value is < Least or > Most), all.Count(double.IsNaN));
        sheet.Paragraph(
            "A dot is a weighted-mean estimate as a percentage of the estimate with sums. Under 100% it is shrunk, "
                + "and under 0% its sign is reversed."
                + (beyond == 0 ? "" : $" {Phrase.Count(beyond, "hollow dot lies", "hollow dots lie")} beyond the axis.")
                + (
                    failed == 0
                        ? ""
                        : $" Not shown: {Phrase.Count(failed, "estimate")} from fits that did not converge."
                )
        );
    }
}
