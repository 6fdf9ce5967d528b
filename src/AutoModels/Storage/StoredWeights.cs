using AutoModels.Data;
using AutoModels.Neighbourhoods;

namespace AutoModels.Storage;

/// <summary>Weights as plain data.</summary>
/// <param name="Matrix">The only neighbourhood's weights, or the first's.</param>
internal sealed record StoredWeights(
    SpatialData Sites,
    WeightOrigin Origin,
    SparseRows Matrix,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The weights of the neighbourhoods after the first.</summary>
    public SparseRows[] OtherMatrices { get; init; } = [];

    public static StoredWeights Of(NeighbourhoodWeight weights) =>
        new(weights.Sites, weights.Origin, weights.Set.Matrices[0], weights.BuildWarnings)
        {
            OtherMatrices = weights.Set.Matrices[1..],
        };

    public NeighbourhoodWeight Rebuild()
    {
        SparseRows[] matrices = [Matrix, .. OtherMatrices];
        string[] names = Origin.CoefficientNames();
        return names.Length == matrices.Length && Array.TrueForAll(matrices, FitsSites)
            ? new(Sites, new NeighbourhoodSet(names, matrices), Origin, Warnings)
            : throw new InvalidDataException("the weights do not fit their sites");
    }

    // The samplers index by these arrays without bounds checks.
    private bool FitsSites(SparseRows? matrix) =>
        matrix is { Starts: var starts, Neighbours: var neighbours, Weights: var weights }
        && starts.Length == Sites.SiteCount + 1
        && starts[0] == 0
        && starts[^1] == neighbours.Length
        && weights.Length == neighbours.Length
        && starts.Zip(starts.Skip(1)).All(row => row.First <= row.Second)
        && !neighbours.AsSpan().ContainsAnyExceptInRange(0, Math.Max(0, Sites.SiteCount - 1));
}
