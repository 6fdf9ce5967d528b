using AutoModels.Charts.Maps;
using AutoModels.Charts.Plots;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Geostatistics;

namespace AutoModels.Charts;

/// <summary>
/// The charts of a table. They follow from its columns, so results can be drawn after a filter, a job or a CSV file.
/// </summary>
internal static class TableCharts
{
    /// <summary>The kinds that the table has, with its natural one first.</summary>
    public static IReadOnlyList<ChartKind> Kinds(SpatialData table)
    {
        bool Has(params string[] names) => names.All(name => table.FindColumn(name) is not null);
        return
        [
            .. new (ChartKind Kind, bool Exists)[]
            {
                (ChartKind.Map, table.XColumn is not null),
                (ChartKind.Calibration, Has(ColumnName.Prediction, ColumnName.Residual)),
                (ChartKind.Coefficients, Has(nameof(Coefficient.Term), nameof(Coefficient.Estimate))),
                (ChartKind.Variogram, Has(nameof(VariogramBin.Distance), nameof(VariogramBin.Semivariance))),
                (ChartKind.Correlogram, Has(CorrelogramChart.Lag, CorrelogramChart.MoranI)),
                (
                    ChartKind.WeightingScheme,
                    Has(WeightingChart.Term, WeightingChart.Valid, WeightingChart.WeightedMean)
                ),
            }
                .Where(entry => entry.Exists)
                .Select(entry => entry.Kind),
        ];
    }

    public static IEnumerable<Chart> Of(SpatialData table, ChartRequest request)
    {
        IReadOnlyList<ChartKind> kinds = Kinds(table);

        // A table that suits no chart is taken for a map, whose error says how to name the coordinates.
        return request.Choose(
            $"This table ({table.Name})",
            kinds.Count == 0 || (request.Kind == ChartKind.Map && table.XColumn is null) ? [ChartKind.Map] : kinds
        ) switch
        {
            ChartKind.Calibration => [CalibrationChart.Of(table)],
            ChartKind.Coefficients => [Estimates(table, request.Terms)],
            ChartKind.Variogram => VariogramChart.All(VariogramChart.Read(table)),
            ChartKind.Correlogram => [CorrelogramChart.Of(table)],
            ChartKind.WeightingScheme => [WeightingChart.Of(table, request.Terms)],
            _ => MapChart.All(column => MapLayer.OfColumn(table, column), request),
        };
    }

    private static Chart Estimates(SpatialData table, IReadOnlyList<string> terms)
    {
        (double[] estimates, double[] lower, double[] upper) = (
            table.Numbers(nameof(Coefficient.Estimate)),
            table.Optional(nameof(Coefficient.Lower)),
            table.Optional(nameof(Coefficient.Upper))
        );
        string[] labels = [.. table.OptionalLabels(nameof(Coefficient.Term)).Select(label => label ?? "NA")],
            names = [.. labels.Distinct()];
        HashSet<string> chosen = [.. FitCharts.Positions(names, terms).Select(index => names[index])];
        Coefficient Row(int row) =>
            double.IsNaN(lower[row]) || double.IsNaN(upper[row])
                ? new(labels[row], estimates[row])
                : new(labels[row], estimates[row]) { Lower = lower[row], Upper = upper[row] };
        return CoefficientChart.Of([
            .. ChartRows
                .Runs(labels.Length, _ => "", row => labels[row])
                .Select(
                    (rows, index) =>
                        new EstimateSeries(
                            $"set {index + 1} of the rows",
                            [.. rows.Where(row => chosen.Contains(labels[row])).Select(Row)]
                        )
                ),
        ]);
    }
}
