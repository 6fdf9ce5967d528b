using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// A multivariate t distribution shaped like the posterior, which proposes without regard to where the chain is.
/// </summary>
/// <param name="degrees">Its degrees of freedom, which must be even. Fewer give heavier tails.</param>
internal sealed class StudentProposal(double[] centre, SquareMatrix covariance, int degrees)
{
    private readonly double[] factor = covariance.Factor() ?? SquareMatrix.Identity(centre.Length).Values;

    /// <summary>One fitted to positions that a chain has visited, among which this one counts as a few.</summary>
    public StudentProposal Refitted(IReadOnlyList<double[]> visited)
    {
        double share = visited.Count / (visited.Count + 30.0);
        return visited.Count < 10
            ? this
            : new(
                [.. centre.Select((value, i) => value + (share * (visited.Average(position => position[i]) - value)))],
                (share * SquareMatrix.Covariance(visited)) + ((1 - share) * covariance),
                degrees
            );
    }

    /// <param name="scale">A factor on the distance from the centre, for spreading the starts of chains.</param>
    public double[] Draw(RandomSource random, double scale = 1)
    {
        double[] position = Array.ConvertAll(centre, _ => random.NextNormal());
        Cholesky.MultiplyLower(factor, centre.Length, position);

        // Chi-squared on 2k degrees of freedom is the sum of k exponentials.
        double product = 1;
        for (int pair = 0; pair < degrees / 2; pair++)
        {
            product *= random.NextDouble();
        }

        Vectors.Scale(position, scale * Math.Sqrt(degrees / (-2 * Math.Log(product))));
        Vectors.AddScaled(position, 1, centre);
        return position;
    }

    public double LogDensity(double[] position)
    {
        double[] apart = [.. position];
        Vectors.AddScaled(apart, -1, centre);
        Cholesky.SolveLower(factor, apart.Length, apart);
        return -0.5 * (degrees + apart.Length) * Math.Log(1 + (Vectors.Dot(apart, apart) / degrees));
    }
}
