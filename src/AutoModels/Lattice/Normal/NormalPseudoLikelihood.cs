using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Normal;

/// <summary>Maximum pseudo-likelihood for the auto-normal model: least squares on the conditional residuals.</summary>
internal static class NormalPseudoLikelihood
{
    private const int ScanPoints = 100;

    /// <param name="range">Null leaves η free, for weights that define no model.</param>
    /// <returns>Null if the map does not determine the coefficients.</returns>
    public static NormalEstimate? Estimate(NormalProblem problem, double[] map, ValidRange? range, Work work)
    {
        ValidRange? allowed = range?.JustInside();
        if (
            (problem.IsCentred ? Centred(problem, map, allowed, work) : Traditional(problem, map, allowed, work))
            is not { } working
        )
        {
            return null;
        }

        double[] residuals = problem.Lattice.AtSites(problem.Conditionals(map, working).Residuals);
        double dependence = working[problem.Lattice.Layout.SoleDependence];
        return new(
            working,
            Vectors.Dot(residuals, residuals) / residuals.Length,
            dependence == allowed?.Lower || dependence == allowed?.Upper
        );
    }

    /// <summary>Fills in the estimates and their sandwich errors, with J = Zᵀ(I − ηS)Z / σ², plus Σ s² for η.</summary>
    public static FitResult Report(FitResult result, NormalProblem problem, NormalEstimate estimate, ValidRange? range)
    {
        LatticeProblem lattice = problem.Lattice;
        int eta = lattice.Layout.SoleDependence,
            count = lattice.Sites.Length;
        double dependence = estimate.Working[eta],
            variance = estimate.Variance;
        bool[] fitted = new bool[lattice.Data.SiteCount];
        Array.ForEach(lattice.Sites, site => fitted[site] = true);
        double[][] gradient =
        [
            .. problem
                .Terms.Append(problem.Conditionals(lattice.Response, estimate.Working).Autocovariate)
                .Select(
                    (column, term) =>
                        column
                            .Select(
                                (value, site) =>
                                    !fitted[site] ? 0
                                    : term < problem.NeighbouringTerms.Length
                                        ? value - (dependence * problem.NeighbouringTerms[term][site])
                                    : value
                            )
                            .ToArray()
                ),
        ];
        double squaredWeights = problem
            .Structure.Standard.Reweighted(
                (site, neighbour, weight) => fitted[site] && fitted[neighbour] ? weight * weight : 0
            )
            .Weights.Sum();
        SquareMatrix information = 1 / variance * LeastSquares.Products(gradient, gradient);
        SquareMatrix score =
            information
            + (
                -dependence
                / variance
                * LeastSquares.Products(
                    gradient,
                    Array.ConvertAll(gradient, column => problem.Structure.Standard.Multiply(column))
                )
            );
        score[eta, eta] += squaredWeights;

        double logPseudoLikelihood =
            (-count / 2.0 * (Math.Log(2 * Math.PI * variance) + 1)) - problem.Structure.LogSpreadSum(lattice.Sites);
        result = result with { LogPseudoLikelihood = logPseudoLikelihood, Deviance = count * variance };
        result = SandwichErrors.Report(result, lattice, estimate.Working, information, () =>
            new(score, "in closed form")
        );

        // Neighbours' squared residuals are correlated too, which makes J / H this for log σ².
        double inflation = 1 + (dependence * dependence * squaredWeights / count),
            unbiased = Math.Sqrt(count / (double)(count - gradient.Length));
        Coefficient[] rows =
        [
            .. result.Coefficients.Select(row => row with { NaiveStandardError = unbiased * row.NaiveStandardError }),
        ];
        if (range is not null && rows[eta] is { Lower: double lower, Upper: double upper })
        {
            rows[eta] = estimate.IsHeld
                ? new(rows[eta].Term, dependence)
                : rows[eta] with
                {
                    Lower = Math.Max(lower, range.Lower),
                    Upper = Math.Min(upper, range.Upper),
                };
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

    private static double[]? Traditional(NormalProblem problem, double[] map, ValidRange? allowed, Work work)
    {
        double[] precisions = Array.ConvertAll(problem.Structure.Spread, spread => 1 / (spread * spread));
        var regression = new ConditionalRegression(
            problem.Lattice,
            Family.Normal,
            new(problem.Structure.Conditional),
            precisions,
            map,
            allowed,
            work
        );
        return regression.Outcome == GlmOutcome.Singular ? null : regression.Working;
    }

    // For a given η this is the regression of (I − ηS) y on (I − ηS) X. The profile can have several minima, so it is
    // scanned first.
    private static double[]? Centred(NormalProblem problem, double[] map, ValidRange? allowed, Work work)
    {
        double[] working = [.. problem.RoughTrend(map), 0],
            deviations = problem.Deviations(map, working);
        double[][] own = [.. problem.Terms.Append(deviations).Select(problem.Lattice.AtSites)];
        double[][] near =
        [
            .. problem
                .NeighbouringTerms.Append(problem.Structure.Standard.Multiply(deviations))
                .Select(problem.Lattice.AtSites),
        ];
        SquareMatrix constant = LeastSquares.Products(own, own),
            cross = LeastSquares.Products(own, near);
        SquareMatrix linear = cross + cross.Transposed(),
            square = LeastSquares.Products(near, near);
        LeastSquares? At(double dependence) =>
            LeastSquares.Of(constant + (-dependence * linear) + (dependence * dependence * square));
        double Profile(double dependence) => At(dependence)?.ResidualSquares ?? double.PositiveInfinity;

        double total = problem.Structure.LargestTotal,
            lower = allowed?.Lower ?? -100 / total,
            upper = allowed?.Upper ?? 100 / total;
        double[] scan =
        [
            lower,
            .. Enumerable
                .Range(1, ScanPoints - 1)
                .Select(i =>
                    Math.Tan(double.Lerp(Math.Atan(lower * total), Math.Atan(upper * total), i / (double)ScanPoints))
                    / total
                ),
            upper,
        ];
        int eta = problem.Lattice.Layout.SoleDependence;
        working[eta] = Optimiser.MinimiseByScan(Profile, scan, dips: 1, 1e-9 / total, work).Point[0];
        if (At(working[eta]) is not { } solution)
        {
            return null;
        }

        Vectors.AddScaled(working.AsSpan(problem.Lattice.Layout.Effects), 1, solution.Coefficients);
        return working;
    }
}
