using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Responses;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Glmm;
using AutoModels.Glmm.Bayes;
using AutoModels.Glmm.Laplace;
using AutoModels.Glmm.Prediction;
using AutoModels.Neighbourhoods;

namespace AutoModels.Geostatistics.Glmm;

/// <param name="ErrorAxes">
/// Directions whose outer products add up to the covariance, or null if the fit did not converge.
/// </param>
internal sealed record LaplaceMaximum(GlmmPoint Point, GlmmPoint[]? ErrorAxes);

/// <summary>One posterior draw, with the linear predictor and the spatial effect at each site.</summary>
internal sealed record EffectDraw(GlmmPoint Point, float[] Predictor, float[] Spatial);

/// <summary>How the chains were asked for, and evenly spaced draws from them.</summary>
internal sealed record PosteriorSample(SamplingPlan Plan, EffectDraw[] Draws);

/// <summary>A Laplace fit has the maximum, and a Bayesian fit the sample.</summary>
internal sealed record SpatialGlmmState(GlmmModel Model, LaplaceMaximum? Maximum, PosteriorSample? Sample);

/// <summary>A fitted generalised linear mixed model with independent or spatial random effects.</summary>
public sealed class SpatialGlmmFit : SpatialFit, IPredictor, ISimulator, IBootstrapper, ICrossValidator
{
    internal SpatialGlmmFit(FitResult result, SpatialGlmmState state)
        : base(result) => State = state;

    public Family Family => State.Model.Response.Family;

    public GlmmEffect[] Effect =>
        State.Model switch
        {
            { Weights: not null } => [GlmmEffect.Bym],
            { Field: null } => [GlmmEffect.Independent],
            { Independent: true } => [GlmmEffect.Independent, GlmmEffect.Field],
            _ => [GlmmEffect.Field],
        };

    /// <summary>The weights of a BYM model.</summary>
    public NeighbourhoodWeight? Neighbourhood => State.Model.Weights;

    PredictionOptions IPredictor.Understands =>
        PredictionOptions.NewData | PredictionOptions.Threshold | (State.Sample is null ? 0 : PredictionOptions.Count);

    string IPredictor.PredictionMeaning =>
        Family.IsBinomial() ? "Probability"
        : Design.Offset is null ? "Expected count"
        : PredictsRelativeRisk ? "Relative risk"
        : "Rate";

    int IBootstrapper.DefaultReplicates => 500;

    bool ICrossValidator.LeavesOneOut => false;

    internal SpatialGlmmState State { get; }

    internal override Link CoefficientLink => State.Model.Response.Link;

    internal override NeighbourhoodWeight? Weights => Neighbourhood;

    /// <summary>
    /// Whether the offset can be an expected count. One of population or area gives a rate, for which 1 means nothing.
    /// </summary>
    internal bool PredictsRelativeRisk
    {
        get
        {
            if (Family != Family.Poisson || Design.Offset is not { } offset)
            {
                return false;
            }

            (double Count, double Offset)[] sites =
            [
                .. Observations().Zip(offset).Where(site => !double.IsNaN(site.First + site.Second)),
            ];
            return sites.Sum(site => site.Count) / sites.Sum(site => Math.Exp(site.Offset)) is > 0.1 and < 10;
        }
    }

    SpatialData IPredictor.Predict(PredictionRequest request, Work work) => GlmmPrediction.Table(this, request, work);

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        GlmmSimulation.DataSets(this, request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) =>
        "draws of new effects and responses from the fitted model";

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        GlmmSimulation.Refits(this, request, work);

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work)
    {
        double[] Predict(Design design, Work inner)
        {
            var problem = new GlmmProblem(design, State.Model, inner);
            SpatialGlmmFit? sampled = State.Sample is { } sample
                ? GlmmBayes.Fit(problem, sample.Plan.Request(request.Seed), inner)
                : null;
            SpatialGlmmState state = sampled is { Converged: false }
                ? throw HeldOut.NotConverged("The chains did not converge. Fit with more -Iterations.")
                : sampled?.State ?? GlmmLaplace.StateOf(problem, inner);
            return GlmmPrediction.FittedCounts(problem, state, request.Seed, inner);
        }

        return HeldOut.ByRefitting(this, request, Predict, work);
    }

    /// <summary>The fit's data again, for what is derived from the estimates.</summary>
    internal GlmmProblem Problem(Work work) =>
        State is { Maximum.ErrorAxes: null, Sample: null }
            ? throw Errors.NoResult(
                "NotConverged",
                "This fit did not converge, so nothing can be drawn or predicted from it. See its warnings."
            )
            : new(Design, State.Model, work);

    internal override double[] Observations()
    {
        double[]? trials = State.Model.Response.TrialsOf(Data);
        double[]? shares = State.Model.Response.SharesOf(Data);
        return
        [
            .. base.Observations()
                .Select(
                    (value, row) => (trials?[row] ?? 1) > 0 && !double.IsNaN(shares?[row] ?? 0) ? value : double.NaN
                ),
        ];
    }
}
