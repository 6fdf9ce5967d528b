using AutoModels.Data;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods;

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
        Sites = sites;
        Set = set;
        Origin = origin;
        BuildWarnings = warnings ?? [];
        int firstIsland = -1;
        for (int site = set.SiteCount - 1; site >= 0; site--)
        {
            if (set.IsIsland(site))
            {
                IslandCount++;
                firstIsland = site;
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

    public int SiteCount => Set.SiteCount;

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

    /// <summary>The names of several neighbourhoods, as they were given. One plain neighbourhood has none.</summary>
    internal string[] PartNames => Array.ConvertAll(Origin.Parts, part => part.Name);

    /// <summary>Each neighbourhood as weights of its own, in the order of the coefficients.</summary>
    internal NeighbourhoodWeight[] Parts =>
        Origin.Parts.Length == 0
            ? [this]
            :
            [
                .. Origin.Parts.Zip(Set.Matrices, (part, matrix) =>
                    new NeighbourhoodWeight(Sites, matrix, part.Origin, BuildWarnings)
                ),
            ];

    /// <summary>Several neighbourhoods' weights for one table, kept apart.</summary>
    internal static NeighbourhoodWeight Combine(string[] names, NeighbourhoodWeight[] parts)
    {
        string? replicateColumn = parts[0].Origin.ReplicateColumn;
        var origin = new WeightOrigin(
            NamedNeighbourhoods.Describe(names, parts.Select(part => part.Origin.Description))
        )
        {
            ReplicateColumn = parts.All(part => part.Origin.ReplicateColumn == replicateColumn)
                ? replicateColumn
                : null,
            Scheme = parts.Any(part => part.Scheme == WeightingScheme.WeightedMean)
                ? WeightingScheme.WeightedMean
                : WeightingScheme.Sum,
            Parts = [.. names.Zip(parts, (name, part) => new NamedOrigin(name, part.Origin))],
        };
        var set = new NeighbourhoodSet(origin.CoefficientNames(), Array.ConvertAll(parts, part => part.Matrix));
        return new(parts[0].Sites, set, origin, [.. parts.SelectMany(part => part.BuildWarnings).Distinct()]);
    }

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

        MemoryBudget.Require(
            12.0 * links,
            $"Weights for {Phrase.Whole(links)} pairs of sites",
            "Use a smaller neighbourhood, or coarser cells."
        );
    }

    /// <summary>An error if one of the neighbourhoods joins no sites.</summary>
    internal void RequireLinks()
    {
        int empty = Array.FindIndex(Set.Matrices, matrix => matrix.Neighbours.Length == 0);
        if (empty >= 0)
        {
            string which =
                PartNames.Length == 0
                    ? $"this neighbourhood ({this})"
                    : $"the neighbourhood '{PartNames[empty]}' ({Parts[empty]})";
            throw Errors.BadData(
                "NoNeighbours",
                $"No site of {Sites.Name} has a neighbour under {which}. Use a wider one."
            );
        }
    }

    /// <summary>An error if these are several neighbourhoods, which would have to be merged.</summary>
    /// <param name="user">What takes only one, to start a sentence: "A file of weights".</param>
    internal void RequireSingle(string user)
    {
        if (Set.Count > 1)
        {
            throw Errors.BadArgument(
                "SeveralNeighbourhoods",
                $"{user} takes one neighbourhood, and these are {Set.Count}: {Phrase.List(PartNames)}. "
                    + "Give one of them."
            );
        }
    }

    /// <summary>The same change made to each neighbourhood.</summary>
    internal NeighbourhoodWeight EachPart(Func<NeighbourhoodWeight, NeighbourhoodWeight> change) =>
        PartNames.Length == 0 ? change(this) : Combine(PartNames, [.. Parts.Select(change)]);

    internal NeighbourhoodWeight WithScheme(WeightingScheme scheme) => EachPart(part => part.Rescaled(scheme));

    internal override NeighbourhoodWeight WeightsFor(SpatialData data, string? replicateColumn, Work work)
    {
        if (ReferenceEquals(data, Sites) && (replicateColumn is null || replicateColumn == Origin.ReplicateColumn))
        {
            return this;
        }

        return EachPart(part => SiteMatching.Carry(part, data, replicateColumn, work));
    }

    private NeighbourhoodWeight Rescaled(WeightingScheme scheme)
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
                    + "Start from the template, or from New-NeighbourhoodWeight -Scheme Sum."
            );
        }

        double[] totals = Matrix.Multiply(Vectors.Filled(SiteCount, 1));
        double Share(int site, int neighbour, double weight) =>
            totals[site] != 0
                ? weight / totals[site]
                : throw Errors.BadData(
                    "ZeroWeightTotal",
                    $"The weights of the site on {Sites.Where(site)} add up to 0, so it has no weighted mean. "
                        + "Use New-NeighbourhoodWeight -Scheme Sum."
                );
        return new(Sites, Matrix.Reweighted(Share), Origin with { Scheme = scheme }, BuildWarnings);
    }
}
