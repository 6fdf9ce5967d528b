using AutoModels.Charts.Maps;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts;

/// <summary>The charts of a table. They follow from its columns, so results can be drawn after a filter, a job or a CSV file.</summary>
internal static class TableCharts
{
    /// <summary>The kinds that the table has, with its natural one first.</summary>
    public static IReadOnlyList<ChartKind> Kinds(SpatialData table)
    {
        bool Has(params string[] names) => names.All(name => table.FindColumn(name) is not null);
        return [.. new (ChartKind Kind, bool Exists)[]
        {
            (ChartKind.Map, table.XColumn is not null),
            (ChartKind.Calibration, Has(IPredictor.Prediction, IPredictor.Residual)),
            (ChartKind.Coefficients, Has(nameof(Coefficient.Term), nameof(Coefficient.Estimate))),
        }.Where(entry => entry.Exists).Select(entry => entry.Kind)];
    }

    public static IEnumerable<Chart> Of(SpatialData table, ChartRequest request)
    {
        IReadOnlyList<ChartKind> kinds = Kinds(table);

        // A table that suits no chart is taken for a map, whose error says how to name the coordinates.
        return request.Choose($"This table ({table.Name})", kinds.Count == 0 || (request.Kind == ChartKind.Map && table.XColumn is null) ? [ChartKind.Map] : kinds) switch
        {
            ChartKind.Calibration => [CalibrationChart.Of(table)],
            ChartKind.Coefficients => [Estimates(table, request.Terms)],
            _ => MapChart.All(column => MapLayer.OfColumn(table, column), request),
        };
    }

    /// <summary>A column's numbers, or NaN throughout if the table lacks it.</summary>
    public static double[] Optional(this SpatialData table, string name) =>
        table.FindColumn(name) is { } column && Enumerable.Range(0, column.Length).Any(row => !column.IsMissing(row)) ? table.Numbers(name) : [.. Enumerable.Repeat(double.NaN, table.SiteCount)];

    // A term that comes again starts the rows of another fit.
    private static Chart Estimates(SpatialData table, IReadOnlyList<string> terms)
    {
        (double[] estimates, double[] lower, double[] upper) = (table.Numbers(nameof(Coefficient.Estimate)), table.Optional(nameof(Coefficient.Lower)), table.Optional(nameof(Coefficient.Upper)));
        string[] labels = [.. Enumerable.Range(0, table.SiteCount).Select(row => table.Column(nameof(Coefficient.Term)).Label(row) ?? "NA")], names = [.. labels.Distinct()];
        HashSet<string> chosen = [.. FitCharts.Positions(names, terms).Select(index => names[index])];
        List<List<Coefficient>> sets = [[]];
        foreach ((int row, string term) in labels.Index())
        {
            if (sets[^1].Exists(earlier => earlier.Term == term))
            {
                sets.Add([]);
            }

            sets[^1].Add(double.IsNaN(lower[row] + upper[row]) ? new(term, estimates[row]) : new(term, estimates[row]) { Lower = lower[row], Upper = upper[row] });
        }

        return CoefficientChart.Of([.. sets.Select((rows, index) => new EstimateSeries($"set {index + 1} of the rows", rows.FindAll(row => chosen.Contains(row.Term))))]);
    }
}
