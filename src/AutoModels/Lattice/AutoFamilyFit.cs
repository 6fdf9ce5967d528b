using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>
/// A fitted auto-model of counts or measurements. A family gives its model, its conditional variance and its refit.
/// </summary>
public abstract class AutoFamilyFit
    : LatticeFit,
        IPredictor,
        ISimulator,
        IBootstrapper,
        ISimulatedResiduals,
        ICrossValidator
{
    private const int HeldOutDraws = 200;
    private AutoModel? fitted;

    private protected AutoFamilyFit(FitResult result, NeighbourhoodWeight weights)
        : base(result, weights) { }

    PredictionOptions IPredictor.Understands => AutoModel.Understands;

    string IPredictor.PredictionMeaning =>
        IsContinuous ? "Mean, given the neighbours" : "Expected count, given the neighbours";

    bool ICrossValidator.LeavesOneOut => false;

    /// <summary>The model at the estimates. Its validity has not been checked.</summary>
    private protected AutoModel Fitted => fitted ??= ModelAt(Estimates);

    private ConditionalResiduals Residuals => new(this, Fitted.ConditionalMeans, ConditionalVariance);

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        if (request.Options == PredictionOptions.None)
        {
            double[] response = Design.Response();
            return Predictions.Table(Data, Fitted.ConditionalMeans(response, Coefficients.Estimates()), response);
        }

        return ToDrawFrom().Predict(request, work);
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        ToDrawFrom().Simulate(request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) => DescribeDraws(request);

    IReadOnlyList<string> IBootstrapper.Doubts(DrawRequest request, Work work) =>
        [
            .. Fitted is AutoCountModel counts && !counts.ForgetsItsStart(request)
                ? counts.Approximations(request)
                : [],
            .. Resemblance.Doubts(Fitted, request.Sampler, request.Sweeps, "errors", work),
        ];

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        Refit(request, (_, values) => values, work);

    bool IBootstrapper.KeepsLimits(string term) => KeepsLimits(term);

    double[] ISimulatedResiduals.Residuals(Work work) => Residuals.Observed();

    IReadOnlyList<double[]?> ISimulatedResiduals.ReplicateResiduals(
        DrawRequest request,
        Func<double[], double[]> statistics,
        Work work
    ) => Refit(request, Residuals.Keeping(statistics), work);

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        LatticeCrossValidation.Run(this, request, ModelOf, HeldOutDraws, work);

    /// <summary>The model with these coefficients and then parameters.</summary>
    private protected abstract AutoModel ModelAt(double[] values);

    private protected abstract string DescribeDraws(DrawRequest request);

    private protected virtual bool KeepsLimits(string term) => false;

    /// <summary>A site's variance given its neighbours, up to a constant.</summary>
    private protected abstract double ConditionalVariance(double mean, int site);

    /// <summary>
    /// A function that threads may share, from a map to its coefficients and then parameters, or to null if the fit
    /// fails.
    /// </summary>
    private protected abstract Func<double[], double[]?> Refitter(LatticeProblem problem, Work work);

    private AutoModel ToDrawFrom()
    {
        RequireValid();
        RequireConverged();
        return Fitted;
    }

    private AutoModel ModelOf(Design hidden, Work work)
    {
        LatticeProblem problem = Problem(hidden, work);
        return ModelAt(Refitter(problem, work)(problem.Response) ?? throw HeldOut.NotConverged()).On(hidden.Data, work);
    }

    // A site that lacks a covariate cannot be drawn, so it stays as observed. Refits use the sites that the fit used.
    private double[]?[] Refit(DrawRequest request, Func<double[], double[], double[]> keep, Work work)
    {
        RequireConverged();
        LatticeProblem problem = Problem(Design, work);
        double[] held = [.. problem.Response.Select((value, site) => Design.IsComplete(site) ? double.NaN : value)];
        Func<double[], double[]?> refit = Refitter(problem, work.Inner());
        return Bootstrap.Replicates(
            request,
            Fitted.Samplers(request, held, work),
            (number, sampler) =>
            {
                double[] map = new double[held.Length];
                sampler.Draw(number, map);
                return refit(map) is { } values ? keep(map, values) : null;
            },
            work
        );
    }
}
