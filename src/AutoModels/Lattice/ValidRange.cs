using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>The values of the Autocovariate coefficient for which a model has a joint distribution.</summary>
public sealed record ValidRange(double Lower, double Upper)
{
    public override string ToString() => $"{Phrase.Number(Lower, 5)} to {Phrase.Number(Upper, 5)}";

    /// <summary>For counts with no upper limit, η w must never be positive.</summary>
    internal static ValidRange OfCompetition(SparseRows weights) =>
        new(
            Array.Exists(weights.Weights, weight => weight < 0) ? 0 : double.NegativeInfinity,
            Array.Exists(weights.Weights, weight => weight > 0) ? 0 : double.PositiveInfinity
        );

    internal bool Contains(double dependence) => dependence >= Lower && dependence <= Upper;

    /// <summary>Where estimates are held when the ends themselves are not valid.</summary>
    internal ValidRange JustInside() => new(0.9999 * Lower, 0.9999 * Upper);
}
