using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Constraints;

/// <summary>The coefficients η for which Normal · η ≤ Bound.</summary>
internal sealed record HalfSpace(double[] Normal, double Bound)
{
    public bool Excludes(double[] dependence) =>
        Vectors.Dot(Normal, dependence) - Bound > 1e-12 * Vectors.Norm(Normal) * Vectors.Norm(dependence);
}

/// <summary>What binding constraints leave of η: a point, plus any mix of orthonormal directions.</summary>
internal sealed record Face(double[] Origin, double[][] Directions)
{
    public bool IsWhole => Directions.Length == Origin.Length;

    public static Face Whole(int size)
    {
        SquareMatrix identity = SquareMatrix.Identity(size);
        return new(new double[size], [.. Enumerable.Range(0, size).Select(axis => identity.Row(axis).ToArray())]);
    }

    public double[] At(ReadOnlySpan<double> steps) => LinearCombination.Of(Directions, steps, Origin, Origin.Length);

    /// <summary>The part of the face on a half-space's edge, or null if the two are parallel.</summary>
    public Face? On(HalfSpace edge)
    {
        double[] across = Projected(edge.Normal);
        double length = Vectors.Norm(across);
        if (!(length > 1e-9 * Vectors.Norm(edge.Normal)))
        {
            return null;
        }

        across = Array.ConvertAll(across, value => value / length);
        double[] origin = [.. Origin];
        Vectors.AddScaled(origin, (edge.Bound - Vectors.Dot(edge.Normal, Origin)) / length, across);

        // The direction that is most nearly across the edge gives way, and Gram-Schmidt straightens the rest.
        List<double[]> kept = [across];
        foreach (double[] old in Directions.OrderBy(old => Math.Abs(Vectors.Dot(old, across))).SkipLast(1))
        {
            double[] direction = [.. old];
            kept.ForEach(other => Vectors.AddScaled(direction, -Vectors.Dot(direction, other), other));
            Vectors.Scale(direction, 1 / Vectors.Norm(direction));
            kept.Add(direction);
        }

        return new(origin, [.. kept.Skip(1)]);
    }

    /// <summary>The projection onto the directions, for coefficients that have some free terms before η.</summary>
    public SquareMatrix Projection(int terms) => SquareMatrix.Of(terms + Origin.Length, (i, j) => Math.Min(i, j)
            >= terms
                ? Directions.Sum(direction => direction[i - terms] * direction[j - terms])
            : i == j ? 1
            : 0);

    private double[] Projected(double[] vector) =>
        LinearCombination.Of(
            Directions,
            Array.ConvertAll(Directions, own => Vectors.Dot(own, vector)),
            null,
            vector.Length
        );
}
