namespace AutoModels.Numerics.Sparse;

/// <summary>The two extreme eigenvalues of a large symmetric matrix, from its products with vectors alone.</summary>
internal static class Lanczos
{
    private const int MostSteps = 20_000;

    /// <param name="multiply">Writes the matrix times its first argument into its second.</param>
    /// <param name="start">A vector with some share of every eigenvector. It is overwritten.</param>
    public static (double Least, double Greatest) Extremes(
        Action<double[], double[]> multiply,
        double[] start,
        Work work
    )
    {
        double[] current = start,
            previous = new double[start.Length],
            next = new double[start.Length];
        List<double> diagonal = [],
            beside = [0];
        (double Least, double Greatest) found = (0, 0);
        double bound = 0;
        Vectors.Scale(current, 1 / Vectors.Norm(current));
        for (int step = 1, check = 20; ; step++)
        {
            work.Report("Finding the valid range", step, 0);
            multiply(current, next);
            Vectors.AddScaled(next, -beside[^1], previous);
            diagonal.Add(Vectors.Dot(next, current));
            Vectors.AddScaled(next, -diagonal[^1], current);
            beside.Add(Vectors.Norm(next));
            bound = Math.Max(bound, Math.Abs(diagonal[^1]) + beside[^1] + beside[^2]);

            // Lost orthogonality only repeats eigenvalues, so the extremes settle without its being repaired.
            bool exhausted = beside[^1] <= 1e-12 * bound || step == MostSteps;
            if (exhausted || step == check)
            {
                double least = Eigenvalue(1, diagonal, beside, bound);
                double greatest = Eigenvalue(step, diagonal, beside, bound);
                if (exhausted || (found.Least - least <= 1e-9 * -least && greatest - found.Greatest <= 1e-9 * greatest))
                {
                    return (least, greatest);
                }

                (found, check) = ((least, greatest), check + 10 + (check / 6));
            }

            Vectors.Scale(next, 1 / beside[^1]);
            (previous, current, next) = (current, next, previous);
        }
    }

    // Bisection: the tridiagonal matrix has as many eigenvalues below a shift as it has negative pivots there.
    private static double Eigenvalue(int rank, List<double> diagonal, List<double> beside, double bound)
    {
        (double lower, double upper) = (-bound, bound);
        while (upper - lower > 1e-14 * bound)
        {
            double shift = (lower + upper) / 2,
                pivot = 1;
            int below = 0;
            for (int i = 0; i < diagonal.Count; i++)
            {
                pivot = diagonal[i] - shift - (beside[i] * beside[i] / pivot);
                below += pivot < 0 ? 1 : 0;
            }

            (lower, upper) = below >= rank ? (lower, shift) : (shift, upper);
        }

        return (lower + upper) / 2;
    }
}
