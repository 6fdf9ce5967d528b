using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// Visits that see the species with probability p where it is present, and never where it is not, with logit p = vα.
/// Every array has an entry for each visit, and α is in the basis.
/// </summary>
/// <param name="Site">The site that was visited.</param>
/// <param name="Seen">1 or 0.</param>
internal sealed record Visits(int[] Site, double[] Seen, OrthogonalBasis Basis, double[]? Offset)
{
    // Detection that is certain has no curvature. This little keeps the information invertible there.
    private double LeastCurvature => Math.Min(1e-3, 1e-7 * Site.Length);

    public double[] Probabilities(ReadOnlySpan<double> detection)
    {
        double[] values = LinearCombination.Of(Basis.Columns, detection, Offset, Site.Length);
        LogisticCurve.ToProbabilities(values);
        return values;
    }

    /// <summary>Adds to each site a = log P(what its visits saw | it is occupied).</summary>
    public void AddLogChances(ReadOnlySpan<double> detection, double[] sums)
    {
        double[] logits = LinearCombination.Of(Basis.Columns, detection, Offset, Site.Length);
        for (int visit = 0; visit < logits.Length; visit++)
        {
            sums[Site[visit]] -= LogisticCurve.LogOnePlusExp(Seen[visit] == 1 ? -logits[visit] : logits[visit]);
        }
    }

    /// <summary>The derivative of each site's a by each coefficient.</summary>
    public double[][] Derivatives(ReadOnlySpan<double> detection, int siteCount)
    {
        double[] probabilities = Probabilities(detection);
        double[] ByTerm(double[] column)
        {
            double[] sums = new double[siteCount];
            for (int visit = 0; visit < column.Length; visit++)
            {
                sums[Site[visit]] += (Seen[visit] - probabilities[visit]) * column[visit];
            }

            return sums;
        }

        return Array.ConvertAll(Basis.Columns, ByTerm);
    }

    /// <summary>−Σ z ∇²a, which is the information about α on a map that is known.</summary>
    public SquareMatrix Information(ReadOnlySpan<double> detection, double[] map)
    {
        double[] weights = Probabilities(detection);
        for (int visit = 0; visit < weights.Length; visit++)
        {
            weights[visit] *= (1 - weights[visit]) * map[Site[visit]];
        }

        return InformationMatrix.Products(Basis.Columns, weights)
            + (LeastCurvature * SquareMatrix.Identity(Basis.Size));
    }
}
