using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.Survey.Imputation;

namespace AutoModels.Survey;

/// <param name="Probabilities">Each site's conditional probability, averaged over the iterations.</param>
/// <param name="HasEstimate">
/// False when the method gave no finite answer, so that nothing can be built on the fit.
/// </param>
internal sealed record SurveyState(
    NeighbourhoodWeight Weights,
    SurveySettings Settings,
    double[] Probabilities,
    DrawTable? Trace,
    int FailedIterations,
    KeptMap[] Maps,
    bool HasEstimate
);

/// <summary>An autologistic model fitted to a partly surveyed grid.</summary>
public sealed class SurveyFit : LatticeFit, IPredictor, ISimulator, IBootstrapper, ICrossValidator, IHasTrace
{
    private SpatialData[]? maps;

    internal SurveyFit(FitResult result, SurveyState state)
        : base(result, state.Weights) => State = state;

    /// <summary>Iterations after burn-in that separated or ran away, and so entered no average.</summary>
    public int FailedIterations => State.FailedIterations;

    /// <summary>The maps that -KeepMap asked for, chain after chain, with the response filled in.</summary>
    public SpatialData[] Maps => maps ??= Array.ConvertAll(State.Maps, MapTable);

    PredictionOptions IPredictor.Understands => AutoModel.Understands;

    string IPredictor.PredictionMeaning => "Probability of presence";

    int IBootstrapper.DefaultReplicates => SurveyBootstrap.DefaultReplicates;

    bool ICrossValidator.LeavesOneOut => false;

    DrawTable? IHasTrace.Trace => State.Trace;

    internal SurveyState State { get; }

    internal override bool ModelsPresence => true;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work) =>
        request.Options == PredictionOptions.None
            ? Predictions.Table(Data, State.Probabilities, Design.Response(), SurveyedColumn())
            : FittedModel("predict at new sites").Predict(request, work);

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        FittedModel("be simulated").Simulate(request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) => SurveyBootstrap.Describe(request);

    IReadOnlyList<string> IBootstrapper.Doubts(DrawRequest request, Work work) =>
        SurveyDoubts.OfBootstrap(Design.Response(), State.Settings.Method);

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        SurveyBootstrap.Replicate(this, request, work);

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work)
    {
        Design.RequireComplete("Cross-validation");
        var estimator = new SurveyEstimator(Neighbourhood.Set, State.Settings);
        double[] Predict(Design hidden, Work inner)
        {
            SurveyEstimate estimate = estimator.Estimate(PartialSurvey.Of(hidden, inner), request.Seed, inner);
            return estimate.Failure is { } failure ? throw HeldOut.NotConverged(failure) : estimate.Probabilities;
        }

        return HeldOut.ByRefitting(this, request, Predict, work);
    }

    internal override string Instead(Type capability) =>
        "Judge it with Invoke-CrossValidation, or against a census with Measure-MapAgreement.";

    /// <param name="purpose">What needs the estimate, to follow "cannot": "be bootstrapped".</param>
    internal void RequireEstimate(string purpose)
    {
        if (!State.HasEstimate)
        {
            throw Errors.NoResult(
                "NotConverged",
                $"This fit did not converge, so it cannot {purpose}. Its Warnings say why, and what to do."
            );
        }
    }

    private AutoLogisticModel FittedModel(string purpose)
    {
        RequireValid();
        RequireEstimate(purpose);
        return new(Design, Neighbourhood, Parameterisation.Traditional, Coefficients.Estimates());
    }

    private Column SurveyedColumn() => Predictions.Surveyed(Design.Response());

    private SpatialData MapTable(KeptMap kept)
    {
        double[] map = Array.ConvertAll(Design.Response(), value => double.IsNaN(value) ? 0 : value);
        Array.ForEach(kept.Occupied, site => map[site] = 1);
        SpatialData table = Design.Formula.Response is ColumnReference response
            ? Data.WithColumns(Data.Column(response.Name) with { Numbers = map }).WithResults([SurveyedColumn()])
            : Data.WithResults([SurveyedColumn(), Column.OfNumbers("Presence", map)]);
        return table.AsDraw($"chain {kept.Chain}, iteration {kept.Iteration}", Seed!.Value);
    }
}
