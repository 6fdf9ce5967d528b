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
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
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
}

/// <summary>A fitted autologistic model.</summary>
public sealed class AutoLogisticFit
    : LatticeFit,
        IPredictor,
        ISimulator,
        IBootstrapper,
        ICrossValidator,
        ISimulatedResiduals,
        ICentresNeighbours
{
    internal AutoLogisticFit(FitResult result, AutoLogisticState state)
        : base(result, state.Weights) => State = state;

    public Parameterisation Parameterisation => State.Parameterisation;

    /// <summary>Whether the estimates or their bootstrap rest on Gibbs draws in place of perfect ones.</summary>
    public bool IsApproximate =>
        State.Sampler.GibbsSweeps is not null || Result.Bootstrap?.Request.Sampler == Sampler.Gibbs;

    PredictionOptions IPredictor.Understands => AutoModel.Understands;

    string IPredictor.PredictionMeaning =>
        State.Probabilities is null ? "Probability of presence, given the neighbours"
        : Result.Draws is null ? "Probability of presence, given the survey"
        : "Posterior probability of presence";

    int IBootstrapper.DefaultReplicates => Method == nameof(AutoLogisticMethod.MaximumLikelihood) ? 500 : 2000;

    bool ICrossValidator.LeavesOneOut => false;

    double? ICentresNeighbours.NeighbourCentre => Parameterisation.FixedCentre();

    internal AutoLogisticState State { get; }

    internal override bool ModelsPresence => true;

    private protected override bool FillsMissing => State.Probabilities is not null;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        if (request.Options != PredictionOptions.None)
        {
            return ToDrawFrom().Predict(request, work);
        }

        double[] response = Design.Response();
        if (State.Probabilities is { } posterior)
        {
            return Predictions.Table(Data, posterior, response, Predictions.Surveyed(response));
        }

        return Predictions.Table(Data, ToModel().ConditionalMeans(response, Coefficients.Estimates()), response);
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        ToDrawFrom().Simulate(request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) =>
        $"{SamplerChoice.Of(request.Sampler, request.Sweeps).Describe()} from the fitted model";

    IReadOnlyList<string> IBootstrapper.Doubts(DrawRequest request, Work work) =>
        Resemblance.Doubts(ToModel(), request.Sampler, request.Sweeps, "errors", work);

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        AutoLogisticBootstrap.Replicates(this, request, (_, values) => values, work);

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
        State.Probabilities is null
            ? LatticeCrossValidation.Run(this, request, ModelOf, null, work)
            : throw Errors.NotForThisModel(
                "A Bayesian fit to a partial survey cannot be cross-validated. "
                    + "Cross-validate the same model from Invoke-GibbsMple."
            );

    /// <summary>The model at the estimates. That of a Bayesian fit draws its coefficients from the posterior.</summary>
    internal AutoLogisticModel ToModel() =>
        new(
            new(Formula, Family.Logistic, Parameterisation, Neighbourhood, Coefficients.Estimates())
            {
                Posterior = Result.Draws,
            },
            Design
        );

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

    private AutoLogisticModel ModelOf(Design hidden, Work work)
    {
        LatticeProblem problem = Problem(hidden, work);
        PseudoEstimate estimate = AutoLogisticPseudoLikelihood.Estimate(problem, Parameterisation, State.Firth, work);
        return estimate.Outcome == GlmOutcome.Converged
            ? new(hidden, problem.Weights, Parameterisation, problem.Basis.ToOriginal(estimate.Working))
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
            : AutoLogisticPseudoLikelihood.Fit(Problem(Design, work), false, null, work, Parameterisation);

    private ConditionalResiduals Residuals() =>
        new(this, ToModel().ConditionalMeans, (mean, _) => Family.Logistic.Variance(mean, 1));
}
