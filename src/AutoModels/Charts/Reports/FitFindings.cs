using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Fitting.Diagnostics;

namespace AutoModels.Charts.Reports;

/// <summary>All that a report says of one fit, worked out once for its words, tables and charts.</summary>
internal sealed class FitFindings
{
    private const int Simulations = 199;

    // Beyond this the check by simulation would take far longer than the rest of the report.
    private const int MostSitesSimulated = 10_000;
    private readonly List<string> gaps = [];
    private readonly Work work;

    public FitFindings(SpatialFit fit, ReportRequest request, Work work)
    {
        this.work = work;
        Fit = fit;
        Request = request;
        Outcome = Outcome.Of(fit, request.Surface.BackTransform);
        PredictionRequest surface = request.Surface with { Seed = fit.PredictionSeed };
        if (SeasonTotals.TimeColumnOf(fit) is not null)
        {
            Seasons = Attempt("The forecast", () => SeasonTotals.Of(fit, surface, work));
            surface = SeasonTotals.Forecasts(fit) ? surface with { Ahead = surface.Ahead ?? 1 } : new();
        }

        if (fit is IPredictor || surface.Options != PredictionOptions.None)
        {
            Surface = Attempt("The predictions", () => new FitMaps(fit, surface, work));
            NameColumn = Surface is null ? null : SiteNames.Column(Surface.Table, request.Style.NameColumn);
        }

        if (!fit.AllowsConclusions())
        {
            return;
        }

        Densities = (fit as IHasDensities)?.SessionDensities(work) ?? [];
        Turnover = (fit as IHasSeasons)?.Turnover(work) ?? [];
        Main = Attempt("The effects", () => new EffectSet(new(LinearModel.Of(fit), Outcome), request.Steps));
        if (fit is IFitCheck && fit.Data.SiteCount > MostSitesSimulated)
        {
            gaps.Add(
                $"The check by simulation was left out, as it is beyond {Phrase.Whole(MostSitesSimulated)} sites."
            );
        }
        else if (fit is IFitCheck)
        {
            Checks = Attempt("The check by simulation", () =>
                GoodnessOfFit.Of(fit, new(fit.PredictionSeed, Simulations), work)
            ) ?? [];
        }

        if (fit is IHasVisits visits)
        {
            Detection = Attempt("Detection", () => new EffectSet(UsualSite.OfDetection(fit, visits), request.Steps));
        }
    }

    public SpatialFit Fit { get; }

    public ReportRequest Request { get; }

    public Outcome Outcome { get; }

    /// <summary>The predictions behind the main map: at any sites, or in seasons to come.</summary>
    public FitMaps? Surface { get; }

    /// <summary>The column that names the sites of the surface.</summary>
    public string? NameColumn { get; }

    /// <summary>Whether the surface is one of areas that the reader knows by name, which can then be ranked.</summary>
    public bool NamesAreas =>
        NameColumn is not null
        && Fit.AllowsConclusions()
        && !Outcome.IsDensity
        && Surface is { IsFlat: false, Table: { Metadata.Note.PanelColumn: null } sites }
        && (sites.HasShapes || Request.Style.NameColumn is not null || (Outcome.IsRate && !sites.IsLattice));

    /// <summary>The effects of the main formula, if conclusions can be drawn.</summary>
    public EffectSet? Main { get; }

    public EffectSet? Detection { get; }

    public IReadOnlyList<Coefficient> Densities { get; } = [];

    public SeasonTotals? Seasons { get; }

    public IReadOnlyList<string> Turnover { get; } = [];

    /// <summary>The data held against studies simulated from the fit.</summary>
    public GoodnessOfFit[] Checks { get; } = [];

    /// <summary>Doubts that the fit has not raised itself, as of far-off new sites or a failed check.</summary>
    public string[] NewWarnings =>
        [
            .. Surface is { Request.Options: not PredictionOptions.None }
                ? Surface.Table.Warnings.Except(Fit.Warnings)
                : [],
            .. Checks.SelectMany(check => check.Warnings).Distinct(),
        ];

    public string[] Warnings => [.. Fit.Warnings.Concat(NewWarnings).Select(Words.Plain)];

    /// <summary>What could not be worked out, and why.</summary>
    public IReadOnlyList<string> Gaps => gaps;

    /// <summary>
    /// A fit that cannot do one thing still deserves the rest of its report. But a fault in what the author asked for
    /// is the author's to mend, and not the reader's to find.
    /// </summary>
    /// <param name="what">To start a sentence.</param>
    public T? Attempt<T>(string what, Func<T> make)
        where T : class
    {
        work.CheckCancelled();
        bool wasAsked = Request.Surface.Options != PredictionOptions.None && Surface is null && Fit.AllowsConclusions();
        try
        {
            return make();
        }
        catch (AutoModelsException error) when (!wasAsked)
        {
            gaps.Add($"{what} could not be worked out. {Words.Plain(error.Message)}");
            return null;
        }
    }
}
