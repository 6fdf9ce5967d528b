using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Kriging from each target's nearest samples, with the trend estimated among them. An instance is one thread's
/// workspace.
/// </summary>
internal sealed class LocalKriging(SampleSet samples, FieldCovariance covariance, LocationTree tree, int count)
{
    private const int Block = 128,
        Run = 5;
    private readonly int[] nearest = [.. Enumerable.Range(0, count)],
        solved = new int[count];
    private readonly double[] toTarget = new double[count],
        matrix = new double[count * count],
        packed = new double[count * (count - 1) / 2];
    private readonly Locations places = samples.Sites.Take(new int[count]);
    private readonly WhitenedRegression regression = new(count, samples.Basis.Size);
    private readonly NeighbourhoodLanes? lanes =
        count <= NeighbourhoodLanes.MostNeighbours ? new(samples, covariance, count) : null;

    /// <summary>
    /// As <see cref="GlobalKriging.Predict"/>. Returns the neighbourhoods' mean <see cref="GlobalKriging.Misfit"/>.
    /// </summary>
    public static double Predict(
        SampleSet samples,
        FieldCovariance covariance,
        int count,
        TargetSet targets,
        double variance,
        KrigedValue[] values,
        Work work
    )
    {
        if (count < samples.Basis.Size || count > GeostatisticalLimits.GlobalSamples)
        {
            throw Errors.BadArgument(
                "InvalidNeighbourCount",
                $"-MaxNeighbours must be at least the number of terms in the trend, {samples.Basis.Size}, "
                    + $"and at most {Phrase.Whole(GeostatisticalLimits.GlobalSamples)}. About 50 is usual."
            );
        }

        var tree = new LocationTree(samples.Sites, work);
        double[] sums = new double[(targets.Rows.Length + Block - 1) / Block];
        work.For(
            "Kriging",
            sums.Length,
            () => new LocalKriging(samples, covariance, tree, count),
            (block, local) =>
                sums[block] = local.Predict(
                    targets,
                    targets.Rows.AsSpan(block * Block, Math.Min(Block, targets.Rows.Length - (block * Block))),
                    variance,
                    values,
                    work
                )
        );
        return sums.Sum() / targets.Rows.Length / Math.Max(1, count - samples.Basis.Size);
    }

    // Returns the sum of the neighbourhoods' squared whitened residuals.
    [MethodImpl(Vectors.Hot)]
    private double Predict(TargetSet targets, ReadOnlySpan<int> rows, double variance, KrigedValue[] values, Work work)
    {
        int terms = samples.Basis.Size;
        double[] target = new double[terms],
            products = new double[terms + 1];
        double sumOfSquares = 0;
        NeighbourhoodLanes? together = lanes is null || StartsWithRun(targets, rows) ? null : lanes;
        solved[0] = -1;
        for (int i = 0; i < rows.Length; i++)
        {
            work.CheckCancelled();
            if (together is null)
            {
                WhitenAlone(targets, rows[i]);
            }
            else
            {
                if (i % Vectors.Width == 0)
                {
                    WhitenTogether(together, targets, rows[i..]);
                }

                together.CopyLane(i % Vectors.Width, toTarget, regression.Columns);
                regression.SolveWhitened();
            }

            for (int j = 0; j <= terms; j++)
            {
                products[j] = Vectors.Dot(toTarget, regression.Column(j));
            }

            targets.CopyTerms(rows[i], target);
            values[rows[i]] = regression.Predict(target, products, variance - Vectors.Dot(toTarget, toTarget));
            sumOfSquares += regression.SumOfSquares;
        }

        return sumOfSquares;
    }

    // Where runs of targets have the same neighbours, sharing one solution is quicker than the lanes.
    private bool StartsWithRun(TargetSet targets, ReadOnlySpan<int> rows)
    {
        tree.Nearest(targets.Sites, rows[0], nearest, toTarget);
        nearest.CopyTo(solved, 0);
        tree.Nearest(targets.Sites, rows[Math.Min(Run, rows.Length) - 1], nearest, toTarget);
        Array.Sort(solved);
        Array.Sort(nearest);
        return nearest.AsSpan().SequenceEqual(solved);
    }

    // Lanes past the last target repeat it.
    private void WhitenTogether(NeighbourhoodLanes together, TargetSet targets, ReadOnlySpan<int> rows)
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
    private void WhitenAlone(TargetSet targets, int row)
    {
        int terms = samples.Basis.Size;
        tree.Nearest(targets.Sites, row, nearest, toTarget);

        // On a fine grid, runs of targets have the same neighbours and can share one solution.
        Array.Sort(nearest);
        if (!nearest.AsSpan().SequenceEqual(solved))
        {
            FactorNeighbourhood();
            for (int j = 0; j <= terms; j++)
            {
                Vectors.Gather(j < terms ? samples.Basis.Columns[j] : samples.Response, nearest, regression.Column(j));
            }

            regression.Solve(matrix, count);
            nearest.CopyTo(solved, 0);
        }

        Distances.From(targets.Sites, row, places, 0, toTarget);
        covariance.Correlation.Apply(toTarget, covariance.Range, covariance.PartialSill);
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

        for (int i = 1; i < count; i++)
        {
            Distances.From(places, i, places, 0, packed.AsSpan(i * (i - 1) / 2, i));
        }

        covariance.Correlation.Apply(packed, covariance.Range, covariance.PartialSill);
        for (int i = 0; i < count; i++)
        {
            packed.AsSpan(i * (i - 1) / 2, i).CopyTo(matrix.AsSpan(i * count));
            matrix[(i * count) + i] = covariance.Sill;
        }

        int failed = Cholesky.Factor(matrix, count, FieldCovariance.SmallestPivot);
        if (failed >= 0)
        {
            throw covariance.Singular(samples, nearest[failed], nearest[..failed]);
        }
    }
}
