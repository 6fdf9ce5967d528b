using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Diagnostics.Moran;

/// <summary>
/// Weights between the sites that are tested, and the moments of Moran's I and the join counts on them (Cliff and Ord).
/// </summary>
internal sealed class MoranWeights
{
    private readonly SparseRows matrix;
    private readonly SparseRows transposed;
    private readonly double n;

    // Σ wᵢⱼ, ½ Σ (wᵢⱼ + wⱼᵢ)², and Σ (wᵢ. + w.ᵢ)².
    private readonly double s0;
    private readonly double s1;
    private readonly double s2;

    public MoranWeights(SparseRows matrix)
    {
        this.matrix = matrix;
        transposed = matrix.Transposed();
        n = matrix.SiteCount;
        s0 = matrix.Weights.Sum();
        double[] totals = Symmetric(Vectors.Filled(matrix.SiteCount, 1));
        s2 = 4 * Vectors.Dot(totals, totals);
        s1 = Vectors.Dot(matrix.Weights, matrix.Weights);
        double[] row = new double[matrix.SiteCount];
        for (int site = 0; site < row.Length; site++)
        {
            for (int entry = matrix.Starts[site]; entry < matrix.Starts[site + 1]; entry++)
            {
                row[matrix.Neighbours[entry]] = matrix.Weights[entry];
            }

            s1 += transposed.WeightedSum(site, row);
            foreach (int neighbour in matrix.NeighboursOf(site))
            {
                row[neighbour] = 0;
            }
        }
    }

    /// <summary>Whether the weights add up to more than 0, which I is divided by.</summary>
    public bool HasPairs => s0 > 0;

    /// <summary>(n / Σw) zᵀWz / zᵀz, for values that are already centred or are residuals.</summary>
    public double MoranI(double[] z) => n / s0 * Vectors.Dot(z, matrix.Multiply(z)) / Vectors.Dot(z, z);

    /// <summary>The exact moments over all orderings of the centred values.</summary>
    public (double Expectation, double Variance) UnderRandomisation(double[] z)
    {
        double kurtosis = n * z.Sum(value => Math.Pow(value, 4)) / Math.Pow(Vectors.Dot(z, z), 2),
            expectation = -1 / (n - 1);
        double square =
            (n * ((((n * n) - (3 * n) + 3) * s1) - (n * s2) + (3 * s0 * s0)))
            - (kurtosis * ((((n * n) - n) * s1) - (2 * n * s2) + (6 * s0 * s0)));
        return (expectation, (square / (Falling(n - 1, 3) * s0 * s0)) - (expectation * expectation));
    }

    /// <summary>
    /// The moments for independent normal errors less their projection on the columns, which are orthogonal with mean
    /// square 1.
    /// </summary>
    public (double Expectation, double Variance) AfterRegression(double[][] columns)
    {
        // With U = (W + Wᵀ)/2 and M the residual projection, these are tr(MU) and tr(MUMU).
        double trace = 0,
            squareTrace = s1 / 2,
            freedom = n - columns.Length;
        foreach (double[] column in columns)
        {
            double[] near = Symmetric(column);
            trace -= Vectors.Dot(column, near) / n;
            squareTrace +=
                columns.Sum(other => Math.Pow(Vectors.Dot(other, near) / n, 2)) - (2 * Vectors.Dot(near, near) / n);
        }

        double expectation = n / s0 * trace / freedom;
        return (
            expectation,
            (Math.Pow(n / s0, 2) * ((2 * squareTrace) + (trace * trace)) / (freedom * (freedom + 2)))
                - (expectation * expectation)
        );
    }

    /// <summary>The three join counts of 0s and 1s, with their exact moments over all orderings.</summary>
    public IEnumerable<(string Join, double Count, double Expectation, double Variance)> Joins(double[] present)
    {
        double[] absent = Array.ConvertAll(present, value => 1 - value);
        double ones = present.Sum(),
            zeros = n - ones,
            sharing = s2 - (2 * s1),
            apart = (s0 * s0) + s1 - s2;
        foreach (
            (string join, double[] values, double count) in new[] { ("1-1", present, ones), ("0-0", absent, zeros) }
        )
        {
            double AllOf(int sites) => Falling(count, sites) / Falling(n, sites);
            double mean = s0 * AllOf(2) / 2;
            yield return (
                join,
                Vectors.Dot(values, Symmetric(values)) / 2,
                mean,
                (((s1 * AllOf(2)) + (sharing * AllOf(3)) + (apart * AllOf(4))) / 4) - (mean * mean)
            );
        }

        double unlike = ones * zeros / Falling(n, 2),
            expectation = s0 * unlike;
        double square =
            (((2 * s1) + sharing) * unlike / 4) + (apart * Falling(ones, 2) * Falling(zeros, 2) / Falling(n, 4));
        yield return (
            "0-1",
            Vectors.Dot(present, Symmetric(absent)),
            expectation,
            square - (expectation * expectation)
        );
    }

    private static double Falling(double from, int factors) => factors == 0 ? 1 : from * Falling(from - 1, factors - 1);

    private double[] Symmetric(double[] values)
    {
        double[] sums = matrix.Multiply(values);
        Vectors.AddScaled(sums, 1, transposed.Multiply(values));
        Vectors.Scale(sums, 0.5);
        return sums;
    }
}
