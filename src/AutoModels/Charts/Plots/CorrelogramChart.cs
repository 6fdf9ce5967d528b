using AutoModels.Charts.Drawing;
using AutoModels.Data;
using AutoModels.Fitting.Diagnostics;

namespace AutoModels.Charts.Plots;

/// <summary>Moran's I against lag, with a line for each variable that was tested.</summary>
internal static class CorrelogramChart
{
    public const string Lag = nameof(CorrelogramLag.Lag),
        MoranI = nameof(CorrelogramLag.MoranI);
    private const double Level = 0.05;

    public static Chart Of(SpatialData table)
    {
        (double[] lag, double[] moran) = (table.Numbers(Lag), table.Numbers(MoranI));
        (double[] expected, double[] p) = (
            table.Optional(nameof(CorrelogramLag.Expectation)),
            table.Optional(nameof(CorrelogramLag.PValue))
        );
        string[] names =
        [
            .. table
                .OptionalLabels(nameof(CorrelogramLag.Variable))
                .Zip(table.OptionalLabels(nameof(CorrelogramLag.Neighbourhood)), (variable, weights) =>
                    string.Join("; ", new[] { variable, weights }.OfType<string>())
                ),
        ];
        int[][] series =
        [
            .. ChartRows
                .Runs(table.SiteCount, row => names[row], row => lag[row])
                .Select(rows => rows.OrderBy(row => lag[row]).ToArray()),
        ];
        return new("Correlogram", sheet =>
        {
            Axis lags = Axis.Around(
                "Lag, in steps between neighbours",
                lag.SelectMany(value => new[] { value - 0.5, value + 0.5 }),
                margin: 0
            ) with
            {
                Counts = true,
            };
            var plot = new Plot(
                sheet,
                lags,
                Axis.Around("Moran's I", [-0.01, 0.01, .. moran, .. expected], margin: 0.08)
            );
            plot.Level(0, Palette.Muted);
            foreach ((int index, int[] rows) in series.Index())
            {
                string colour = Palette.Series(index);
                sheet.Line(rows.Select(row => plot.At(lag[row], expected[row])), colour, dashed: true);
                sheet.Line(rows.Select(row => plot.At(lag[row], moran[row])), colour, 2);
                sheet.Dots(
                    rows.Where(row => p[row] < Level).Select(row => plot.At(lag[row], moran[row])),
                    4,
                    colour,
                    colour
                );
                sheet.Dots(
                    rows.Where(row => !(p[row] < Level)).Select(row => plot.At(lag[row], moran[row])),
                    4,
                    Palette.Paper,
                    colour
                );
            }

            sheet.Key(
                series.Length > 1
                    ? series.Select(
                        (rows, index) =>
                            new KeyEntry(
                                names[rows[0]] is "" ? $"set {index + 1}" : names[rows[0]],
                                Palette.Series(index),
                                Swatch.Line
                            )
                    )
                    : []
            );
            sheet.Paragraph(
                (
                    p.Any(double.IsFinite)
                        ? "A filled dot has p < 0.05, with no allowance for testing several lags. "
                        : ""
                ) + (expected.Any(double.IsFinite) ? "Dashes show what the null hypothesis expects." : "")
            );
        }) { Subtitle = series.Length == 1 ? names[0] : null };
    }
}
