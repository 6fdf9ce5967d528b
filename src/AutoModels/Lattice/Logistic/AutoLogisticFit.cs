using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Logistic.Seasons;
using AutoModels.Lattice.Logistic.Seasons.Forecasts;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

internal sealed record AutoLogisticState(NeighbourhoodWeight Weights, Parameterisation Parameterisation, bool Firth)
{
    /// <summary>How maximum likelihood or Bayes drew its maps.</summary>
    public SamplerChoice Sampler { get; init; } = new();

    /// <summary>With missing responses filled in: the mean of each site's conditional probability.</summary>
    public double[]? Probabilities { get; init; }

    /// <summary>For a map that changes. The fit's table then has the formula's lags as columns.</summary>
    public SeasonColumns? Seasons { get; init; }

    public bool RunsAway { get; init; }
}

/// <summary>A fitted autologistic model.</summary>
public sealed class AutoLogisticFit
    : LatticeFit,
        IPredictor,
        ISimulator,
        IBootstrapper,
        ICrossValidator,
        ISimulatedResiduals,
        ICentresNeighbours,
        IMayRunAway,
        IHiddenMap,
        IHasSeasons
{
    private SeasonPanel? panel;

    internal AutoLogisticFit(FitResult result, AutoLogisticState state)
        : base(result, state.Weights) => State = state;

    public Parameterisation Parameterisation => State.Parameterisation;

    /// <summary>Whether the estimates or their bootstrap rest on Gibbs draws in place of perfect ones.</summary>
    public bool IsApproximate =>
        State.Sampler.GibbsSweeps is not null || Result.Bootstrap?.Request.Sampler == Sampler.Gibbs;

    /// <summary>Whether the maps that the fit describes are far fuller or emptier than the data.</summary>
    public bool RunsAway => State.RunsAway;

    /// <summary>The column of seasons, or null if the fit is to one map.</summary>
    public string? TimeColumn => State.Seasons?.Time;

    PredictionOptions IPredictor.Understands =>
        AutoModel.Understands | (Panel is null ? 0 : PredictionOptions.Ahead | PredictionOptions.Total);

    string IPredictor.PredictionMeaning =>
        Panel is not null ? "Probability of presence"
        : State.Probabilities is null ? "Probability of presence, given the neighbours"
        : Result.Draws is null ? "Probability of presence, given the survey"
        : "Posterior probability of presence";

    int IBootstrapper.DefaultReplicates =>
        FillsMissing ? HiddenRefits.DefaultReplicates
        : Method == nameof(AutoLogisticMethod.MaximumLikelihood) ? 500
        : 2000;

    bool ICrossValidator.LeavesOneOut => false;

    OwnFolds? ICrossValidator.OwnFolds =>
        Panel is null ? null : new(Panel.Calendar.SeasonOfRow, $"each {TimeColumn} from those before it");

    double? ICentresNeighbours.NeighbourCentre => Parameterisation.FixedCentre();

    internal AutoLogisticState State { get; }

    internal override bool ModelsPresence => true;

    private protected override bool FillsMissing => State.Probabilities is not null;

    private protected override bool[]? IsGiven => Panel?.IsStart;

    private SeasonPanel? Panel =>
        State.Seasons is null
            ? null
            : panel ??= new(Formulas.Formula.Parse(Formula), Data, State.Seasons, Parameterisation);

    IReadOnlyList<string> IHasSeasons.Turnover(Work work) =>
        Panel is null ? [] : [.. Turnover.Rates(this).Select(rate => rate.Text), .. Turnover.Effects(this)];

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        if (request.Ahead is not null || request.Total)
        {
            return Forecast.Of(this, ToDrawFrom(), request, work);
        }

        if (request.Options != PredictionOptions.None)
        {
            return ToDrawFrom().Predict(request, work);
        }

        double[] response = Design.Response();
        if (State.Probabilities is { } posterior)
        {
            return Predictions.Table(Data, posterior, response, Predictions.Surveyed(response));
        }

        double[] means = ToModel().ConditionalMeans(response, Coefficients.Estimates());
        return Panel is null
            ? Predictions.Table(Data, means, response)
            : SeasonalFitter.Predicted(Panel, means, response);
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        ToDrawFrom().Simulate(request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) =>
        $"{SamplerChoice.Of(request).Describe()} from the fitted model";

    IReadOnlyList<string> IBootstrapper.Doubts(DrawRequest request, Work work) =>
        Resemblance.Doubts(ToModel(), request.Sampler, request.Sweeps, "errors", work);

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        FillsMissing
            ? SurveyRefits.Replicates(this, request, work)
            : AutoLogisticBootstrap.Replicates(this, request, (_, values) => values, work);

    bool IBootstrapper.KeepsLimits(string term) => FillsMissing && Neighbourhood.Set.Names.Contains(term);

    HiddenMap? IHiddenMap.HiddenMap(Work work) =>
        State.Probabilities is { } probabilities ? SurveyRefits.Map(this, probabilities, work) : null;

    double[] ISimulatedResiduals.Residuals(Work work) => ByPseudoLikelihood(work).Residuals().Observed();

    IReadOnlyList<double[]?> ISimulatedResiduals.ReplicateResiduals(
        DrawRequest request,
        Func<double[], double[]> statistics,
        Work work
    )
    {
        AutoLogisticFit fit = ByPseudoLikelihood(work);
        return AutoLogisticBootstrap.Replicates(fit, request, fit.Residuals().Keeping(statistics), work);
    }

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        Panel is not null ? SeasonalFitter.CrossValidate(this, Panel, request.Seed, ModelOf, work)
        : State.Probabilities is null
            ? LatticeCrossValidation.Run(this, request, (hidden, inner) => ModelOf(hidden, null, inner), null, work)
        : SurveyRefits.CrossValidate(this, request, work);

    /// <summary>The model at the estimates. That of a Bayesian fit draws its coefficients from the posterior.</summary>
    internal AutoLogisticModel ToModel() =>
        new(
            new(Formula, Family.Logistic, Parameterisation, Neighbourhood, Coefficients.Estimates())
            {
                Posterior = Result.Draws,
                Seasons = State.Seasons,
            },
            Design
        );

    /// <summary>The same estimates, as those of a map that changes over these seasons.</summary>
    internal AutoLogisticFit Over(SeasonColumns? seasons) => new(Result, State with { Seasons = seasons });

    private protected override Design DesignOf(Formula formula) =>
        IsGiven is { } isGiven ? Design.Among(formula, Data, row => !isGiven[row]) : base.DesignOf(formula);

    // Short chains have had their warning, but estimates that ran off to infinity describe nothing.
    private AutoLogisticModel ToDrawFrom()
    {
        RequireValid();
        if (Result.Draws is null)
        {
            RequireConverged();
        }

        return ToModel();
    }

    private AutoLogisticModel ModelOf(Design hidden, bool[]? isGiven, Work work)
    {
        LatticeProblem problem = Problem(hidden, work, isGiven);
        PseudoEstimate estimate = AutoLogisticPseudoLikelihood.Estimate(problem, Parameterisation, State.Firth, work);
        double[] coefficients = problem.Basis.ToOriginal(estimate.Working);
        AutoModelState state = new(Formula, Family.Logistic, Parameterisation, problem.Weights, coefficients);
        return estimate.Outcome == GlmOutcome.Converged
            ? new(state with { Seasons = State.Seasons }, hidden)
            : throw HeldOut.NotConverged(
                SolverFailure.Describe(
                    estimate.Outcome,
                    estimate.Regression.Solver,
                    problem.Basis,
                    problem.Names,
                    "Add -Firth, or remove the term."
                )
            );
    }

    // Residuals are tested at this estimate whatever the fit's method, because hundreds of refits by the others would
    // take hours.
    private AutoLogisticFit ByPseudoLikelihood(Work work) =>
        Method == nameof(AutoLogisticMethod.PseudoLikelihood)
            ? this
            : AutoLogisticPseudoLikelihood
                .Fit(Problem(Design, work), false, null, work, Parameterisation)
                .Over(State.Seasons);

    private ConditionalResiduals Residuals() =>
        new(this, ToModel().ConditionalMeans, (mean, _) => Family.Logistic.Variance(mean, 1));
}
