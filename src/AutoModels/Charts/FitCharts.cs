using AutoModels.Charts.Maps;
using AutoModels.Charts.Plots;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Neighbourhoods;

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
                (ChartKind.Template, Template is not null),
            }
                .Where(entry => entry.Exists)
                .Select(entry => entry.Kind),
        ];

    public FitMaps Maps => maps ??= new(fit, work);

    private DrawTable? Trace => fit.Result.Draws ?? (fit as IHasTrace)?.Trace;

    private NeighbourhoodTemplate? Template => fit.Weights is { } weights ? TemplateChart.Behind(weights) : null;

    /// <summary>The formula, with the neighbourhood if there is one.</summary>
    public static string Describe(SpatialFit fit) => fit.Formula + (fit.Weights is { } weights ? $"; {weights}" : "");

    /// <summary>The estimates of several fits in one chart.</summary>
    public static Chart Compare(IReadOnlyList<SpatialFit> fits, IReadOnlyList<string> terms)
    {
        string[] names = [.. fits.SelectMany(fit => fit.Rows).Select(row => row.Term).Distinct()];
        string[] chosen = [.. Positions(names, terms).Select(index => names[index])];
        IEnumerable<Coefficient> Shown(SpatialFit fit) =>
            terms.Count == 0 && fit.Coefficients.Count > 0
                ? fit.Coefficients
                : chosen.SelectMany(name => fit.Rows.Where(row => row.Term == name));
        string[] caveats =
        [
            .. fits.Index()
                .Where(entry => Chart.CaveatOf(entry.Item) is not null)
                .Select(entry => (fits.Count > 1 ? $"Fit {entry.Index + 1}: " : "") + Chart.CaveatOf(entry.Item)),
        ];
        return CoefficientChart.Of([
            .. fits.Select(fit => new EstimateSeries($"{Describe(fit)}; {fit.Model}, {fit.Method}", [.. Shown(fit)])),
        ]) with
        {
            Subtitle = fits is [var only] ? Describe(only) : null,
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

    public IReadOnlyList<Chart> Draw(ChartKind kind, ChartRequest request) =>
        [
            .. (
                kind switch
                {
                    ChartKind.Map => MapChart
                        .All(Maps.Layer, request with { Replicate = request.Replicate ?? fit.ReplicateColumn })
                        .Select(chart => chart with { Subtitle = $"{Describe(fit)}; {fit.Data.Name}" }),
                    ChartKind.Calibration => [CalibrationChart.Of(Maps.Table)],
                    ChartKind.Variogram => [VariogramChart.Of((IHasVariogram)fit, work)],
                    ChartKind.Template => [TemplateChart.Of(Template!)],
                    ChartKind.Trace => Positions(Trace!.Names, request.Terms)
                        .Select(index => DrawCharts.Trace(Trace, index, RowOf(Trace, index))),
                    ChartKind.Posterior => Positions(Trace!.Names, request.Terms)
                        .Select(index =>
                            DrawCharts.Distribution(
                                $"Posterior of {Trace.Names[index]}",
                                Trace.Columns[index],
                                RowOf(Trace, index)
                            )
                        ),
                    ChartKind.Bootstrap => Positions([.. fit.Rows.Select(row => row.Term)], request.Terms)
                        .Select(index =>
                            DrawCharts.Distribution(
                                $"Bootstrap of {fit.Rows[index].Term}",
                                [.. fit.Result.Bootstrap!.Replicates.OfType<double[]>().Select(refit => refit[index])],
                                fit.Rows[index]
                            )
                        ),
                    _ => [Compare([fit], request.Terms)],
                }
            ).Select(chart => chart with { Caveat = Chart.CaveatOf(fit) }),
        ];

    private Coefficient RowOf(DrawTable draws, int quantity) =>
        Array.Find(fit.Rows, row => row.Term == draws.Names[quantity]) ?? PosteriorSummary.Summarise(draws, quantity);
}
