using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Fitting;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>What the rows of a fit's tables mean. A report has only the entries that its tables use.</summary>
internal static class Glossary
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["Autocovariate"] = "How strongly a site follows its neighbours. At 0 sites are independent.",
        ["Variance"] = "The variance of the response about its mean.",
        ["Nugget"] = "The variance that is each site's own, and that nearby sites do not share.",
        ["PartialSill"] = "The variance that nearby sites share.",
        ["Range"] = "The scale of distance over which nearby sites are alike.",
        ["Angle"] = "The direction in which sites stay alike the furthest, in degrees clockwise from north.",
        ["Ratio"] = "The range across that direction, over the range along it.",
        ["Smoothness"] = "How smooth the surface is.",
        ["HalfDistance"] = "The distance at which the likeness of two sites has halved.",
        ["SpatialShare"] = "The share of the unexplained variation that neighbours have in common.",
        ["RelativeRisk"] = "The risk of an exposed person over that of an unexposed one.",
        ["Theta"] = "How evenly the counts are spread. The smaller it is, the more they are clumped.",
        ["OccupiedSites"] = "The number of sites that are occupied, whether or not they were found to be.",
        ["b"] = "The animal has been caught before.",
        ["bk"] = "The animal has been caught before at this trap.",
        ["G0"] = "The chance of detection on one occasion, by a trap at the centre of an animal's range.",
        ["Lambda0"] = "The detections expected on one occasion, by a trap at the centre of an animal's range.",
        ["Sigma"] = "The scale of distance over which detection falls away, in the units of the coordinates.",
        ["Proportion"] = "The share of the animals that are of this class.",
        ["RateOfChange"] = "Each session's density over that of the session before.",
        ["ExpectedN"] = "The number that a region like the mapped one would hold on average.",
        ["RealisedN"] = "The number that the mapped region held during the study, whether seen or not.",
    };

    public static IEnumerable<Detail> Of(SpatialFit fit, IEnumerable<Coefficient> parameters)
    {
        return fit
            .Coefficients.Skip(fit.Design.Names.Count)
            .Concat(fit.DetectionCoefficients.Where(row => row.Term is "b" or "bk"))
            .Concat(parameters)
            .Select(row => row.Term.Split(':')[0])
            .Distinct()
            .SelectMany(name => Detail.Optional(name, Meanings.GetValueOrDefault(name)));
    }

    /// <summary>How to read a table of effects.</summary>
    public static string OfEffects(EffectSet set)
    {
        Outcome outcome = set.Outcome;
        string doubled =
            outcome.Link == Link.Logit ? "the odds"
            : outcome.LeavesOutZeros ? "the mean that the counts would have with their zeros"
            : outcome.Subject;
        return "Each row changes one covariate, and holds all else fixed. "
            + (outcome.HasRatios ? $"A ratio of 2 would double {doubled}, and 1 would leave that as it was. " : "")
            + (
                set.HasIntervals
                    ? $"An effect is called clear when its interval excludes {(outcome.HasRatios ? "1" : "0")}. "
                    : ""
            )
            + "It is an association, and need not be a cause.";
    }

    public static string? OfAreas(Outcome outcome) =>
        outcome.IsRate
            ? "The estimates are the model's, and are steadier than each area's own cases would make them. "
                + "An area that expects few cases takes its estimate mostly from the rest of the model. "
                + "Where two intervals overlap much, the order of those areas is uncertain."
            : null;

    /// <summary>The scale of the terms, which a reader must know before taking any for an effect.</summary>
    public static string? ScaleOfTerms(Outcome outcome) =>
        outcome.Link switch
        {
            Link.Logit => "The terms add up to the log odds.",
            Link.Log when outcome.IsDensity =>
                "The terms add up to the logarithm of density, per squared unit of length.",
            Link.Log => "The terms add up to the logarithm of the mean.",
            Link.Identity => null,
            _ => $"The terms are on the {outcome.Link.ToString().ToLowerInvariant()} scale.",
        };

    /// <summary>The headings of the tables that need a word.</summary>
    public static IEnumerable<Detail> OfColumns(IReadOnlyList<Coefficient> rows) =>
        [
            .. Detail.Optional(
                "MC error",
                rows.Any(row => row.MonteCarloError is not null)
                    ? "How far the estimate might move with other random draws."
                    : null
            ),
            .. Detail.Optional(
                "ESS, R-hat",
                rows.Any(row => row.RHat is not null)
                    ? "How many independent draws the chains are worth, and how well they agree (1 is best)."
                    : null
            ),
        ];
}
