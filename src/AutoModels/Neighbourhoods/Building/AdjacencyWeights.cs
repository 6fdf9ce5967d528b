using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Joining;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>Weights of 1 between areas, from a column that lists the ids of each area's neighbours.</summary>
internal static class AdjacencyWeights
{
    public static NeighbourhoodWeight Of(SpatialData data, string columnName, Work work)
    {
        Column column = data.Column(columnName);
        var ids = SiteIds.Of(data);
        int Neighbour(int site, string id) =>
            ids.RowOf(id) switch
            {
                < 0 => throw Errors.BadData(
                    "UnknownId",
                    $"Column '{column.Name}' lists '{id}' on {data.Where(site)}, "
                        + $"but no site has that '{data.IdColumn}'. "
                        + (
                            column.Kind == ColumnKind.Text
                                ? "Correct it, or add the site."
                                : $"If the list was read as one number, import with -TextColumn {column.Name}."
                        )
                ),
                int other when other == site => throw Errors.BadData(
                    "SelfNeighbour",
                    $"'{id}' is listed as its own neighbour on {data.Where(site)}. Remove it from the list."
                ),
                int other => other,
            };

        var matrix = SparseRows.Of(data.SiteCount, site =>
        {
            work.CheckCancelled();
            return Listed(column.Label(site), ids).Select(id => (Neighbour(site, id), 1.0)).Distinct();
        });
        var weights = new NeighbourhoodWeight(data, matrix, new($"adjacency in '{column.Name}'"));
        return WeightSymmetry.Of(weights, work).OffendingPairs is [var pair, ..]
            ? new(
                data,
                matrix,
                weights.Origin,
                [
                    $"{pair.Site} lists {pair.Neighbour} as a neighbour, but is not listed back, "
                        + "so the weights are not symmetric. Test-WeightSymmetry shows such pairs.",
                ]
            )
            : weights;
    }

    // An id may have spaces or commas in it, so a piece is split further only if it is no id. spdep writes 0 for no
    // neighbours.
    private static IEnumerable<string> Listed(string? list, SiteIds ids)
    {
        IEnumerable<string> pieces =
            list is null || (list == "0" && ids.RowOf(list) < 0)
                ? []
                : [ids.RowOf(list) < 0 ? list.Trim('[', ']', '{', '}') : list];
        foreach (string separator in new[] { ";", "|", ",", " " })
        {
            pieces = pieces.SelectMany(piece =>
                ids.RowOf(piece) >= 0
                    ? [piece]
                    : piece.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            );
        }

        return pieces;
    }
}
