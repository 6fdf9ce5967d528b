using AutoModels.Fitting.Posterior;

namespace AutoModels.Fitting.Priors;

/// <summary>
/// A scale that a prior may be stated on. Its value is Factor × t^Power, or Factor × exp(t) if Power is 0, where t is
/// the sampler's position: a coefficient, a logarithm, or the square root of a standard deviation, whose posterior is
/// nearly symmetric even near 0.
/// </summary>
internal sealed record PriorScale(string Name, double Factor, int Power)
{
    public double Value(double position) => Factor * (Power == 0 ? Math.Exp(position) : Math.Pow(position, Power));

    public double Position(double value) =>
        Power == 1 ? value / Factor
        : Power == 0 ? Math.Log(Math.Max(0, value) / Factor)
        : Math.Pow(Math.Max(0, value) / Factor, 1.0 / Power);
}

/// <summary>A prior, as a density for the sampler's position.</summary>
internal sealed record WalkedPrior(Prior Prior, PriorScale Scale)
{
    public double Lower => Math.Min(Scale.Position(Prior.Lower), Scale.Position(Prior.Upper));

    public double Upper => Math.Max(Scale.Position(Prior.Lower), Scale.Position(Prior.Upper));

    /// <summary>With the Jacobian. It is not finite outside the limits.</summary>
    public double LogDensity(double position) =>
        Prior.LogDensity(Scale.Value(position))
        + (
            Scale.Power == 0 ? position
            : Scale.Power == 1 ? 0
            : (Scale.Power - 1) * Math.Log(position)
        );

    /// <summary>
    /// A warning if the prior cuts its posterior short. Only a user's has bounds, and that is reported.
    /// </summary>
    public string[] BoundWarnings(DrawTable draws) =>
        Array.IndexOf(draws.Names, Scale.Name) is >= 0 and int column
            ? PriorBounds.Warnings(draws, column, Prior, Scale.Power == 1 ? double.NegativeInfinity : 0)
            : [];
}

/// <summary>A parameter besides the formula's coefficients, with the scales on which it may be given a prior.</summary>
/// <param name="Scales">That of the default prior comes first.</param>
/// <param name="WhyNotFlat">Why a flat prior gives no posterior, to follow "because".</param>
internal sealed record PriorSubject(
    PriorScale[] Scales,
    Prior Default,
    string WhyNotFlat = "the likelihood need not fall away as it grows"
)
{
    /// <param name="given">The user's prior on each scale.</param>
    public WalkedPrior Choose(Prior?[] given, PriorChoices choices)
    {
        int[] stated = [.. Enumerable.Range(0, Scales.Length).Where(index => given[index] is not null)];

        // A prior on RelativeRisk takes the place of the one that Coefficients gives the exposure.
        if (stated.Length > 1 && !choices.Names(Scales[stated[0]].Name))
        {
            stated = stated[1..];
        }

        if (stated.Length > 1)
        {
            throw Errors.BadArgument(
                "InvalidPrior",
                $"-Prior names {Phrase.Quoted(stated.Select(index => Scales[index].Name))}, "
                    + "which are one quantity on different scales. Keep one."
            );
        }

        return stated is [int chosen] ? Checked(given[chosen]!, Scales[chosen]) : new(Default, Scales[0]);
    }

    private WalkedPrior Checked(Prior prior, PriorScale scale)
    {
        if (!prior.IsProper)
        {
            throw Errors.BadArgument(
                "ImproperPrior",
                $"A flat prior on '{scale.Name}' gives no posterior, because {WhyNotFlat}. "
                    + "Give it a proper prior in -Prior, or leave the default."
            );
        }

        return prior.Upper > 0 || scale.Power == 1
            ? new(prior, scale)
            : throw Errors.BadArgument(
                "InvalidPrior",
                $"-Prior gives {prior} for {scale.Name}, which is always positive. Give limits above 0."
            );
    }
}
