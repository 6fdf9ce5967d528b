using AutoModels.Fitting;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using MathNet.Numerics.Distributions;

namespace AutoModels.Lattice.Normal;

/// <summary>
/// Adding a constant to the response adds a multiple of each site's total weight to its autocovariate. So with those
/// totals as further terms, a traditional fit is the same for every origin. This compares the fits with and without.
/// </summary>
internal static class OriginCheck
{
    // The chance of a warning when the traditional model is true and its origin supplies little.
    private const double Level = 0.01;

    // An error that is this many times smaller than the origin-free one comes almost wholly from the origin.
    private const double BorrowedPrecision = 3;

    /// <summary>A warning if the origin moves an η by more than its error, and not just by chance.</summary>
    public static IEnumerable<string> Doubts(NormalProblem problem, IReadOnlyList<Coefficient> coefficients)
    {
        LatticeProblem lattice = problem.Lattice;
        double[][] Sums(double[] map) =>
            Array.ConvertAll(
                problem.Structure.Standard.Autocovariates(problem.Structure.Standardised(map)),
                lattice.AtSites
            );
        double[] response = lattice.AtSites(problem.Deviations(lattice.Response, problem.RoughTrend(lattice.Response)));
        List<double[]> columns = [.. Sums(lattice.Response), .. problem.Terms.Select(lattice.AtSites)];
        LeastSquares? Fit(double[][] terms) =>
            LeastSquares.Of(LeastSquares.Products([.. terms, response], [.. terms, response]));
        if (Fit([.. columns]) is not { } plain)
        {
            yield break;
        }

        LeastSquares free = plain;
        foreach (double[] totals in Sums(Vectors.Filled(lattice.Data.SiteCount, 1)))
        {
            if (Fit([.. columns, totals]) is { ResidualSquares: > 0 } wider)
            {
                columns.Add(totals);
                free = wider;
            }
        }

        int added = free.Coefficients.Length - plain.Coefficients.Length;
        double variance = free.ResidualSquares / response.Length;
        bool isClear =
            added > 0 && plain.ResidualSquares - free.ResidualSquares > variance * ChiSquared.InvCDF(added, 1 - Level);
        for (int part = 0; part < lattice.Weights.Set.Count; part++)
        {
            double error = Math.Sqrt(plain.ResidualSquares / response.Length * plain.Inverse[part, part]);
            double shift = Math.Abs(free.Coefficients[part] - plain.Coefficients[part]) / error;
            bool isBorrowed = Math.Sqrt(variance * free.Inverse[part, part]) > BorrowedPrecision * error;
            if ((isClear && shift > 1) || (isBorrowed && shift > 2))
            {
                Coefficient fitted = coefficients[lattice.Layout.EffectCount + part];
                yield return NormalDoubts.Origin(lattice.ResponseName, fitted, free.Coefficients[part]);
                yield break;
            }
        }
    }
}
