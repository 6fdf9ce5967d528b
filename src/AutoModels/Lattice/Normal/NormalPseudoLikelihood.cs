using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Normal;

/// <summary>Maximum pseudo-likelihood for the auto-normal model: least squares on the conditional residuals.</summary>
internal static class NormalPseudoLikelihood
{
    /// <param name="range">The valid range of a single η.</param>
    /// <returns>Null if the map does not determine the coefficients.</returns>
    public static NormalEstimate? Estimate(NormalProblem problem, double[] map, ValidRange? range, Work work)
    {
        (double[]? working, bool isHeld) = problem.IsCentred
            ? Centred(problem, map, range, work)
            : Traditional(problem, map, range, work);
        if (working is null)
        {
            return null;
        }

        double[] residuals = problem.Lattice.AtSites(problem.Conditionals(map, working).Residuals);
        return new(working, Vectors.Dot(residuals, residuals) / residuals.Length, isHeld);
    }

    /// <summary>
    /// Fills in the estimates and their sandwich errors, with J = Zᵀ(I − Σ η S)Z / σ², plus Σ s s′ for each two η.
    /// </summary>
    public static FitResult Report(FitResult result, NormalProblem problem, NormalEstimate estimate, ValidRange? range)
    {
        LatticeProblem lattice = problem.Lattice;
        int count = lattice.Sites.Length;
        int effects = lattice.Layout.EffectCount;
        double[] dependence = estimate.Working[lattice.Layout.Dependence];
        double variance = estimate.Variance;
        bool[] fitted = new bool[lattice.Data.SiteCount];
        Array.ForEach(lattice.Sites, site => fitted[site] = true);
        double[][] gradient = Array.ConvertAll(Gradient(problem, estimate.Working), column =>
            column.Select((value, site) => fitted[site] ? value : 0).ToArray()
        );
        SparseRows couplings = problem.Structure.Standard.Combined(dependence);
        double[][] spread = Array.ConvertAll(gradient, column => couplings.Multiply(column));
        SquareMatrix overlaps = Overlaps(problem.Structure.Standard, fitted);
        SquareMatrix information = 1 / variance * LeastSquares.Products(gradient, gradient);
        SquareMatrix score =
            information
            + (-1 / variance * LeastSquares.Products(gradient, spread))
            + SquareMatrix.Of(gradient.Length, (i, j) =>
                Math.Min(i, j) < effects ? 0 : overlaps[i - effects, j - effects]
            );

        double logPseudoLikelihood =
            (-count / 2.0 * (Math.Log(2 * Math.PI * variance) + 1)) - problem.Structure.LogSpreadSum(lattice.Sites);
        result = result with { LogPseudoLikelihood = logPseudoLikelihood, Deviance = count * variance };
        result = SandwichErrors.Report(result, lattice, estimate.Working, information, () =>
            new(score, "in closed form")
        );

        // Neighbours' squared residuals are correlated too, which makes J / H this for log σ².
        double inflation = 1 + (overlaps.QuadraticForm(dependence) / count),
            unbiased = Math.Sqrt(count / (double)(count - gradient.Length));
        Coefficient[] rows =
        [
            .. result.Coefficients.Select(row => row with { NaiveStandardError = unbiased * row.NaiveStandardError }),
        ];
        for (int eta = effects; eta < rows.Length; eta++)
        {
            if (rows[eta] is { Lower: double lower, Upper: double upper })
            {
                rows[eta] = estimate.IsHeld
                    ? new(rows[eta].Term, rows[eta].Estimate)
                    : rows[eta] with
                    {
                        Lower = Math.Max(lower, range?.Lower ?? lower),
                        Upper = Math.Min(upper, range?.Upper ?? upper),
                    };
            }
        }

        return result with
        {
            Coefficients = rows,
            Parameters =
            [
                Coefficient.Transformed(
                    ParameterName.Variance,
                    Math.Log(variance),
                    result.Covariance is null ? null : Math.Sqrt(2 * inflation / count),
                    Math.Exp
                ),
            ],
            Criterion = result.Criterion is { } criterion
                ? Criterion.PseudoLikelihood(logPseudoLikelihood, criterion.Parameters + inflation)
                : null,
        };
    }

    /// <summary>Z: the derivative of every site's conditional mean by each coefficient.</summary>
    private static double[][] Gradient(NormalProblem problem, double[] working)
    {
        double[][] byTerm = Array.ConvertAll(problem.Terms, Vectors.Copy);
        foreach (
            (double[][] sums, double dependence) in problem.NeighbouringTerms.Zip(
                working[problem.Lattice.Layout.Dependence]
            )
        )
        {
            for (int term = 0; term < byTerm.Length; term++)
            {
                Vectors.AddScaled(byTerm[term], -dependence, sums[term]);
            }
        }

        return [.. byTerm, .. problem.Conditionals(problem.Lattice.Response, working).Autocovariates];
    }

    /// <summary>Σ s s′ over the pairs of fitted sites, for each two neighbourhoods.</summary>
    private static SquareMatrix Overlaps(NeighbourhoodSet weights, bool[] fitted)
    {
        double[] AmongFitted(double[] part) =>
            (weights.Links with { Weights = part })
                .Reweighted((site, neighbour, weight) => fitted[site] && fitted[neighbour] ? weight : 0)
                .Weights;
        double[][] parts = Array.ConvertAll(weights.LinkWeights, AmongFitted);
        return LeastSquares.Products(parts, parts);
    }

    private static (double[]? Working, bool IsHeld) Traditional(
        NormalProblem problem,
        double[] map,
        ValidRange? range,
        Work work
    )
    {
        double[] precisions = Array.ConvertAll(problem.Structure.Spread, spread => 1 / (spread * spread));
        var regression = new ConditionalRegression(
            problem.Lattice,
            Family.Normal,
            problem.Structure.Conditional,
            precisions,
            map,
            problem.Structure.Region(range, work),
            work
        );
        return (regression.Outcome == GlmOutcome.Singular ? null : regression.Working, !regression.Face.IsWhole);
    }

    private static (double[]? Working, bool IsHeld) Centred(
        NormalProblem problem,
        double[] map,
        ValidRange? range,
        Work work
    )
    {
        var squares = new CentredSquares(problem, map);
        int count = problem.Structure.Standard.Count;
        if (count == 1)
        {
            ValidRange? allowed = range?.JustInside();
            double only = squares.Scan(allowed, work);
            return (squares.WorkingAt([only]), only == allowed?.Lower || only == allowed?.Upper);
        }

        (Face on, double[] dependence) = problem
            .Structure.Region(range, work)
            .Maximise(count, face => (face, Dependence: squares.Descend(face, work)), found => found.Dependence);
        return (squares.WorkingAt(dependence), !on.IsWhole);
    }
}
