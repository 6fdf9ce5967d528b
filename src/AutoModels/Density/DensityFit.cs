using AutoModels.Density.Capture.Simulation;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density;

/// <summary>A fitted density surface. Its Data is the mask.</summary>
public abstract class DensityFit : SpatialFit, ISimulator, IBootstrapper
{
    private protected DensityFit(FitResult result)
        : base(result) { }

    /// <summary>What to keep of a draw. Both likelihoods stand at their maxima, and the point is the refit's.</summary>
    private protected delegate double[] Outcome(
        DensityLikelihood original,
        object draw,
        DensityLikelihood refit,
        double[] point
    );

    /// <summary>The most that N can be, or null if it is Poisson.</summary>
    public abstract int? Ceiling { get; }

    /// <summary>
    /// The mask's area in squared coordinate units, or in square metres if those are degrees. Where each session has
    /// its own mask, it is their mean.
    /// </summary>
    public double Area => Layers(new()).MeanArea;

    int IBootstrapper.DefaultReplicates => DefaultReplicates;

    private protected PredictionOptions Understands =>
        PredictionOptions.NewData | PredictionOptions.Total | (Result.Draws is null ? 0 : PredictionOptions.Count);

    private protected abstract int DefaultReplicates { get; }

    /// <summary>Warnings that studies drawn from the fit may not stand for the data.</summary>
    private protected virtual string[] BootstrapDoubts => [];

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        DensitySimulation.Run(ToModel(), Layers(work), Label, request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) => "studies simulated from the fitted model";

    IReadOnlyList<string> IBootstrapper.Doubts(DrawRequest request, Work work) => BootstrapDoubts;

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work)
    {
        string[] reported = Array.ConvertAll(Rows, row => row.Term);
        double[] Values(DensityLikelihood original, object draw, DensityLikelihood refit, double[] point)
        {
            // A replicate has its own N, so what it tells of this study's is how far the true number unseen is from its
            // estimate.
            double Unseen(int session)
            {
                int truth = ((CaptureHistory)draw).TrueN![session] - refit.Seen[session];
                double ratio = truth / Math.Max(refit.Unseen(session), 1e-300);
                return Math.Min(original.Unseen(session) * ratio, Ceiling - original.Seen[session] ?? double.MaxValue);
            }

            var abundance = new Abundance(original);
            double[] natural = refit.ToNatural(point);
            double[] values = [.. natural, .. abundance.Values(natural, Census.Of(refit), Unseen)];
            string[] names = [.. refit.Names, .. abundance.Names];

            // By name, since a fit that the release saved has fewer rows.
            int terms = refit.Population.Size;
            return [.. values[..terms], .. reported[terms..].Select(name => values[Array.IndexOf(names, name, terms)])];
        }

        return Refits(request, Values, work);
    }

    /// <summary>A result's estimates on a likelihood's working scale.</summary>
    internal static double[] PointOf(DensityLikelihood likelihood, FitResult result)
    {
        Coefficient[] rows = result.Rows();
        return likelihood.ToWorking(
            Array.ConvertAll(rows, row => row.Term),
            Array.ConvertAll(rows, row => row.Estimate)
        );
    }

    internal Layers Layers(Work work) => new(Design, Data, StrataOf(Design.Formula), work);

    /// <summary>The row of a session's E(N), which is the plain one where the sessions do not differ.</summary>
    internal Coefficient ExpectedIn(Strata strata, int session) =>
        Parameters.First(row =>
            row.Term
            == (strata.SessionsDiffer ? strata.Named(ParameterName.ExpectedN, session) : ParameterName.ExpectedN)
        );

    internal DensityLikelihood Likelihood(Work work) => Likelihood(Population.Of(Layers(work), work));

    /// <summary>The covariance of the estimate, on the working scale.</summary>
    internal virtual SquareMatrix? CovarianceAt(DensityLikelihood likelihood, double[] point, Work work) =>
        DensityMaximum.CovarianceAt(likelihood, point, work);

    internal override string Instead(Type capability) =>
        "To judge a density model, use Test-GoodnessOfFit, rank fits with Compare-SpatialFit, "
        + "or refit studies drawn from it by Invoke-ModelSimulation.";

    /// <summary>The likelihood of data drawn from this fit, or null if they could not be fitted.</summary>
    internal abstract DensityLikelihood? LikelihoodOf(object draw, DensityLikelihood original, Population population);

    /// <summary>The model that the estimates describe.</summary>
    internal DensityModelState ToModel() =>
        new(Design.Formula.Text, Data, Coefficients.Estimates(), Ceiling, ToTrapping(), StrataOf(Design.Formula).Parts);

    private protected sealed override Design DesignOf(Formula formula) =>
        Surface.Layers.DesignOf(formula, Data, StrataOf(formula));

    private protected virtual Strata StrataOf(Formula formula) => Strata.None;

    private protected virtual TrappingPlan? ToTrapping() => null;

    private protected abstract DensityLikelihood Likelihood(Population population);

    /// <summary>Fits studies drawn from this fit. One that cannot be fitted gives null.</summary>
    private protected double[]?[] Refits(DrawRequest request, Outcome outcome, Work work)
    {
        request.RefuseSampler(DensitySimulation.Subject);
        RequireConverged();
        DensityLikelihood original = Likelihood(work);
        double[] estimate = PointOf(original, Result);
        double[] reaches = original.Reaches();
        SquareMatrix? covariance = DensityMaximum.CovarianceAt(original, estimate, work);
        original.Evaluate(estimate, [], work);
        var simulation = new DensitySimulation(ToModel(), original.Population.Layers);
        double[]? Replicate(int number, Population population)
        {
            object draw = simulation.Draw(request.Seed, number, work.Inner());
            return
                LikelihoodOf(draw, original, population) is { } refit
                && DensityMaximum.Refit(refit, estimate, covariance, reaches, work.Inner()) is { } point
                ? outcome(original, draw, refit, point)
                : null;
        }

        return Bootstrap.Replicates(request, original.Population.Copy, Replicate, work);
    }
}
