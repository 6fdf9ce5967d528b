using AutoModels.Data;
using AutoModels.Neighbourhoods;

namespace AutoModels.Storage;

/// <summary>Weights as plain data.</summary>
internal sealed record StoredWeights(
    SpatialData Sites,
    WeightOrigin Origin,
    SparseRows Matrix,
    IReadOnlyList<string> Warnings
)
{
    public static StoredWeights Of(NeighbourhoodWeight weights) =>
        new(weights.Sites, weights.Origin, weights.Matrix, weights.BuildWarnings);

    // The samplers index by these arrays without bounds checks.
    public NeighbourhoodWeight Rebuild()
    {
        (int[] starts, int[] neighbours, double[] weights) = Matrix;
        bool sound =
            starts.Length == Sites.SiteCount + 1
            && starts[0] == 0
            && starts[^1] == neighbours.Length
            && weights.Length == neighbours.Length
            && starts.Zip(starts.Skip(1)).All(row => row.First <= row.Second)
            && !neighbours.AsSpan().ContainsAnyExceptInRange(0, Math.Max(0, Sites.SiteCount - 1));
        return sound
            ? new(Sites, Matrix, Origin, Warnings)
            : throw new InvalidDataException("the weights do not fit their sites");
    }
}
