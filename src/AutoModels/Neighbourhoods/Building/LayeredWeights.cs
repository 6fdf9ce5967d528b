using AutoModels.Data;
using AutoModels.Data.Joining;
using AutoModels.Data.Tables;
using AutoModels.Neighbourhoods.Files;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>Weights for a table that repeats its sites in layers, such as years, of which each may lack some.</summary>
internal static class LayeredWeights
{
    public static NeighbourhoodWeight Of(Neighbourhood neighbourhood, SpatialData data, string layer, Work work) =>
        neighbourhood switch
        {
            NamedNeighbourhoods named => NeighbourhoodWeight.Combine(
                named.Names,
                Array.ConvertAll(named.Parts, part => Of(part, data, layer, work))
            ),
            NeighbourhoodWeight weights => weights.EachPart(part => Repeated(part, data, layer, work)),
            _ => neighbourhood.WeightsFor(data, layer, work),
        };

    private static NeighbourhoodWeight Repeated(NeighbourhoodWeight weights, SpatialData data, string layer, Work work)
    {
        int[] siteOfRow = SiteMatching.Find(weights, data, work);
        int[] layers = Grouping.By(data, layer).GroupOfRow;
        var rowOfSite = new Dictionary<(int Layer, int Site), int>(data.SiteCount);
        for (int row = 0; row < layers.Length; row++)
        {
            if (!rowOfSite.TryAdd((layers[row], siteOfRow[row]), row))
            {
                throw RepeatedSite.Error(data, rowOfSite[(layers[row], siteOfRow[row])], row);
            }
        }

        if (Enumerable.Range(0, weights.SiteCount).Except(siteOfRow).FirstOrDefault(-1) is >= 0 and int lacking)
        {
            throw SiteMatching.Lacking(weights.Sites, lacking, data);
        }

        var matrix = SparseRows.Of(data.SiteCount, row =>
            weights
                .Matrix.EntriesOf(siteOfRow[row])
                .Select(entry => (Row: rowOfSite.GetValueOrDefault((layers[row], entry.Neighbour), -1), entry.Weight))
                .Where(entry => entry.Row >= 0)
        );
        string[] warnings = [.. weights.BuildWarnings.Union(RowNumbers.OfMatchById(weights.Sites, data))];
        return new(data, matrix, weights.Origin with { ReplicateColumn = layer }, warnings);
    }
}
