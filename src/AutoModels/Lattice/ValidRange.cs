namespace AutoModels.Lattice;

/// <summary>The values of the Autocovariate coefficient for which a model has a joint distribution.</summary>
public sealed record ValidRange(double Lower, double Upper)
{
    /// <summary>The share of the way to the edge at which estimates are held.</summary>
    internal const double HeldShare = 0.9999;

    public override string ToString() => $"{Phrase.Number(Lower, 5)} to {Phrase.Number(Upper, 5)}";

    /// <summary>Where estimates are held when the ends themselves are not valid.</summary>
    internal ValidRange JustInside() => new(HeldShare * Lower, HeldShare * Upper);
}
