using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Layers;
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

    public static IEnumerable<Chart> Of(SpatialData table, ChartRequest request, Work work)
    {
        IReadOnlyList<ChartKind> kinds = Kinds(table);

        // A table that suits no chart is taken for a map, whose error says how to name the coordinates.
        return request.Choose(
            $"This table ({table.Name})",
            kinds.Count == 0 || (request.Kind == ChartKind.Map && table.XColumn is null) ? [ChartKind.Map] : kinds
        ) switch
        {
            ChartKind.Calibration => [CalibrationChart.Of(table).Labelled(table.Label)],
            ChartKind.Coefficients => [Estimates(table, request.Terms)],
            ChartKind.Variogram => VariogramChart.All(VariogramChart.Read(table)),
            ChartKind.Correlogram => [CorrelogramChart.Of(table)],
            ChartKind.WeightingScheme => [WeightingChart.Of(table, request.Terms)],
            _ => Maps(table, request, work),
        };
    }

    private static IEnumerable<Chart> Maps(SpatialData table, ChartRequest request, Work work) =>
        MapChart
            .All([.. request.Columns.DefaultIfEmpty().Select(column => ColumnLayers.Of(table, column))], request, work)
            .Select(chart => chart.Labelled(table.Label));

    // The rows of Get-ModelCoefficient also say which fit, and which part of it, each is from.
    private static Chart Estimates(SpatialData table, IReadOnlyList<string> terms)
    {
        Coefficient[] estimates = table.Estimates(nameof(Coefficient.Estimate));
        string[] labels = [.. table.OptionalLabels(nameof(Coefficient.Term)).Select(label => label ?? "NA")];
        string[] names = [.. labels.Distinct()];
        HashSet<string> chosen = [.. FitCharts.Positions(names, terms).Select(index => names[index])];
        string?[] parts = table.OptionalLabels("Part");
        string Term(int row) => parts[row] == parts[0] ? labels[row] : $"{labels[row]} ({parts[row]})";
        string?[][] sources =
        [
            .. new[] { ColumnName.Label, nameof(SpatialFit.Formula), nameof(SpatialFit.Model) }
                .Select(table.OptionalLabels)
                .Where(column => column.Distinct().Count() > 1),
        ];
        string Source(int row) => string.Join("; ", sources.Select(column => column[row]).OfType<string>());
        EstimateSeries Series(int[] rows, int index) =>
            new(
                Source(rows[0]) is not "" and var source ? source : $"set {index + 1} of the rows",
                [
                    .. rows.Where(row => chosen.Contains(labels[row]))
                        .Select(row => estimates[row] with { Term = Term(row) }),
                ]
            );
        return CoefficientChart.Of(
            [.. ChartRows.Runs(labels.Length, Source, Term).Select(Series)],
            AreRatios(table, estimates)
        );
    }

    // Nothing but their figures shows that rows were exponentiated: all are positive, and their limits are lopsided.
    private static bool AreRatios(SpatialData table, Coefficient[] estimates)
    {
        static bool IsLopsided(Coefficient row) =>
            Math.Abs(Math.Log(row.Lower * row.Upper ?? 1) - (2 * Math.Log(row.Estimate)))
                / Math.Log(row.Upper / row.Lower ?? 1)
            < Math.Abs(row.Lower + row.Upper - (2 * row.Estimate) ?? 0) / (row.Upper - row.Lower);
        Coefficient[] terms =
        [
            .. estimates
                .Zip(table.OptionalLabels("Part"))
                .Where(row => row.Second is not (null or "Parameter"))
                .Select(row => row.First),
        ];
        return Array.TrueForAll(estimates, row => row is { Estimate: > 0, Lower: not < 0 })
            && 2 * terms.Count(IsLopsided) > terms.Length;
    }
}
