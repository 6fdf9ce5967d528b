using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Glm;

/// <param name="Trials">The column of binomial totals, or one number for all sites.</param>
/// <param name="Exposure">The column of exposed shares in an aggregate model.</param>
internal sealed record GlmState(Family Family, Link Link, string? Trials, string? Exposure)
{
    /// <summary>
    /// The model that the parameters ask for. Without a family, one is chosen from the other parameters and the
    /// response.
    /// </summary>
    public static GlmState Choose(Design design, Family? asked, Link? link, string? trials, string? exposure)
    {
        Family family = asked
            ?? (
                trials is not null ? Family.Binomial
                : exposure is not null ? Family.Poisson
                : UsualFamily(design)
            );
        string? conflict =
            link is { } given && !family.Links().Contains(given)
                ? $"-Link {given} does not suit the {family} family. "
                    + $"Choose from {Phrase.List(family.Links().Select(other => $"{other}"))}."
            : trials is not null && family is not (Family.Binomial or Family.QuasiBinomial)
                ? "-Trials needs -Family Binomial or QuasiBinomial."
            : exposure is not null && (family is not (Family.Poisson or Family.QuasiPoisson) || link == Link.Identity)
                ? "-Exposure needs -Family Poisson or QuasiPoisson, with the log link."
            : null;
        return conflict is null
            ? new(family, link ?? family.Links()[0], trials, exposure)
            : throw Errors.Conflict(conflict);
    }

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
