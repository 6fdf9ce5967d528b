using AutoModels.Lattice.Problems;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Counts;

/// <summary>
/// The autocovariate sums the neighbours' counts and not their rates. Where sites differ much in their trials or
/// exposure, it mostly says how large the neighbours are.
/// </summary>
internal static class UnequalSizes
{
    // The share of the autocovariate's variance that the sizes may explain.
    private const double MostShare = 0.4;

    /// <param name="sizes">Every site's trials, or the exponential of its offset.</param>
    /// <param name="name">What they are, in the plural: "trials ('births')".</param>
    /// <param name="family">The arguments that give Invoke-SpatialGlmmFit the same response.</param>
    public static IEnumerable<string> Doubts(LatticeProblem problem, double[] sizes, string name, string family)
    {
        double[] known = Sample.Known(sizes);
        if (!known.AsSpan().ContainsAnyExcept(known[0]))
        {
            yield break;
        }

        // About their mean, so that sites with more neighbours do not count as sites with larger ones.
        double mean = Sample.Mean(known);
        double[][] excess = problem.Autocovariates(
            Array.ConvertAll(sizes, size => double.IsNaN(size) ? 0 : size - mean)
        );
        double correlation = problem.Autocovariates(problem.Response).Zip(excess, Correlation).Max();
        if (correlation > Math.Sqrt(MostShare))
        {
            yield return $"The {name} are unequal, from {Phrase.Number(known.Min())} to {Phrase.Number(known.Max())}, "
                + "and they drive the autocovariate, which sums the neighbours' counts and not their rates "
                + $"(correlation {Phrase.TwoDecimals(correlation)}). So Autocovariate can miss a clustering of the "
                + $"rates, or invent one. Use Invoke-SpatialGlmmFit {family}.";
        }
    }

    private static double Correlation(double[] first, double[] second)
    {
        static double[] Centred(double[] values)
        {
            double mean = Sample.Mean(values);
            return Array.ConvertAll(values, value => value - mean);
        }

        double[] x = Centred(first);
        double[] y = Centred(second);
        return Vectors.Dot(x, y) / (Vectors.Norm(x) * Vectors.Norm(y));
    }
}
