using AutoModels.Fitting.Regression;
using AutoModels.Glm;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glmm.Laplace;

/// <summary>The maximum of the marginal likelihood, for a problem's own response or a simulated one.</summary>
internal sealed class LaplaceEstimate
{
    private const double MostLogRisk = 15,
        MostSparseSd = 5,
        Negligible = 1e-6;
    private readonly MarginalLikelihood likelihood;
    private readonly Work work;
    private readonly double[] lower,
        upper,
        working,
        logRanges = [];
    private readonly int risk,
        spatial,
        range,
        independent;
    private readonly bool isLarge;
    private SquareMatrix? hessian;

    public LaplaceEstimate(GlmmProblem problem, Work work)
    {
        var plain = new GlmEstimate(problem.Glm.Rows, problem.Counts, work);
        if (plain.Outcome != GlmOutcome.Converged)
        {
            throw Errors.NoResult(
                "Separation",
                SolverFailure.Describe(
                    plain.Outcome,
                    plain.Solver,
                    problem.Glm.Basis,
                    problem.Glm.Basis.Names,
                    "Remove the term, or use -Method Bayes."
                )
            );
        }

        (likelihood, this.work) = (MarginalLikelihood.Of(problem, work), work);
        isLarge = problem.IsLarge;
        risk = likelihood.IndexOf(GlmmQuantity.LogRisk);
        spatial = likelihood.IndexOf(GlmmQuantity.SpatialSd);
        range = likelihood.IndexOf(GlmmQuantity.Range);
        independent = likelihood.IndexOf(GlmmQuantity.IndependentSd);
        lower = Vectors.Filled(likelihood.Size, double.NegativeInfinity);
        upper = Vectors.Filled(likelihood.Size, double.PositiveInfinity);
        double[] start = [.. plain.Working, .. Enumerable.Repeat(0.4, likelihood.Size - plain.Working.Length)];
        if (risk >= 0)
        {
            lower[risk] = -MostLogRisk;
            upper[risk] = MostLogRisk;
            start[risk] = Math.Clamp(start[risk], -3, 3);
            double[] offset = Vectors.Gather(problem.Baseline([], [], start[risk]), problem.Observed);
            NullModel
                .Start(problem.Link, Sample.Mean(problem.Counts), offset, problem.Glm.Basis, risk)
                .CopyTo(start, 0);
        }

        if (range >= 0 && problem.Spatial is FieldEffect field)
        {
            double half = field.Correlation.DistanceAt(0.5),
                shortest = Math.Log(problem.Spacing / half),
                longest = Math.Log(field.Extent / half);
            (lower[range], upper[range]) = (shortest - 3, longest + 3);
            int[] steps = isLarge ? [2, 4, 6] : [0, 1, 2, 3, 4, 5, 6, 7];
            logRanges = Array.ConvertAll(steps, step => shortest - 0.7 + ((longest - shortest + 0.7) * step / 7));
            start = logRanges.Select(logRange => With(start, range, logRange)).MinBy(Value)!;
        }

        Minimum best = Search(start);

        // The likelihood may have several maxima in the range, and says nothing of the range once the field has
        // vanished.
        if (
            logRanges.SelectMany(logRange => Restarts(best.Point, logRange)).MinBy(Value) is { } other
            && Value(other) < best.Value - Negligible
        )
        {
            best = Search(other);
        }

        working = best.Point;
        if (!double.IsFinite(best.Value))
        {
            throw Errors.NoResult(
                "FitFailed",
                "The random effects' mode could not be found. Check the response and the offset, "
                    + "which must be on the scale of the link, as in offset(log(expected))."
            );
        }

        foreach (int sd in new[] { spatial, independent }.Where(index => index >= 0))
        {
            working[sd] = Value(With(working, sd, 0)) <= best.Value + Negligible ? 0 : Math.Abs(working[sd]);
        }

        RiskIsUnbounded = risk >= 0 && Math.Abs(working[risk]) > 9;
        Point = likelihood.PointAt(working);
        double estimatedSd = double.Hypot(spatial < 0 ? 0 : Point.SpatialSd, independent < 0 ? 0 : Point.IndependentSd);
        HasRunAway =
            problem.IsSparse && estimatedSd > (problem.Model.IsSpatial ? MostSparseSd : LaplaceProfile.LargestSd);
        Converged = best.Converged && !RiskIsUnbounded && !HasRunAway;
    }

    public GlmmPoint Point { get; }

    public bool Converged { get; }

    /// <summary>Whether the best relative risk is 0 or infinite.</summary>
    public bool RiskIsUnbounded { get; }

    /// <summary>
    /// Whether this is the false maximum that the approximation has for sparse data, where the effects fit every row
    /// exactly.
    /// </summary>
    public bool HasRunAway { get; }

    private SearchOptions Options =>
        new()
        {
            Lower = lower,
            Upper = upper,
            Tolerance = isLarge ? 1e-3 : 1e-9,
            MaxStep = 1,
        };

    private SquareMatrix Hessian => hessian ??= FiniteDifferences.Hessian(likelihood.Evaluate, working, work, 1e-3);

    public double LogLikelihood() => likelihood.LogLikelihood(working);

    /// <summary>
    /// Directions whose outer products add up to the estimates' covariance, or null if there is none. Quantities that
    /// the data do not determine are held at their estimates.
    /// </summary>
    public GlmmPoint[]? ErrorAxes()
    {
        if (!Converged)
        {
            return null;
        }

        bool rangeIsFree =
            range >= 0 && Point.SpatialSd > 0 && working[range] > lower[range] && working[range] < upper[range];
        int[][] holds = [rangeIsFree ? [] : [range], [range], [range, spatial], [range, spatial, independent]];
        foreach (int[] held in holds)
        {
            int[] free = [.. Enumerable.Range(0, working.Length).Except(held)];
            SquareMatrix? covariance = SquareMatrix.Of(free.Length, (i, j) => Hessian[free[i], free[j]]).Inverse();

            // An error of 5 in a standard deviation or a log range is a flat ridge, and no normal approximation.
            if (
                covariance?.Factor() is { } root
                && free.Index()
                    .All(item =>
                        item.Item < Point.Coefficients.Length
                        || item.Item == risk
                        || covariance[item.Index, item.Index] < 25
                    )
            )
            {
                return
                [
                    .. free.Select(
                        (_, axis) =>
                        {
                            double[] direction = new double[working.Length];
                            for (int i = axis; i < free.Length; i++)
                            {
                                direction[free[i]] =
                                    root[(i * free.Length) + axis] * (free[i] == range ? Point.Range : 1);
                            }

                            return likelihood.Unpack(direction);
                        }
                    ),
                ];
            }
        }

        return null;
    }

    public LaplaceProfile Profile() =>
        new(likelihood, working, Options with { InverseHessian = Hessian.Inverse() }, isLarge, work);

    private static double[] With(double[] point, int index, double value) =>
        [.. point[..index], value, .. point[(index + 1)..]];

    // The field as it is, or with a twentieth of all the variance if it has less, and the independent effects with the
    // rest.
    private IEnumerable<double[]> Restarts(double[] point, double logRange)
    {
        if (spatial < 0)
        {
            yield return With(point, range, logRange);
            yield break;
        }

        double own = point[spatial] * point[spatial],
            total = own + (independent < 0 ? 0 : point[independent] * point[independent]);
        foreach (double variance in new[] { Math.Max(own, Math.Max(total / 20, 1e-3)), total / 2 })
        {
            double[] moved = With(With(point, range, logRange), spatial, Math.Sqrt(variance));
            yield return independent < 0
                ? moved
                : With(moved, independent, Math.Sqrt(Math.Max(1e-3, total - variance)));
        }
    }

    private double Value(double[] point) => likelihood.Evaluate(point, []);

    private Minimum Search(double[] start)
    {
        SquareMatrix? guess =
            isLarge && likelihood is LaplaceLikelihood laplace ? laplace.Information(start)?.Inverse() : null;
        return Optimiser.Minimise(likelihood.Evaluate, start, Options with { InverseHessian = guess }, work);
    }
}
