using AutoModels.Fitting;

namespace AutoModels.Covariance;

/// <summary>How Vecchia's approximation is named in a summary and in a ranking.</summary>
internal static class Vecchia
{
    /// <param name="neighbours">Null for an exact field, which has no approximation.</param>
    public static Approximation? Describe(int? neighbours) =>
        neighbours is int count
            ? new(
                $"Vecchia's approximation with {Phrase.Count(count, "neighbour")}",
                "Fit them all with the same -MaxNeighbours."
            )
            : null;
}
