using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using MathNet.Numerics;

namespace AutoModels.Fitting.Responses;

/// <summary>
/// What each <see cref="Family"/> means for one observation. A mean is that of the count, not of the proportion. The
/// negative binomial also needs its θ, and is taken here for the Poisson that it tends to.
/// </summary>
internal static class ResponseFamily
{
    public static bool IsBinomial(this Family family) =>
        family is Family.Logistic or Family.Binomial or Family.QuasiBinomial;

    public static bool IsQuasi(this Family family) => family is Family.QuasiBinomial or Family.QuasiPoisson;

    /// <summary>The links that suit the family, with the canonical one first.</summary>
    public static Link[] Links(this Family family) =>
        family.IsBinomial() ? [Link.Logit, Link.Probit, Link.CLogLog, Link.Log]
        : family == Family.Normal ? [Link.Identity, Link.Log]
        : family == Family.NegativeBinomial ? [Link.Log]
        : [Link.Log, Link.Identity];

    /// <summary>The family as the solver takes it. The default link is the canonical one.</summary>
    public static GlmFamily ForSolver(this Family family, Link? link = null) =>
        link is { } other && other != family.Links()[0] ? new LinkedFamily(family, other)
        : family.IsBinomial() ? new LogitFamily()
        : family == Family.Normal ? new NormalFamily()
        : new PoissonFamily();

    /// <summary>The variance at a dispersion of 1.</summary>
    public static double Variance(this Family family, double mean, double trials) =>
        family.IsBinomial() ? mean * (1 - (mean / trials))
        : family == Family.Normal ? 1
        : mean;

    /// <summary>
    /// Twice the log-likelihood that the mean loses against the observation itself, at a dispersion of 1.
    /// </summary>
    public static double Deviance(this Family family, double y, double mean, double trials) =>
        family == Family.Normal
            ? (y - mean) * (y - mean)
            : 2
                * (
                    TimesLog(y, y / mean)
                    + (family.IsBinomial() ? TimesLog(trials - y, (trials - y) / (trials - mean)) : mean - y)
                );

    /// <summary>The log probability of a count, with all its constants.</summary>
    public static double LogProbability(this Family family, double y, double mean, double trials) =>
        family.IsBinomial()
            ? TimesLog(y, mean / trials)
                + TimesLog(trials - y, 1 - (mean / trials))
                + (trials == 1 ? 0 : LogFactorial(trials) - LogFactorial(y) - LogFactorial(trials - y))
            : TimesLog(y, mean) - mean - LogFactorial(y);

    /// <summary>A binomial or Poisson count with the given mean.</summary>
    public static double DrawCount(this Family family, double mean, double trials, RandomSource random) =>
        family.IsBinomial()
            ? (trials == 0 ? 0 : CountDraws.Binomial(trials, mean / trials, random))
            : CountDraws.Poisson(mean, random);

    private static double TimesLog(double factor, double value) => factor == 0 ? 0 : factor * Math.Log(value);

    private static double LogFactorial(double count) => count < 2 ? 0 : SpecialFunctions.GammaLn(count + 1);
}
