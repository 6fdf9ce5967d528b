using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;

namespace AutoModels.Survey.Occupancy.Tables;

/// <summary>How a table holds its visits.</summary>
/// <param name="VisitColumn">The column that tells a site's rows apart, or null if a row is a site.</param>
/// <param name="ReplicateColumn">A column that marks separate maps, whose sites may share coordinates.</param>
internal sealed record VisitLayout(string? VisitColumn, string? ReplicateColumn)
{
    /// <summary>The visits to plan at each site of a table that shows none.</summary>
    public int? VisitCount { get; init; }
}

/// <summary>A table of repeat visits, seen both as its sites and as its visits.</summary>
internal abstract class VisitTable(SpatialData source)
{
    public SpatialData Source => source;

    /// <summary>
    /// One row for each visit that was or could be made, with the response and the detection covariates.
    /// </summary>
    public abstract SpatialData Rows { get; }

    public abstract int[] SiteOfRow { get; }

    /// <summary>One row a site, with the columns that do not change between visits.</summary>
    public abstract SpatialData Sites { get; }

    public static VisitTable Read(SpatialData data, Formula formula, Formula detection, VisitLayout layout) =>
        layout.VisitColumn is null
            ? new VisitsInColumns(data, formula, detection, layout)
            : new VisitsInRows(data, formula, layout);

    /// <summary>Each site's rows, in the order of its visits.</summary>
    public virtual int[][] RowsOfSites()
    {
        List<int>[] rows = [.. Enumerable.Range(0, Sites.SiteCount).Select(_ => new List<int>())];
        for (int row = 0; row < SiteOfRow.Length; row++)
        {
            rows[SiteOfRow[row]].Add(row);
        }

        return Array.ConvertAll(rows, own => own.ToArray());
    }

    /// <summary>The user's table again, with a draw in place of its response.</summary>
    /// <param name="response">Where the draw would go in <see cref="Rows"/>.</param>
    /// <param name="seen">A value for each of those rows.</param>
    /// <param name="ofSites">A further column, with a value for each site.</param>
    public abstract SpatialData Filled(DrawnResponse response, double[] seen, Column ofSites);
}
