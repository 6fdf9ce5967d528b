using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Responses;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Glm.Counts;
using AutoModels.Glm.Prediction;

namespace AutoModels.Lattice;

/// <summary>A fitted generalised linear model, in which sites are independent.</summary>
public sealed class GlmFit : SpatialFit, IPredictor, ISimulator, IBootstrapper, ICrossValidator, IRegressionResiduals
{
    internal GlmFit(FitResult result, GlmState state)
        : base(result) => State = state;

    public Family Family => State.Family;

    public Link Link => State.Link;

    /// <summary>Whether only the counts above 0 were fitted.</summary>
    public bool ZeroTruncated => State.ZeroTruncated;

    PredictionOptions IPredictor.Understands => PredictionOptions.NewData;

    string IPredictor.PredictionMeaning =>
        ModelsPresence ? "Probability of presence"
        : Family == Family.Normal || (Family.IsBinomial() && State.Trials is null) ? "Fitted mean"
        : ZeroTruncated ? "Mean count where present"
        : "Expected count";

    bool ICrossValidator.LeavesOneOut => false;

    internal GlmState State { get; }

    internal override bool IsContinuous => Family == Family.Normal;

    internal override bool ModelsPresence =>
        Family.IsBinomial() && State.Trials is null && Presences.AreAll(Design.Response());

    internal override Link CoefficientLink => Link;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work) =>
        GlmPrediction.Table(this, request.NewData is null ? Design : Design.On(request.NewData), work);

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        GlmSimulation.DataSets(this, request);

    string IBootstrapper.DescribeDraws(DrawRequest request) => "independent draws from the fitted model";

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        GlmSimulation.Refits(this, request, work);

    // A replicate's θ may be infinite, which no percentile of the others can stand for.
    bool IBootstrapper.KeepsLimits(string term) => Family == Family.NegativeBinomial && term == ThetaProfile.Name;

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work)
    {
        double[] Predict(Design design, Work inner) =>
            GlmFitter.Fit(design, State, inner, State.Sampling?.Request(request.Seed)) is { Converged: true } refit
                ? GlmPrediction.Means(refit, design, inner)
                : throw HeldOut.NotConverged();
        HeldOutPredictions held = HeldOut.ByRefitting(this, request, Predict, work);
        return held with { Observed = State.Scored(held.Observed) };
    }

    RegressionResiduals IRegressionResiduals.Residuals() => GlmPrediction.Residuals(this);

    internal override double[] Observations()
    {
        var sites = new GlmSites(Design, State);
        var point = GlmPoint.Of(this, Estimates);
        double[] response = State.Scored(Design.Response());
        return sites.Each(row =>
            double.IsNaN(sites.Mean(point, row)) || sites.Trials(row) == 0 ? double.NaN : response[row]
        );
    }

    private protected override Design DesignOf(Formula formula) => GlmState.DesignOf(formula, Data, ZeroTruncated);
}
