using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>Kriging from each target's nearest samples, with the trend estimated among them.</summary>
internal sealed class LocalKriging : IKriging
{
    private const int Block = 128;
    private readonly TargetSet targets;
    private readonly LocationTree tree;
    private readonly int count;

    public LocalKriging(SampleSet samples, TargetSet targets, int count, Work work)
    {
        if (count < samples.Terms.Length || count > GeostatisticalLimits.GlobalSamples)
        {
            throw Errors.BadArgument(
                "InvalidNeighbourCount",
                $"-MaxNeighbours must be at least the number of terms in the trend, {samples.Terms.Length}, "
                    + $"and at most {Phrase.Whole(GeostatisticalLimits.GlobalSamples)}. About 50 is usual."
            );
        }

        this.targets = targets;
        this.count = count;
        tree = new(samples.Sites, work);
    }

    public double Predict(SampleSet observed, FieldCovariance covariance, KrigedValue[] values, Work work)
    {
        Func<int, double> variances = targets.Variances(covariance);
        double[] sums = new double[(targets.Rows.Length + Block - 1) / Block];
        work.For(
            "Kriging",
            sums.Length,
            () => new LocalSystem(observed, targets, covariance, tree, count),
            (block, local) =>
            {
                ReadOnlySpan<int> rows = targets.Rows.AsSpan(block * Block);
                sums[block] = local.Predict(rows[..Math.Min(Block, rows.Length)], variances, values, work);
            }
        );
        return sums.Sum() / targets.Rows.Length / Math.Max(1, count - observed.Terms.Length);
    }
}

/// <summary>The kriging equations of one neighbourhood after another. An instance is one thread's workspace.</summary>
internal sealed class LocalSystem(
    SampleSet samples,
    TargetSet targets,
    FieldCovariance covariance,
    LocationTree tree,
    int count
)
{
    private const int Run = 5;
    private readonly int[] nearest = [.. Enumerable.Range(0, count)],
        solved = new int[count];
    private readonly double[] toTarget = new double[count],
        matrix = new double[count * count],
        packed = new double[count * (count - 1) / 2];
    private readonly Locations places = samples.Sites.Take(new int[count]);
    private readonly WhitenedRegression regression = new(count, samples.Terms.Length);
    private readonly NeighbourhoodLanes? lanes =
        count <= NeighbourhoodLanes.MostNeighbours && targets.Areas is null ? new(samples, covariance, count) : null;

    /// <summary>Returns the sum of the neighbourhoods' squared whitened residuals.</summary>
    [MethodImpl(Vectors.Hot)]
    public double Predict(ReadOnlySpan<int> rows, Func<int, double> variances, KrigedValue[] values, Work work)
    {
        int terms = samples.Terms.Length;
        double[] target = new double[terms],
            products = new double[terms + 1];
        double sumOfSquares = 0;
        NeighbourhoodLanes? together = lanes is null || StartsWithRun(rows) ? null : lanes;
        solved[0] = -1;
        for (int i = 0; i < rows.Length; i++)
        {
            work.CheckCancelled();
            if (together is null)
            {
                WhitenAlone(rows[i]);
            }
            else
            {
                if (i % Vectors.Width == 0)
                {
                    WhitenTogether(together, rows[i..]);
                }

                together.CopyLane(i % Vectors.Width, toTarget, regression.Columns);
                regression.SolveWhitened();
            }

            for (int j = 0; j <= terms; j++)
            {
                products[j] = Vectors.Dot(toTarget, regression.Column(j));
            }

            targets.CopyTerms(rows[i], target);
            values[rows[i]] = regression.Predict(
                target,
                products,
                variances(rows[i]) - Vectors.Dot(toTarget, toTarget)
            );
            sumOfSquares += regression.SumOfSquares;
        }

        return sumOfSquares;
    }

    // Where runs of targets have the same neighbours, sharing one solution is quicker than the lanes.
    private bool StartsWithRun(ReadOnlySpan<int> rows)
    {
        tree.Nearest(targets.Sites, rows[0], nearest, toTarget);
        nearest.CopyTo(solved, 0);
        tree.Nearest(targets.Sites, rows[Math.Min(Run, rows.Length) - 1], nearest, toTarget);
        Array.Sort(solved);
        Array.Sort(nearest);
        return nearest.AsSpan().SequenceEqual(solved);
    }

    // Lanes past the last target repeat it.
    private void WhitenTogether(NeighbourhoodLanes together, ReadOnlySpan<int> rows)
    {
        for (int lane = 0; lane < Vectors.Width; lane++)
        {
            int row = rows[Math.Min(lane, rows.Length - 1)];
            tree.Nearest(targets.Sites, row, nearest, toTarget);
            together.SetLane(lane, nearest, targets.Sites, row);
        }

        together.Whiten();
    }

    [MethodImpl(Vectors.Hot)]
    private void WhitenAlone(int row)
    {
        int terms = samples.Terms.Length;
        tree.Nearest(targets.Sites, row, nearest, toTarget);

        // On a fine grid, runs of targets have the same neighbours and can share one solution.
        Array.Sort(nearest);
        if (!nearest.AsSpan().SequenceEqual(solved))
        {
            FactorNeighbourhood();
            for (int j = 0; j <= terms; j++)
            {
                Vectors.Gather(j < terms ? samples.Terms[j] : samples.Response, nearest, regression.Column(j));
            }

            regression.Solve(matrix, count);
            nearest.CopyTo(solved, 0);
        }

        targets.Covariances(row, covariance, places, toTarget);
        Cholesky.SolveLower(matrix, count, toTarget);
    }

    // The rows are short, so they are packed end to end for the correlation function to take in one run.
    [MethodImpl(Vectors.Hot)]
    private void FactorNeighbourhood()
    {
        for (int axis = 0; axis < places.Axes.Length; axis++)
        {
            Vectors.Gather(samples.Sites.Axes[axis], nearest, places.Axes[axis]);
        }

        covariance.Between(new TrianglePairs(places), packed);
        for (int i = 0; i < count; i++)
        {
            packed.AsSpan(i * (i - 1) / 2, i).CopyTo(matrix.AsSpan(i * count));
            matrix[(i * count) + i] = covariance.Sill;
        }

        int failed = Cholesky.Factor(matrix, count, FieldCovariance.SmallestPivot);
        if (failed >= 0)
        {
            throw FieldRegression.Singular(samples, covariance, nearest[failed]);
        }
    }
}
