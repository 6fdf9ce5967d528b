using AutoModels.Charts.Findings;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Numerics;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>The answer of a survey: how many sites are occupied, now or in the seasons to come.</summary>
internal static class PresenceInWords
{
    public static IEnumerable<string?> Of(FitFindings findings) =>
        findings.Seasons is { } seasons
            ? [Forecast(findings.Outcome, seasons)]
            : [Occupied(findings.Fit), Recorded(findings), .. MapInWords.Elsewhere(findings)];

    /// <summary>The sites that were surveyed, and those of them where the species was found.</summary>
    public static (int Surveyed, int Found) Counts(SpatialFit fit)
    {
        double[] known = Sample.Known((fit as IHasVisits)?.Seen ?? fit.Design.Response());
        return (known.Length, known.Count(value => value == 1));
    }

    private static string? Occupied(SpatialFit fit)
    {
        if (fit.Parameters[ParameterName.OccupiedSites]?.Mapped(Math.Round) is not { } occupied)
        {
            return null;
        }

        int sites = fit.Design.Data.SiteCount;
        return $"An estimated {Figure.Of(occupied.Estimate, 9)} of the {Phrase.Count(sites, "site")} are occupied "
            + $"{Figure.Interval(occupied)}, which is {Figure.Percent(occupied.Estimate / sites)}.";
    }

    private static string Recorded(FitFindings findings)
    {
        (int surveyed, int found) = Counts(findings.Fit);
        string sites = $"{Phrase.Whole(found)} of the {Phrase.Count(surveyed, "site")}";
        return findings.Outcome.Kind == OutcomeKind.Occupancy
            ? $"The species was detected at {sites} that were visited."
            : $"{Words.Capital(findings.Outcome.Event)} was recorded at {sites} that were surveyed "
                + $"({Figure.Percent((double)found / surveyed)}).";
    }

    private static string Forecast(Outcome outcome, SeasonTotals seasons)
    {
        SeasonCount last = seasons.Recorded[^1];
        string Named(string season) => season.Length <= 2 ? $"{seasons.TimeColumn} {season}" : season;
        string recorded =
            $"{Phrase.Whole(last.Present)} of the {Phrase.Count(last.Surveyed, "site")} in {Named(last.Season)}";
        if (seasons.Forecast is not [.., var final])
        {
            return $"{Words.Capital(outcome.Event)} was recorded at {recorded}.";
        }

        Coefficient whole = final.Mapped(Math.Round);
        return $"The forecast for {Named(final.Term)} is {Phrase.Count((long)whole.Estimate, "site")} "
            + $"with {outcome.Event} {Figure.Interval(whole)}, against {recorded}.";
    }
}
