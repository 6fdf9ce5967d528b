using System.Globalization;
using AutoModels.Data;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;
using MathNet.Numerics;

namespace AutoModels.Fitting;

/// <summary>What each <see cref="Family"/> means for one observation. A mean is that of the count, not of the proportion.</summary>
internal static class ResponseFamily
{
    public static bool IsBinomial(this Family family) => family is Family.Logistic or Family.Binomial or Family.QuasiBinomial;

    public static bool IsQuasi(this Family family) => family is Family.QuasiBinomial or Family.QuasiPoisson;

    /// <summary>The links that suit the family, with the canonical one first.</summary>
    public static Link[] Links(this Family family) =>
        family.IsBinomial() ? [Link.Logit, Link.Probit, Link.CLogLog, Link.Log] : family == Family.Normal ? [Link.Identity, Link.Log] : [Link.Log, Link.Identity];

    /// <summary>The family as the solver takes it. The default link is the canonical one.</summary>
    public static GlmFamily ForSolver(this Family family, Link? link = null) => link is { } other && other != family.Links()[0] ? new LinkedFamily(family, other)
        : family.IsBinomial() ? new LogitFamily() : family == Family.Normal ? new NormalFamily() : new PoissonFamily();

    /// <summary>The variance at a dispersion of 1.</summary>
    public static double Variance(this Family family, double mean, double trials) => family.IsBinomial() ? mean * (1 - (mean / trials)) : family == Family.Normal ? 1 : mean;

    /// <summary>Twice the log-likelihood that the mean loses against the observation itself, at a dispersion of 1.</summary>
    public static double Deviance(this Family family, double y, double mean, double trials) => family == Family.Normal ? (y - mean) * (y - mean)
        : 2 * (TimesLog(y, y / mean) + (family.IsBinomial() ? TimesLog(trials - y, (trials - y) / (trials - mean)) : mean - y));

    /// <summary>The log probability of a count, with all its constants.</summary>
    public static double LogProbability(this Family family, double y, double mean, double trials) => family.IsBinomial()
        ? TimesLog(y, mean / trials) + TimesLog(trials - y, 1 - (mean / trials)) + (trials == 1 ? 0 : LogFactorial(trials) - LogFactorial(y) - LogFactorial(trials - y))
        : TimesLog(y, mean) - mean - LogFactorial(y);

    /// <summary>Each row's binomial total, with NaN for missing, from the value of -Trials: a column's name or one number.</summary>
    public static double[] Trials(SpatialData data, string trials)
    {
        double[] totals = data.FindColumn(trials) is null && double.TryParse(trials, CultureInfo.InvariantCulture, out double common)
            ? [.. Enumerable.Repeat(common >= 1 && double.IsInteger(common) ? common
                : throw Errors.BadArgument("InvalidTrials", $"-Trials must be a column or a whole number above 0, not {trials}."), data.SiteCount)]
            : data.Numbers(trials);
        int row = Array.FindIndex(totals, total => total is < 0 or > int.MaxValue || (!double.IsNaN(total) && !double.IsInteger(total)));
        return row < 0 ? totals : throw Errors.BadData(
            "InvalidTrials",
            $"The trials '{trials}' must be whole numbers from 0 to {Phrase.Whole(int.MaxValue)}, but {data.Where(row)} has {Phrase.Exact(totals[row])}. "
            + "Check the column.");
    }

    /// <summary>An error unless every known response is 0 or 1.</summary>
    public static void CheckPresence(Design design, double[] response)
    {
        int row = Array.FindIndex(response, value => value is not (0 or 1 or double.NaN));
        if (row >= 0)
        {
            string name = design.Formula.RequireResponse().Text;
            throw Errors.BadData(
                "ResponseNotBinary",
                $"The response '{name}' must be 0 or 1, but it is {Phrase.Exact(response[row])} on {design.Data.Where(row)}. "
                + $"To treat counts as presences, write 'I({name} > 0) ~ ...'.");
        }
    }

    /// <summary>An error unless every known response is a count, and at most its trials. A quasi family's need not be whole.</summary>
    public static void CheckCounts(this Family family, Design design, double[] response, double[]? trials)
    {
        string name = design.Formula.RequireResponse().Text;
        int row = Array.FindIndex(response, y => y < 0 || (!family.IsQuasi() && !double.IsNaN(y) && !double.IsInteger(y)));
        if (row >= 0)
        {
            string advice = response[row] < 0 ? "Correct it, or import with -MissingValue if it marks a missing value." : "Give the counts themselves, not rates or proportions.";
            throw Errors.BadData(
                "ResponseNotCount",
                $"The response '{name}' must be a count, but it is {Phrase.Exact(response[row])} on {design.Data.Where(row)}. {advice}");
        }

        for (row = 0; row < response.Length && family.IsBinomial(); row++)
        {
            if (response[row] > (trials?[row] ?? 1))
            {
                throw Errors.BadData(
                    "ResponseAboveTrials",
                    $"The response '{name}' is {Phrase.Exact(response[row])} on {design.Data.Where(row)}, which is more than its {Phrase.Count((long)(trials?[row] ?? 1), "trial")}. "
                    + "Check -Trials.");
            }
        }
    }

    /// <summary>A binomial or Poisson count with the given mean.</summary>
    public static double DrawCount(this Family family, double mean, double trials, RandomSource random) =>
        family.IsBinomial() ? (trials == 0 ? 0 : CountDraws.Binomial(trials, mean / trials, random)) : CountDraws.Poisson(mean, random);

    private static double TimesLog(double factor, double value) => factor == 0 ? 0 : factor * Math.Log(value);

    private static double LogFactorial(double count) => count < 2 ? 0 : SpecialFunctions.GammaLn(count + 1);
}
