using AutoModels.Density.Capture;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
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

    /// <summary>The mask's area, in squared coordinate units.</summary>
    public double Area => new Habitat(Data).Area;

    int IBootstrapper.DefaultReplicates => DefaultReplicates;

    private protected PredictionOptions Understands =>
        PredictionOptions.NewData | PredictionOptions.Total | (Result.Draws is null ? 0 : PredictionOptions.Count);

    private protected abstract int DefaultReplicates { get; }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        DensitySimulation.Run(ToModel(), request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) => "studies simulated from the fitted model";

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        Refits(
            request,
            (original, draw, refit, point) =>
            {
                // A replicate has its own N, so what it tells of this study's is how far the true number unseen is from
                // its estimate.
                double Unseen(int session) =>
                    Math.Min(
                        original.Unseen(session)
                            * (((CaptureHistory)draw).TrueN![session] - refit.Seen[session])
                            / Math.Max(refit.Unseen(session), double.Epsilon),
                        Ceiling - original.Seen[session] ?? double.MaxValue
                    );
                return [.. refit.ToNatural(point), .. Abundance.Values(original, refit.Surface.Expected, Unseen)];
            },
            work
        );

    internal DensityLikelihood Likelihood(Work work) => Likelihood(new DensitySurface(new(Design), work));

    internal override string Instead(Type capability) =>
        "To judge a density model, rank fits with Compare-SpatialFit, "
        + "or refit studies drawn from it by Invoke-ModelSimulation.";

    private protected abstract DensityLikelihood Likelihood(DensitySurface surface);

    /// <summary>The likelihood of data drawn from this fit, or null if they could not be fitted.</summary>
    private protected abstract DensityLikelihood? LikelihoodOf(object draw, DensitySurface surface);

    /// <summary>The model that the estimates describe.</summary>
    private protected abstract DensityModelState ToModel();

    private protected DensityModelState ToModel(TrappingPlan? trapping) =>
        new(Formula, Data, Coefficients.Estimates(), Ceiling, trapping);

    /// <summary>Fits studies drawn from this fit. One that cannot be fitted gives null.</summary>
    private protected double[]?[] Refits(DrawRequest request, Outcome outcome, Work work)
    {
        request.RefuseSampler(DensitySimulation.Subject);
        RequireConverged();
        DensityLikelihood original = Likelihood(work);
        double[] estimate = original.ToWorking(Estimates);
        SquareMatrix? covariance = DensityMaximum.Covariance(original, estimate, work);
        original.Evaluate(estimate, [], work);
        var simulation = new DensitySimulation(ToModel(), original.Surface.Quadrature);
        return Bootstrap.Replicates(
            request,
            original.Surface.Copy,
            (number, surface) =>
            {
                object draw = simulation.Draw(request.Seed, number, work.Inner());
                return
                    LikelihoodOf(draw, surface) is { } refit
                    && DensityMaximum.Refit(refit, estimate, covariance, work.Inner()) is { } point
                    ? outcome(original, draw, refit, point)
                    : null;
            },
            work
        );
    }
}
