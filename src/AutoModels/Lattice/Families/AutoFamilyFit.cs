using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>A fitted auto-model of counts or measurements. A family gives its model, its conditional moments and its refit.</summary>
public abstract class AutoFamilyFit : LatticeFit, IPredictor, ISimulator, IBootstrapper, ISimulatedResiduals, ICrossValidator
{
    private const int HeldOutDraws = 200;
    private AutoModel? fitted;

    private protected AutoFamilyFit(FitResult result, NeighbourhoodWeight weights)
        : base(result, weights)
    {
    }

    PredictionOptions IPredictor.Understands => AutoModel.Understands;

    string IPredictor.PredictionMeaning => IsContinuous ? "Mean, given the neighbours" : "Expected count, given the neighbours";

    bool ICrossValidator.LeavesOneOut => false;

    /// <summary>The model at the estimates. Its validity has not been checked.</summary>
    private protected AutoModel Fitted => fitted ??= ModelAt(Estimates);

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        if (request.Options == PredictionOptions.None)
        {
            double[] response = Design.Response();
            return Predictions.Table(Data, ConditionalMeans(response, Coefficients.Estimates()), response);
        }

        return ToDrawFrom().Predict(request, work);
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) => ToDrawFrom().Simulate(request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) => DescribeDraws(request);

    IReadOnlyList<string> IBootstrapper.Doubts(DrawRequest request, Work work) =>
    [
        .. Fitted is AutoCountModel counts && !counts.ForgetsItsStart(request) ? counts.Approximations(request) : [],
        .. Resemblance.Doubts(Fitted, request.Sampler, request.Sweeps, "errors", work),
    ];

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) => Refit(request, (_, values) => values, work);

    double[] ISimulatedResiduals.Residuals(Work work) => Residuals(Design.Response(), Coefficients.Estimates(), Observations());

    IReadOnlyList<double[]?> ISimulatedResiduals.ReplicateResiduals(DrawRequest request, Func<double[], double[]> statistics, Work work)
    {
        (double[] observed, double[] estimates) = (Observations(), Coefficients.Estimates());
        return Refit(request, (map, values) => [.. statistics(Residuals(map, values[..estimates.Length], observed)), .. values.Zip(estimates, (to, from) => to - from)], work);
    }

    // A block's neighbours lose their autocovariates with it, so each refit is by pseudo-likelihood on the sites that keep theirs.
    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work)
    {
        RequireValid();
        Design.RequireComplete("Cross-validation");
        HeldOutPredictions predictions = HeldOut.ByRefitting(this, request, (design, inner) =>
        {
            LatticeProblem problem = Problem(design, inner);
            double[] values = Refitter(problem, inner)(problem.Response) ?? throw Errors.NoResult("NotConverged", "The fit did not converge.");
            return SimulatedMeans.Of(ModelAt(values).On(design.Data, inner), new() { Seed = request.Seed, Count = HeldOutDraws }, inner).Numbers(ColumnName.Prediction);
        }, work);
        return LogLikelihood is null ? predictions
            : predictions with { Warnings = [.. predictions.Warnings ?? [], "Each fold was fitted by pseudo-likelihood, because maximum likelihood needs the whole map."] };
    }

    /// <summary>The model with these coefficients and then parameters.</summary>
    private protected abstract AutoModel ModelAt(double[] values);

    private protected abstract string DescribeDraws(DrawRequest request);

    /// <summary>Each site's mean given its neighbours in the map.</summary>
    private protected abstract double[] ConditionalMeans(double[] map, double[] coefficients);

    /// <summary>A site's variance given its neighbours, up to a constant.</summary>
    private protected abstract double ConditionalVariance(double mean, int site);

    /// <summary>A function that threads may share, from a map to its coefficients and then parameters, or to null if the fit fails.</summary>
    private protected abstract Func<double[], double[]?> Refitter(LatticeProblem problem, Work work);

    private AutoModel ToDrawFrom()
    {
        RequireValid();
        RequireConverged();
        return Fitted;
    }

    // The weights and response have passed their guards, and unequal variances may balance weights that are not symmetric.
    private LatticeProblem Problem(Design design, Work work) =>
        new(design, new() { Neighbourhood = Neighbourhood, Missing = MissingResponses.Drop, AllowInvalidWeights = true }, (_, _) => { }, work);

    private double[] Residuals(double[] map, double[] coefficients, double[] observed) => [.. ConditionalMeans(map, coefficients).Select((mean, site) =>
        double.IsNaN(observed[site]) ? double.NaN : map[site] == mean ? 0 : (map[site] - mean) / Math.Sqrt(ConditionalVariance(mean, site)))];

    // A site that lacks a covariate cannot be drawn, so it stays as observed. Refits use the sites that the fit used.
    private double[]?[] Refit(DrawRequest request, Func<double[], double[], double[]> keep, Work work)
    {
        RequireConverged();
        LatticeProblem problem = Problem(Design, work);
        double[] held = [.. problem.Response.Select((value, site) => Design.IsComplete(site) ? double.NaN : value)];
        Func<double[], double[]?> refit = Refitter(problem, work.Inner());
        var replicates = new double[]?[request.Count];
        work.For("Refitting simulated maps", request.Count, Fitted.Samplers(request, held, work), (index, sampler) =>
        {
            double[] map = new double[held.Length];
            sampler.Draw((long)request.Skip + index, map);
            replicates[index] = refit(map) is { } values ? keep(map, values) : null;
        });
        return replicates;
    }
}
