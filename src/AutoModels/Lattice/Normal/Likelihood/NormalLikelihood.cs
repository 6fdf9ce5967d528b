using AutoModels.Fitting;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Normal.Likelihood;

/// <summary>A maximum, and the profile round it.</summary>
/// <param name="Axes">About one standard error of η in each direction.</param>
internal sealed record NormalPeak(NormalEstimate Estimate, double[][] Axes, Func<double[], Slice?> Near);

/// <summary>Maximum likelihood for the auto-normal model. Threads may share it.</summary>
internal sealed class NormalLikelihood
{
    private const double Tolerance = 1e-9;
    private readonly NormalProblem problem;
    private readonly NormalProfile profile;
    private readonly ValidRange? range;
    private readonly NodeLine? line;

    /// <param name="range">Null if there are several neighbourhoods.</param>
    public NormalLikelihood(NormalProblem problem, ValidRange? range)
    {
        this.problem = problem;
        this.range = range;
        profile = new(problem);
        line = range is null ? null : new(profile, range, problem.IsCentred);
    }

    private LatticeTerms Layout => problem.Lattice.Layout;

    private int SiteCount => problem.Lattice.Sites.Length;

    /// <summary>Climbs from a valid guess at η. Null means that the likelihood rises all the way to the edge.</summary>
    public NormalPeak? Maximise(double[] map, double[] guess, Work work)
    {
        Func<Node?, Slice?> sliceAt = profile.Of(map);
        NormalPeak? Peak(Node? top, double[][] axes, Func<double[], Node?> near) =>
            sliceAt(top) is { Fit: var fit }
                ? new(
                    new([.. fit.Coefficients, .. top!.Dependence], fit.ResidualSquares / SiteCount, false),
                    axes,
                    dependence => sliceAt(near(dependence))
                )
                : null;
        if (line is not null)
        {
            return line.Maximise(sliceAt, guess[0], work) is var (top, near) ? Peak(top, FirstAxes(), near) : null;
        }

        // A guess that was held at the edge is a poor start, since the climb away from there is slow.
        Node? Exact(double[] dependence) => profile.At(dependence, work);
        double[] start = Array.ConvertAll(guess, value => 0.99 * value);
        Summit summit = BarrierClimb.Run(point => Height(sliceAt(Exact(point))), start, FirstAxes(), Tolerance, work);
        return summit.Converged ? Peak(Exact(summit.Point), summit.Axes, Exact) : null;
    }

    /// <summary>Fills in the estimates, with errors from the observed information.</summary>
    public FitResult Report(FitResult result, NormalPeak peak, Work work)
    {
        double[] working = peak.Estimate.Working;
        double variance = peak.Estimate.Variance;
        Summit top = BarrierClimb.Run(
            point => Height(peak.Near(point)),
            working[Layout.Dependence],
            peak.Axes,
            1e-6,
            work
        );
        Slice best = peak.Near(working[Layout.Dependence])!;

        // The inverse information is the covariance for a known η, plus the movement of the estimates along the
        // profile.
        SquareMatrix covariance = SquareMatrix.Of(Layout.Size, (i, j) =>
            Math.Max(i, j) < Layout.EffectCount ? variance * best.Fit.Inverse[i, j] : 0
        );
        double logVarianceSpread = 2.0 / SiteCount;
        foreach (double[] axis in top.Axes)
        {
            LeastSquares ahead = (peak.Near(LinearCombination.Moved(top.Point, BarrierClimb.Step, axis)) ?? best).Fit;
            LeastSquares behind = (peak.Near(LinearCombination.Moved(top.Point, -BarrierClimb.Step, axis)) ?? best).Fit;
            static double Slope(double to, double from) => (to - from) / (2 * BarrierClimb.Step);
            double[] slopes = [.. ahead.Coefficients.Zip(behind.Coefficients, Slope), .. axis];
            covariance.AddOuter(1, slopes, slopes);
            logVarianceSpread += Math.Pow(Slope(Math.Log(ahead.ResidualSquares), Math.Log(behind.ResidualSquares)), 2);
        }

        covariance = problem.Lattice.Basis.ToOriginal(covariance);
        Coefficient[] rows = Coefficient.Wald(Layout.Names, problem.Lattice.Basis.ToOriginal(working), covariance);

        // The traditional trend moves with η, so that model has no restricted likelihood.
        double Profiled(double[] point) =>
            problem.IsCentred ? peak.Near(point)?.Restricted() ?? double.NegativeInfinity : Height(peak.Near(point));
        var limits = new DependenceLimits(Profiled, top, range, work);
        return result with
        {
            Coefficients = [.. rows[Layout.Effects], .. rows[Layout.Dependence].Select(limits.AddTo)],
            Parameters =
            [
                Coefficient.Transformed(
                    ParameterName.Variance,
                    Math.Log(variance),
                    Math.Sqrt(logVarianceSpread),
                    Math.Exp
                ),
            ],
            Covariance = covariance,
            StandardErrorMethod =
                "from the observed information; Autocovariate has limits and a test from the profile of the "
                + (problem.IsCentred ? "restricted likelihood (REML)" : "likelihood"),
            LogLikelihood = best.LogLikelihood,
            Criterion = Criterion.Aic(best.LogLikelihood, Layout.Size + 1),
        };
    }

    private static double Height(Slice? slice) => slice?.LogLikelihood ?? double.NegativeInfinity;

    // Between independent sites, the information about an η is Σ s² / 2.
    private double[][] FirstAxes()
    {
        Neighbourhoods.SparseRows[] parts = problem.Structure.Standard.Matrices;
        double[] Axis(Neighbourhoods.SparseRows weights, int part)
        {
            double[] axis = new double[parts.Length];
            axis[part] = Math.Sqrt(2) / Vectors.Norm(weights.Weights);
            return axis;
        }

        return [.. parts.Select(Axis)];
    }
}
