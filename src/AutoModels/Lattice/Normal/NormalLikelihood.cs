using System.Collections.Concurrent;
using AutoModels.Fitting;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Lattice.Normal;

/// <summary>
/// The exact likelihood of the auto-normal model, with β and σ² profiled out. Its cost is a sparse factorisation for
/// each η, which does not depend on the response. So those are made once, at evenly spaced nodes of t = logit(η's place
/// in its valid range), and shared by all refits. What they give is analytic within π of the real t axis, so a few
/// nodes interpolate it to nine digits. The profile itself may be far too sharp for that.
/// </summary>
internal sealed class NormalLikelihood(NormalProblem problem, ValidRange range)
{
    private const string NearEnd =
        "Autocovariate is within three standard errors of an end of its valid range. "
        + "There its estimate is biased towards 0, and its limits cover the truth less often than 95%.";

    private const double Spacing = 0.125;
    private const int LastNode = 130,
        LongestJump = 16;
    private readonly ConcurrentDictionary<int, Lazy<Node?>> nodes = new();
    private readonly ConcurrentStack<SparseCholesky> spareFactors = new();

    private int SiteCount => problem.Lattice.Sites.Length;

    // The traditional exponent is a difference of terms that grow with the squared mean, so it needs more digits.
    private int Reach => problem.IsCentred ? 3 : 6;

    /// <summary>
    /// Climbs to the maximum from a first guess at η. Null means that the likelihood rises all the way to an end of the
    /// range.
    /// </summary>
    public Peak? Maximise(double[] map, double guess, Work work)
    {
        Func<Node?, Slice?> sliceAt = Profile(map);
        double Height(int node) => sliceAt(NodeAt(node, work))?.LogLikelihood ?? double.NegativeInfinity;
        void Prepare(int centre, int reach) =>
            work.For("Maximising the likelihood", (2 * reach) + 1, i => NodeAt(centre - reach + i, work));
        int centre = (int)
            Math.Round(
                Math.Clamp(LogisticCurve.Logit((guess - range.Lower) / (range.Upper - range.Lower)) / Spacing, -80, 80)
            );
        while (true)
        {
            Prepare(centre, 1);
            (double left, double middle, double right) = (Height(centre - 1), Height(centre), Height(centre + 1));
            if (!(Math.Max(left, right) > middle))
            {
                break;
            }

            // To the top of the parabola through the three, if that is higher than the next node.
            int way = right > left ? 1 : -1;
            double bend = (2 * middle) - left - right;
            int jump =
                bend > 0 && double.IsFinite(bend)
                    ? (int)Math.Clamp(Math.Round(Math.Abs(right - left) / (2 * bend)), 1, LongestJump)
                    : LongestJump;
            centre += way * (Height(centre + (way * jump)) > Math.Max(left, right) ? jump : 1);
        }

        Prepare(centre, Reach);
        Node[] stencil =
        [
            .. Enumerable.Range(centre - Reach, (2 * Reach) + 1).Select(node => NodeAt(node, work)).OfType<Node>(),
        ];
        if (stencil.Length <= 2 * Reach)
        {
            return null;
        }

        Slice? Near(double position) => sliceAt(Between(stencil, centre, position));
        double top = Optimiser
            .MinimiseOnLine(
                position => -Near(position)?.LogLikelihood ?? double.PositiveInfinity,
                centre - 1,
                centre + 1,
                1e-8,
                work
            )
            .Point[0];
        return Near(top) is { } best
            ? new(
                new([.. best.Fit.Coefficients, DependenceAt(top)], best.Fit.ResidualSquares / SiteCount, false),
                top,
                position => Near(position) ?? best
            )
            : null;
    }

    /// <summary>Fills in the estimates, with errors from the observed information.</summary>
    public FitResult Report(FitResult result, Peak peak)
    {
        (double position, double[] working, double variance, Slice best) = (
            peak.Position,
            peak.Estimate.Working,
            peak.Estimate.Variance,
            peak.Near(peak.Position)
        );
        double logLikelihood = best.LogLikelihood,
            step = 0.05;
        double Drop() =>
            (2 * logLikelihood) - peak.Near(position + step).LogLikelihood - peak.Near(position - step).LogLikelihood;
        double Slope(Func<Slice, double> quantity) =>
            (quantity(peak.Near(position + step)) - quantity(peak.Near(position - step))) / (2 * step);

        // Differences must stay well within a standard error.
        while (Drop() > 0.01 && step > 1e-9)
        {
            step /= 2;
        }

        double spread = step / Math.Sqrt(Drop());

        // The inverse information is the covariance for a known η, plus the movement of the estimates along the
        // profile.
        int terms = problem.Terms.Length;
        double[] slopes =
        [
            .. Enumerable.Range(0, terms).Select(term => Slope(slice => slice.Fit.Coefficients[term])),
            (DependenceAt(position + step) - DependenceAt(position - step)) / (2 * step),
        ];
        SquareMatrix covariance = SquareMatrix.Of(terms + 1, (i, j) =>
            Math.Max(i, j) < terms ? variance * best.Fit.Inverse[i, j] : 0
        );
        covariance.AddOuter(spread * spread, slopes, slopes);
        covariance = problem.Lattice.Basis.ToOriginal(covariance);

        double independent = Profile(problem.Lattice.Response)(Build(0, null))!.LogLikelihood;
        double logVarianceError = Math.Sqrt(
            (2.0 / SiteCount) + Math.Pow(spread * Slope(slice => Math.Log(slice.Fit.ResidualSquares)), 2)
        );
        string[] names = problem.Lattice.Names;
        int eta = problem.Lattice.Layout.SoleDependence;
        return result with
        {
            Coefficients =
            [
                .. Coefficient.Wald(names[..terms], problem.Lattice.Basis.ToOriginal(working), covariance),
                Coefficient.Transformed(names[eta], position, spread, DependenceAt) with
                {
                    PValue = Tails.TwoSided(Math.Sqrt(2 * Math.Max(0, logLikelihood - independent))),
                },
            ],
            Parameters =
            [
                Coefficient.Transformed(ParameterName.Variance, Math.Log(variance), logVarianceError, Math.Exp),
            ],
            Covariance = covariance,
            Warnings =
                Math.Min(range.Upper - working[eta], working[eta] - range.Lower) > 3 * spread * slopes[eta]
                    ? result.Warnings
                    : [.. result.Warnings, NearEnd],
            StandardErrorMethod =
                "from the observed information; Autocovariate has limits that stay within its valid range, "
                + "and a likelihood-ratio test",
            LogLikelihood = logLikelihood,
            Criterion = Criterion.Aic(logLikelihood, terms + 2),
        };
    }

    // Lagrange's polynomial through the nodes round the centre.
    private Node Between(Node[] stencil, int centre, double position)
    {
        (double logDeterminant, SquareMatrix products) = (0, SquareMatrix.Zero(stencil[0].Products.Size));
        for (int i = -Reach; i <= Reach; i++)
        {
            double share = 1;
            for (int j = -Reach; j <= Reach; j++)
            {
                share *= j == i ? 1 : (position - centre - j) / (i - j);
            }

            logDeterminant += share * stencil[i + Reach].LogDeterminant;
            Vectors.AddScaled(products.Values, share, stencil[i + Reach].Products.Values);
        }

        return new(DependenceAt(position), logDeterminant, products);
    }

    private double DependenceAt(double position) =>
        double.Lerp(range.Lower, range.Upper, LogisticCurve.Probability(Spacing * position));

    private Node? NodeAt(int node, Work work) =>
        Math.Abs(node) > LastNode ? null : nodes.GetOrAdd(node, _ => new(() => Factor(DependenceAt(node), work))).Value;

    private Node? Factor(double dependence, Work work)
    {
        if (
            problem.Structure.Factor(
                dependence,
                work,
                spare: spareFactors.TryPop(out SparseCholesky? spare) ? spare : null
            )
            is not { } factor
        )
        {
            return null;
        }

        Node node = Build(dependence, factor);
        spareFactors.Push(factor);
        return node;
    }

    private Node Build(double dependence, SparseCholesky? factor)
    {
        double[][] columns = problem.IsCentred ? [] : [.. problem.Terms, problem.Offset],
            solved = Array.ConvertAll(columns, column => (double[])[.. column]);
        Array.ForEach(solved, column => factor?.Solve(column));
        return new(dependence, factor?.LogDeterminant ?? 0, LeastSquares.Products(columns, solved));
    }

    // With A = I − ηS, the exponent is (y − m)ᵀA(y − m), where m is Xβ + o if centred and otherwise A⁻¹(Xβ + o).
    private Func<Node?, Slice?> Profile(double[] map)
    {
        int last = problem.Terms.Length;
        double[] trend = problem.IsCentred ? problem.RoughTrend(map) : new double[last];
        double[] y = problem.IsCentred ? problem.Deviations(map, trend) : problem.Structure.Standardised(map),
            near = problem.Structure.Standard.Multiply(y);
        SquareMatrix own = LeastSquares.Products([.. problem.Terms, y], [.. problem.Terms, y]);
        SquareMatrix? cross = problem.IsCentred
            ? LeastSquares.Products([.. problem.Terms, y], [.. problem.NeighbouringTerms, near])
            : null;
        double paired = Vectors.Dot(y, near),
            withOffset = Vectors.Dot(y, problem.Offset),
            logSpread = problem.Structure.LogSpreadSum(problem.Lattice.Sites);
        SquareMatrix Products(Node node) =>
            cross is not null ? own + (-node.Dependence * cross) : SquareMatrix.Of(last + 1, (i, j) => Math.Max(i, j)
                    < last
                        ? node.Products[i, j]
                    : i != j ? own[i, j] - node.Products[i, j]
                    : own[i, j] - (node.Dependence * paired) - (2 * withOffset) + node.Products[i, j]);
        return node =>
            node is not null && LeastSquares.Of(Products(node)) is { ResidualSquares: > 0 } fit
                ? new(
                    (
                        (
                            node.LogDeterminant
                            - (SiteCount * (Math.Log(2 * Math.PI * fit.ResidualSquares / SiteCount) + 1))
                        ) / 2
                    ) - logSpread,
                    fit with
                    {
                        Coefficients = [.. fit.Coefficients.Zip(trend, (a, b) => a + b)],
                    }
                )
                : null;
    }

    /// <summary>The best fit at one value of η.</summary>
    public sealed record Slice(double LogLikelihood, LeastSquares Fit);

    /// <summary>The maximum, its position among the nodes, and the profile round it.</summary>
    public sealed record Peak(NormalEstimate Estimate, double Position, Func<double, Slice> Near);

    /// <param name="Products">[X o]ᵀA⁻¹[X o], in a traditional model.</param>
    private sealed record Node(double Dependence, double LogDeterminant, SquareMatrix Products);
}
