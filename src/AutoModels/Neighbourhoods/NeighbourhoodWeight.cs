using AutoModels.Data;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods;

/// <summary>How weights were made.</summary>
/// <param name="Template">The template, if there was one, which can make weights for another grid.</param>
internal sealed record WeightOrigin(
    string Description,
    TemplateShape? Template = null,
    string? ReplicateColumn = null,
    WeightingScheme Scheme = WeightingScheme.Sum
);

/// <summary>Sparse weights between the sites of one table.</summary>
public sealed class NeighbourhoodWeight : Neighbourhood, IHasWarnings
{
    /// <param name="warnings">Doubts about how the weights were made. One about islands is added.</param>
    internal NeighbourhoodWeight(
        SpatialData sites,
        SparseRows matrix,
        WeightOrigin origin,
        IReadOnlyList<string>? warnings = null
    )
        : this(sites, new NeighbourhoodSet(matrix), origin, warnings) { }

    internal NeighbourhoodWeight(
        SpatialData sites,
        NeighbourhoodSet set,
        WeightOrigin origin,
        IReadOnlyList<string>? warnings = null
    )
    {
        SparseRows matrix = set.Links;
        Sites = sites;
        Set = set;
        Origin = origin;
        BuildWarnings = warnings ?? [];
        int firstIsland = -1;
        for (int site = matrix.SiteCount - 1; site >= 0; site--)
        {
            if (matrix.Starts[site] == matrix.Starts[site + 1])
            {
                (IslandCount, firstIsland) = (IslandCount + 1, site);
            }
        }

        Warnings =
            IslandCount == 0
                ? [.. BuildWarnings]
                :
                [
                    .. BuildWarnings,
                    $"{Phrase.Count(IslandCount, "site has", "sites have")} no neighbours, "
                        + "which in an auto-model gives an autocovariate of 0. "
                        + $"The first is {sites.SiteName(firstIsland)}, on {sites.Where(firstIsland)}.",
                ];
    }

    public override string Description =>
        Origin.Description
        + (Origin.ReplicateColumn is null ? "" : $", within each {Origin.ReplicateColumn}")
        + (Scheme == WeightingScheme.WeightedMean ? ", weighted means" : "");

    public WeightingScheme Scheme => Origin.Scheme;

    public int SiteCount => Matrix.SiteCount;

    /// <summary>Ordered pairs of neighbours: two sites that weigh each other count twice.</summary>
    public int LinkCount => Matrix.Neighbours.Length;

    public int IslandCount { get; }

    public string[] Warnings { get; }

    /// <summary>The table whose rows the matrix follows.</summary>
    internal SpatialData Sites { get; }

    /// <summary>The matrices that an auto-model gives a coefficient each.</summary>
    internal NeighbourhoodSet Set { get; }

    /// <summary>Their sum, which says who is whose neighbour.</summary>
    internal SparseRows Matrix => Set.Links;

    internal WeightOrigin Origin { get; }

    internal IReadOnlyList<string> BuildWarnings { get; }

    internal static void CheckSize(long links)
    {
        if (links > Limits.NeighbourPairs)
        {
            throw Errors.OverLimit(
                "TooManyNeighbours",
                $"These weights would link about {Phrase.Whole(links)} pairs of sites, "
                    + $"over the limit of {Phrase.Whole(Limits.NeighbourPairs)}. Use a smaller neighbourhood."
            );
        }
    }

    /// <summary>An error if no site has a neighbour.</summary>
    internal void RequireLinks()
    {
        if (LinkCount == 0)
        {
            throw Errors.BadData(
                "NoNeighbours",
                $"No site of {Sites.Name} has a neighbour under this neighbourhood ({this}). Use a wider one."
            );
        }
    }

    internal NeighbourhoodWeight WithScheme(WeightingScheme scheme)
    {
        if (scheme == Scheme)
        {
            return this;
        }

        if (scheme == WeightingScheme.Sum)
        {
            throw Errors.BadArgument(
                "WeightsAlreadyAveraged",
                "These weights are weighted means, and the sums cannot be recovered from them. "
                    + "Start from the template, or from weights made with -Scheme Sum."
            );
        }

        double[] totals = Matrix.Multiply(Vectors.Filled(SiteCount, 1));
        double Share(int site, int neighbour, double weight) =>
            totals[site] != 0
                ? weight / totals[site]
                : throw Errors.BadData(
                    "ZeroWeightTotal",
                    $"The weights of the site on {Sites.Where(site)} add up to 0, so it has no weighted mean. "
                        + "Use -Scheme Sum."
                );
        return new(Sites, Matrix.Reweighted(Share), Origin with { Scheme = scheme }, BuildWarnings);
    }

    internal override NeighbourhoodWeight WeightsFor(SpatialData data, string? replicateColumn, Work work)
    {
        if (ReferenceEquals(data, Sites) && (replicateColumn is null || replicateColumn == Origin.ReplicateColumn))
        {
            return this;
        }

        return SiteMatching.Carry(this, data, replicateColumn, work);
    }
}
