using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Glmm;

/// <summary>A multivariate t distribution shaped like the posterior, which proposes without regard to where the chain is.</summary>
internal sealed class FittedProposal(double[] centre, SquareMatrix covariance)
{
    private const int Degrees = 4;
    private readonly double[] factor = covariance.Factor() ?? SquareMatrix.Identity(centre.Length).Values;

    /// <summary>One fitted to positions that a chain has visited, among which this one counts as a few.</summary>
    public FittedProposal Refitted(IReadOnlyList<double[]> visited)
    {
        double share = visited.Count / (visited.Count + 30.0);
        return visited.Count < 10 ? this : new(
            [.. centre.Select((value, i) => value + (share * (visited.Average(position => position[i]) - value)))],
            (share * SquareMatrix.Covariance(visited)) + ((1 - share) * covariance));
    }

    public double[] Draw(RandomSource random)
    {
        double[] position = Array.ConvertAll(centre, _ => random.NextNormal());
        Cholesky.MultiplyLower(factor, centre.Length, position);

        // Chi-squared with four degrees of freedom is the sum of two exponentials.
        Vectors.Scale(position, Math.Sqrt(Degrees / (-2 * Math.Log(random.NextDouble() * random.NextDouble()))));
        Vectors.AddScaled(position, 1, centre);
        return position;
    }

    public double LogDensity(double[] position)
    {
        double[] apart = [.. position];
        Vectors.AddScaled(apart, -1, centre);
        Cholesky.SolveLower(factor, apart.Length, apart);
        return -0.5 * (Degrees + apart.Length) * Math.Log(1 + (Vectors.Dot(apart, apart) / Degrees));
    }
}
