using AutoModels.Charts.Findings;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>The answer of a capture study: how many animals there are, and whether that is changing.</summary>
internal static class DensityInWords
{
    public static IEnumerable<string?> Of(FitFindings findings) =>
        [Trend(findings.Fit), Density(findings), Population(findings)];

    /// <summary>Each session's density in the report's unit.</summary>
    public static Coefficient[] Sessions(FitFindings findings) =>
        [.. findings.Densities.Select(row => row.Mapped(density => density * findings.Outcome.Factor))];

    public static bool Differ(Coefficient[] sessions) =>
        !new Spread([.. sessions.Select(session => session.Estimate)]).IsConstant;

    private static string? Density(FitFindings findings)
    {
        string unit = Words.Lower(findings.Outcome.Title);
        Coefficient[] sessions = Sessions(findings);
        if (!Differ(sessions))
        {
            string when = sessions.Length > 1 ? ", which the model holds the same in every session" : "";
            string what = findings.Main is { Effects: [_, ..] } ? "Mean density" : "Density";
            return $"{what} is estimated at {Figure.Estimate(sessions[0])} {unit} "
                + $"{Figure.Interval(sessions[0])}{when}.";
        }

        bool hasTrend = ((IHasDensities)findings.Fit).RateOfChange is not null;
        Coefficient from = hasTrend ? sessions[0] : sessions.MinBy(session => session.Estimate)!;
        Coefficient to = hasTrend ? sessions[^1] : sessions.MaxBy(session => session.Estimate)!;
        return $"The estimated density {(hasTrend ? "goes" : "ranges")} from {Figure.Estimate(from)} {unit} in "
            + $"{Named(from)} {Figure.Interval(from)} to {Figure.Estimate(to)} in {Named(to)} {Figure.Interval(to)}.";
    }

    // "2005" and "North" explain themselves, and "2" does not.
    private static string Named(Coefficient session) =>
        session.Term.Length <= 2 ? $"session {session.Term}" : session.Term;

    private static string? Trend(SpatialFit fit)
    {
        if (((IHasDensities)fit).RateOfChange is not { } rate)
        {
            return null;
        }

        static string Change(double factor) =>
            $"a {(factor < 1 ? "fall" : "rise")} of {Figure.Percent(Math.Abs(factor - 1))}";
        string interval = rate is { Lower: double lower, Upper: double upper }
            ? $"(95% interval from {Change(lower)} to {Change(upper)})"
            : Figure.Interval(rate);
        string verdict = rate.Mapped(Math.Log).ClearSign() switch
        {
            > 0 => "Density is rising",
            < 0 => "Density is falling",
            _ => "There is no clear trend in density",
        };
        return $"{verdict}: the estimate is {Change(rate.Estimate)} from each session to the next {interval}.";
    }

    private static string? Population(FitFindings findings)
    {
        if (findings.Fit is not CaptureRecaptureFit { History: var history } fit)
        {
            return null;
        }

        string detections =
            $"{Phrase.Count(history.DetectionCount, "detection")} at {Phrase.Count(history.TrapCount, "trap")}";
        string basis =
            history.SessionCount > 1
                ? $"This rests on {detections}, in {Phrase.Count(history.SessionCount, "session")}."
                : $"The study found {Phrase.Count(history.AnimalCount, "animal")}, in {detections}.";
        if (fit.Parameters[ParameterName.RealisedN]?.Mapped(Math.Round) is not { } number)
        {
            return basis;
        }

        string averaged = history.SessionCount > 1 ? ", averaged over the sessions," : "";
        return $"The population of the mapped region{averaged} is estimated at {Figure.WithInterval(number)}, "
            + $"in {AreaUnit.Describe(fit.Area, fit.Data)}. {basis}";
    }

    /// <summary>What the number of points says, which is nothing unless they are a census.</summary>
    public static string OfPoints(PointProcessFit fit)
    {
        string basis = $"This rests on {Phrase.Count(fit.Points.SiteCount, "record")}.";

        // Nobody has mapped every individual of a region so large that it comes in degrees.
        if (fit.Data.IsGeographic || fit.Parameters[ParameterName.ExpectedN] is not { } expected)
        {
            return basis;
        }

        var unit = AreaUnit.ForDensity(expected.Estimate / fit.Area, fit.Data.MetresPerUnit);
        Coefficient density = expected.Mapped(number => number / fit.Area * unit.Size);
        string assumed = fit.Data.MetresPerUnit is null ? ", taking the coordinates for metres" : "";
        return $"{basis} Only if they are a full census do they give a density, which would be "
            + $"{Figure.Estimate(density)} per {unit.Name} {Figure.Interval(density)}{assumed}.";
    }
}
