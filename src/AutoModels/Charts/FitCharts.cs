using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Plots;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Charts;

/// <summary>The charts of one fit, whatever its kind: they follow from its result and its capabilities.</summary>
internal sealed class FitCharts(SpatialFit fit, Work work)
{
    private FitMaps? maps;

    /// <summary>The kinds that the fit has, with its natural one first.</summary>
    public IReadOnlyList<ChartKind> Kinds =>
        [
            .. new (ChartKind Kind, bool Exists)[]
            {
                (ChartKind.Variogram, fit is IHasVariogram),
                (ChartKind.Map, FitMaps.Exist(fit)),
                (ChartKind.Coefficients, true),
                (ChartKind.Calibration, fit is IPredictor && fit.Design.Formula.Response is not null),
                (ChartKind.Trace, Trace is not null),
                (ChartKind.Posterior, fit.Result.Draws is not null),
                (ChartKind.Bootstrap, fit.Result.Bootstrap is not null),
                (ChartKind.Template, TemplateChart.Exists(fit)),
                (ChartKind.Response, fit.Design.Formula.Terms.Count > 0),
                (ChartKind.Detection, fit is IHasDetectionCurves or IHasVisits),
                (ChartKind.Sessions, fit is IHasDensities or IHasSeasons { TimeColumn: not null }),
            }
                .Where(entry => entry.Exists)
                .Select(entry => entry.Kind),
        ];

    public FitMaps Maps => maps ??= new(fit, new(), work);

    private DrawTable? Trace => fit.Result.Draws ?? (fit as IHasTrace)?.Trace;

    /// <summary>The formulas, with the neighbourhood if there is one.</summary>
    public static string Describe(SpatialFit fit)
    {
        string?[] parts =
        [
            fit.Formula,
            fit.DetectionCoefficients.Count > 1 ? $"detection {fit.DetectionFormula}" : null,
            fit.SigmaCoefficients.Count > 1 ? $"sigma {fit.SigmaFormula}" : null,
            fit.Weights is { } weights ? Words.Tidy(weights.Description) : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>The estimates of several fits in one chart.</summary>
    public static Chart Compare(IReadOnlyList<SpatialFit> fits, IReadOnlyList<string> terms)
    {
        string[] names = [.. fits.SelectMany(fit => fit.Rows).Select(row => row.Term).Distinct()];
        string[] chosen = [.. Positions(names, terms).Select(index => names[index])];
        IEnumerable<Coefficient> Shown(SpatialFit fit) =>
            terms.Count > 0 ? chosen.SelectMany(name => fit.Rows.Where(row => row.Term == name)) : Telling(fit);
        bool oneModel = fits.DistinctBy(fit => (Describe(fit), fit.Model, fit.Method)).Count() == 1;
        string Name(SpatialFit fit) =>
            oneModel && fit.Label is { } label
                ? label
                : Labels.Prefixed(fit.Label, $"{Describe(fit)}; {fit.Model}, {fit.Method}");
        string[] caveats =
        [
            .. fits.Index()
                .Where(entry => entry.Item.Caveat() is not null)
                .Select(entry => (fits.Count > 1 ? $"Fit {entry.Index + 1}: " : "") + entry.Item.Caveat()),
        ];
        Chart chart = CoefficientChart.Of([.. fits.Select(fit => new EstimateSeries(Name(fit), [.. Shown(fit)]))]);
        return chart.Labelled(fits is [var only] ? only.Label : null) with
        {
            Subtitle = oneModel ? Describe(fits[0]) : null,
            Caveat = caveats.Length == 0 ? null : string.Join(". ", caveats),
        };
    }

    /// <summary>
    /// Where the terms that the user typed stand among the names, or every position if none was typed.
    /// </summary>
    public static int[] Positions(IReadOnlyList<string> names, IReadOnlyList<string> typed) =>
        typed.Count == 0
            ? [.. Enumerable.Range(0, names.Count)]
            :
            [
                .. typed
                    .Select(term =>
                        CoefficientTable.IndexOfTerm(names, term) is >= 0 and int index
                            ? index
                            : throw Errors.NotFound(
                                "UnknownTerm",
                                $"There is no term '{term}' to draw. {Spelling.Suggest(term, names)}"
                            )
                    )
                    .Distinct(),
            ];

    public IReadOnlyList<Chart> Draw(ChartKind kind, ChartRequest request)
    {
        IEnumerable<Chart> charts = kind switch
        {
            ChartKind.Map => DrawMaps(request),
            ChartKind.Calibration => [CalibrationChart.Of(Maps.Table)],
            ChartKind.Variogram => [VariogramChart.Of((IHasVariogram)fit, work)],
            ChartKind.Template => [TemplateChart.Of(fit)],
            ChartKind.Trace => Positions(Trace!.Names, request.Terms).Select(DrawTrace),
            ChartKind.Posterior => Positions(Trace!.Names, request.Terms).Select(DrawPosterior),
            ChartKind.Bootstrap => Positions([.. fit.Rows.Select(row => row.Term)], request.Terms)
                .Select(DrawBootstrap),
            ChartKind.Response => Responses(new(LinearModel.Of(fit), Outcome.Of(fit)), request.Terms),
            ChartKind.Detection => DrawDetection(),
            ChartKind.Sessions => [DrawSessions()],
            _ => [Compare([fit], request.Terms)],
        };
        return [.. charts.Select(chart => chart with { Caveat = fit.Caveat() })];
    }

    // An intercept alone tells nothing, so a model with no other term shows its parameters too.
    private static Coefficient[] Telling(SpatialFit fit)
    {
        Coefficient[] terms = fit.Rows[..^fit.Parameters.Count];
        return terms.All(row => row.Term.EndsWith(Design.Intercept, StringComparison.Ordinal)) ? fit.Rows : terms;
    }

    private static IEnumerable<Chart> Responses(UsualSite site, IReadOnlyList<string> typed) =>
        Positions([.. site.Covariates.Select(covariate => covariate.Reference.Name)], typed)
            .Select(index => ResponseCharts.Response(site, site.Covariates[index]));

    private IEnumerable<Chart> DrawMaps(ChartRequest request)
    {
        MapLayer[] layers = Maps.Layers(request.Columns);
        string subtitle = Describe(fit) + (Words.Source(fit.Data) is { } source ? $"; {source}" : "");
        return MapChart.All(layers, request, work).Select(chart => chart with { Subtitle = subtitle });
    }

    private IEnumerable<Chart> DrawDetection()
    {
        if (fit is not IHasVisits visits)
        {
            return [ResponseCharts.Detection(fit, ((IHasDetectionCurves)fit).DetectionCurves(work))];
        }

        var visit = UsualSite.OfDetection(fit, visits);
        return [ResponseCharts.Visits(visit.Mean()), .. Responses(visit, [])];
    }

    private Chart DrawSessions() =>
        fit is IHasDensities densities
            ? ResponseCharts.Sessions(Outcome.Of(fit), densities.SessionDensities(work))
            : ResponseCharts.Seasons(Outcome.Of(fit), SeasonTotals.Of(fit, new() { Seed = fit.PredictionSeed }, work));

    private Chart DrawTrace(int quantity) => DrawCharts.Trace(Trace!, quantity, RowOf(Trace!, quantity));

    private Chart DrawPosterior(int quantity) =>
        DrawCharts.Distribution(
            $"Posterior of {Trace!.Names[quantity]}",
            Trace.Columns[quantity],
            RowOf(Trace, quantity)
        );

    private Chart DrawBootstrap(int row) =>
        DrawCharts.Distribution(
            $"Bootstrap of {fit.Rows[row].Term}",
            [.. fit.Result.Bootstrap!.Replicates.OfType<double[]>().Select(refit => refit[row])],
            fit.Rows[row]
        );

    private Coefficient RowOf(DrawTable draws, int quantity) =>
        Array.Find(fit.Rows, row => row.Term == draws.Names[quantity]) ?? PosteriorSummary.Summarise(draws, quantity);
}
