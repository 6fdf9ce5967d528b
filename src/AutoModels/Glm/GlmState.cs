using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Glm;

/// <param name="Trials">The column of binomial totals, or one number for all sites.</param>
/// <param name="Exposure">The column of exposed shares in an aggregate model.</param>
/// <param name="ZeroTruncated">Whether the model is of the counts above 0 alone.</param>
internal sealed record GlmState(Family Family, Link Link, string? Trials, string? Exposure, bool ZeroTruncated = false)
{
    /// <summary>How the chains of a Bayesian GLM were asked for.</summary>
    public SamplingPlan? Sampling { get; init; }

    /// <summary>
    /// The model that the parameters ask for. Without a family, one is chosen from the other parameters and the
    /// response.
    /// </summary>
    public static GlmState Choose(
        Design design,
        Family? asked,
        Link? link,
        string? trials,
        string? exposure,
        bool zeroTruncated = false
    )
    {
        Family family = asked
            ?? (
                trials is not null ? Family.Binomial
                : exposure is not null || zeroTruncated ? Family.Poisson
                : UsualFamily(design)
            );
        bool isCount = family is Family.Poisson or Family.NegativeBinomial;
        string? conflict =
            link is { } given && !family.Links().Contains(given)
                ? $"-Link {given} does not suit the {family} family. "
                    + $"Choose from {Phrase.List(family.Links().Select(other => $"{other}"))}."
            : trials is not null && family is not (Family.Binomial or Family.QuasiBinomial)
                ? "-Trials needs -Family Binomial or QuasiBinomial."
            : exposure is not null && (!(isCount || family == Family.QuasiPoisson) || link == Link.Identity)
                ? "-Exposure needs -Family Poisson, QuasiPoisson or NegativeBinomial, with the log link."
            : zeroTruncated && (!isCount || link == Link.Identity)
                ? "-ZeroTruncated needs -Family Poisson or NegativeBinomial, with the log link."
            : null;
        return conflict is null
            ? new(family, link ?? family.Links()[0], trials, exposure, zeroTruncated)
            : throw Errors.Conflict(conflict);
    }

    /// <summary>The formula's terms. Under truncation, a level whose counts are all 0 is none of the model's.</summary>
    public static Design DesignOf(Formula formula, SpatialData data, bool zeroTruncated)
    {
        var whole = new Design(formula, data);
        if (!zeroTruncated)
        {
            return whole;
        }

        double[] response = whole.Response();
        return Design.Among(formula, data, row => response[row] != 0);
    }

    /// <summary>The responses that the model speaks of, with NaN for the zeros of a truncated one.</summary>
    public double[] Scored(double[] response) =>
        ZeroTruncated ? Array.ConvertAll(response, count => count == 0 ? double.NaN : count) : response;

    public double[]? TrialsOf(SpatialData data) => Trials is null ? null : ResponseChecks.Trials(data, Trials);

    public double[]? SharesOf(SpatialData data) => Exposure is null ? null : AggregateExposure.Shares(data, Exposure);

    // An offset that is a logarithm is an expected count or a population, so whole numbers beside it are counts.
    private static Family UsualFamily(Design design)
    {
        double[] response = design.Response();
        bool hasLogOffset = design.Formula.Offsets.Any(offset => offset is Call { Function: "log" });
        return Presences.AreAll(response) ? Family.Logistic
            : hasLogOffset && Sample.Known(response).All(value => value >= 0 && double.IsInteger(value))
                ? Family.Poisson
            : Family.Normal;
    }
}
