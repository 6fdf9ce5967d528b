using AutoModels.Data.Search;

namespace AutoModels.Data.Joining;

/// <summary>A table's sites by their ids, each of which must be present and different.</summary>
internal sealed class SiteIds
{
    private readonly Dictionary<string, int> rows;

    private SiteIds(SpatialData data, Func<int, string?> idOf)
    {
        Ids = new string[data.SiteCount];
        rows = new(Ids.Length, StringComparer.Ordinal);
        for (int row = 0; row < Ids.Length; row++)
        {
            Ids[row] = idOf(row)
                ?? throw Errors.BadData(
                    "MissingId",
                    $"The id '{data.IdColumn}' is missing on {data.Where(row)}. Every site needs one."
                );
            if (!rows.TryAdd(Ids[row], row))
            {
                throw Errors.BadData(
                    "DuplicateId",
                    $"Two rows have the id '{Ids[row]}': {data.Where(rows[Ids[row]])} and {data.Where(row)}. "
                        + "Correct one, or name a column of distinct ids with -Id."
                );
            }
        }
    }

    public string[] Ids { get; }

    public static SiteIds Of(SpatialData data) => new(data, data.Column(data.IdColumn ?? throw NoId(data)).Label);

    /// <summary>
    /// Ids such as 346_798, for a table that has coordinates and no id. Unlike row numbers, they survive sorting.
    /// </summary>
    public static SiteIds OfLocations(SpatialData data)
    {
        (double[] x, double[] y) = data.XColumn is null ? throw NoId(data) : Locations.Coordinates(data);
        return new(data, row => $"{Phrase.Exact(x[row])}_{Phrase.Exact(y[row])}");
    }

    public static AutoModelsException NoId(SpatialData data) =>
        Errors.BadData(
            "NoId",
            $"{data.Name} has no id column, and sites are never matched by position. "
                + $"Name one of {Phrase.Quoted(data.ColumnNames)} with -Id."
        );

    /// <summary>The row with an id, or -1.</summary>
    public int RowOf(string id) => rows.GetValueOrDefault(id, -1);
}
