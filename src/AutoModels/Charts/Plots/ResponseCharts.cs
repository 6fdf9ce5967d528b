using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;

namespace AutoModels.Charts.Plots;

/// <summary>Charts of what a fit expects: by covariate, distance, visit, session or season.</summary>
internal static class ResponseCharts
{
    private const int MostVisits = 8;

    public static Chart Response(UsualSite site, Covariate covariate)
    {
        Curve curve = site.Response(covariate);
        Axis across = covariate.Levels is { } levels
            ? Axis.OfNames(covariate.Name, [.. Enumerable.Range(0, levels.Length).Select(covariate.LevelName)])
            : Axis.Around(covariate.Name, curve.X, margin: 0.01) with
            {
                Counts = covariate.Spread.AreWhole,
            };
        string[] held =
        [
            .. site.Covariates.Where(other => other != covariate).Select(other => other.Name),
            .. site.Model.HasNeighbours ? ["the state of the neighbours"] : Array.Empty<string>(),
        ];
        var picture = new CurveChart(across, site.Outcome.Title, [curve])
        {
            StartsAtZero = site.Outcome.Kind != OutcomeKind.Measurement,
            MayTakeLogs = site.Outcome.Link == Link.Log,
            LeastTop = site.Outcome.IsPresence ? site.Highest : 0,
            Rug = covariate.Levels is null ? covariate.Spread.Sorted : [],
            Caption = held.Length == 0 ? "" : $"Held at usual values: {Phrase.List(held)}.",
        };
        string title = site.Outcome.IsDensity ? Words.Capital(site.Outcome.Subject) : site.Outcome.Title;
        return new($"{title} against {covariate.Name}", picture.Draw) { IsSmall = true };
    }

    /// <summary>The chance of detection against distance, in metres or kilometres.</summary>
    public static Chart Detection(SpatialFit fit, IReadOnlyList<Curve> curves)
    {
        double metres = fit.Data.MetresPerUnit ?? 1;
        bool isFar = curves.Max(curve => curve.X.Max()) * metres > 2000;
        double factor = isFar ? metres / 1000 : metres;
        Curve[] scaled = [.. curves.Select(curve => curve with { X = Array.ConvertAll(curve.X, x => x * factor) })];
        Axis across = Axis.Around(
            $"Distance from the centre of the animal's range ({(isFar ? "km" : "m")})",
            scaled.SelectMany(curve => curve.X),
            margin: 0
        );
        var picture = new CurveChart(across, "Chance of detection", scaled)
        {
            Caption = "The chance is for one trap on one occasion.",
        };
        return new("Detection against distance", picture.Draw) { IsSmall = true };
    }

    /// <summary>The chance that at least one of several usual visits finds a species that is there.</summary>
    public static Chart Visits(Coefficient single)
    {
        int[] visits = [.. Enumerable.Range(1, MostVisits)];
        var curve = new Curve(
            "",
            Array.ConvertAll(visits, count => count - 1.0),
            Array.ConvertAll(visits, count => single.Mapped(chance => 1 - Math.Pow(1 - chance, count)))
        );
        Axis across = Axis.OfNames("Visits", Array.ConvertAll(visits, count => Phrase.Whole(count)));
        var picture = new CurveChart(across, "Chance of detection", [curve])
        {
            IsJoined = true,
            Caption = "The chance is of at least one detection at an occupied site, in average conditions.",
        };
        return new("Detection against the number of visits", picture.Draw) { IsSmall = true };
    }

    public static Chart Sessions(Outcome outcome, IReadOnlyList<Coefficient> densities)
    {
        Curve curve = Numbered("", densities.Select(row => row.Mapped(density => density * outcome.Factor)), 0);
        Axis across = Axis.OfNames("Session", [.. densities.Select(row => row.Term)]);
        return new("Density by session", new CurveChart(across, outcome.Title, [curve]).Draw);
    }

    public static Chart Seasons(Outcome outcome, SeasonTotals totals)
    {
        Coefficient[] recorded = [.. totals.Recorded.Select(season => new Coefficient(season.Season, season.Present))];
        Curve[] curves = [Numbered("Recorded", recorded, 0), Numbered("Forecast", totals.Forecast, recorded.Length)];
        Axis across = Axis.OfNames(totals.TimeColumn, [.. recorded.Concat(totals.Forecast).Select(row => row.Term)]);
        int fewest = totals.Recorded.Min(season => season.Surveyed);
        int most = totals.Recorded.Max(season => season.Surveyed);
        var picture = new CurveChart(across, "Sites", totals.Forecast.Length > 0 ? curves : curves[..1])
        {
            IsJoined = true,
            Caption =
                fewest == most
                    ? ""
                    : $"The number of sites surveyed varies from {Phrase.Whole(fewest)} to {Phrase.Whole(most)}.",
        };
        return new($"Sites with {outcome.Event}, by {totals.TimeColumn}", picture.Draw);
    }

    private static Curve Numbered(string label, IEnumerable<Coefficient> rows, int first)
    {
        Coefficient[] all = [.. rows];
        return new(label, [.. Enumerable.Range(first, all.Length).Select(position => (double)position)], all);
    }
}
