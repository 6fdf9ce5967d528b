using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Problems;

/// <summary>What a model does about sites whose response is missing.</summary>
internal enum MissingResponses
{
    Refuse,

    /// <summary>Fits only the sites whose own and neighbours' responses are known.</summary>
    Drop,

    /// <summary>Fits every surveyed site, because the method fills in the others.</summary>
    Impute,
}

/// <summary>The choices that every lattice fit has.</summary>
internal sealed record LatticeOptions
{
    /// <summary>Null means the first order.</summary>
    public Neighbourhood? Neighbourhood { get; init; }

    public string? ReplicateColumn { get; init; }

    public bool AllowInvalidWeights { get; init; }

    public MissingResponses Missing { get; init; }

    /// <summary>For each row, whether the model takes it as given. It is then a neighbour, but not fitted.</summary>
    public bool[]? IsGiven { get; init; }

    /// <summary>The symmetry condition, for a model that has one of its own.</summary>
    public Func<NeighbourhoodWeight, Work, WeightSymmetry> TestSymmetry { get; init; } = WeightSymmetry.Of;
}
