using AutoModels.Covariance;
using AutoModels.Fitting.Capabilities;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Cross-validation from one inverse (Dubrule 1983). With P the precision once the trend is projected out, the errors
/// of kriging a block B from the other samples are (P_BB)⁻¹ (P y)_B, and their covariance is (P_BB)⁻¹. The trend
/// is thereby estimated afresh for each block, and the variogram is not.
/// </summary>
internal sealed class HeldOutKriging
{
    // A block that takes all the information on a term with it leaves a pivot of this size or less.
    private const double Singular = 1e-9;

    // In Vecchia's approximation, a larger block is quicker kriged as targets than inverted.
    private const int MostInverted = 1500;
    private readonly SampleSet samples;
    private readonly FieldCovariance covariance;
    private readonly double[] observed,
        predicted,
        variance;

    private HeldOutKriging(SampleSet samples, FieldCovariance covariance)
    {
        this.samples = samples;
        this.covariance = covariance;
        observed = samples.Design.Response();
        predicted = Vectors.Filled(observed.Length, double.NaN);
        variance = [.. predicted];
    }

    public static HeldOutPredictions Of(KnownField field, int[]? folds, Work work)
    {
        var samples = new SampleSet(field.Design, 0, work);
        var held = new HeldOutKriging(samples, field.Variogram.Covariance.Among(samples.Sites));
        ILookup<bool, int[]> isLarge = Enumerable
            .Range(0, samples.Count)
            .GroupBy(sample => folds?[samples.Rows[sample]] ?? sample)
            .Select(block => block.ToArray())
            .ToLookup(block => field.Neighbours is not null && block.Length > MostInverted);
        if (isLarge[false].ToArray() is [_, ..] small)
        {
            held.ByInverse(small, field.Neighbours, work);
        }

        foreach (int[] block in isLarge[true].Where(block => block.Length < samples.Count))
        {
            held.AsTargets(block, field.Neighbours!.Value, work);
        }

        return held.Result();
    }

    private void ByInverse(int[][] blocks, int? neighbours, Work work)
    {
        var field = new FieldRegression(samples, covariance, samples.Factor(neighbours, work), work);
        Func<int[], SquareMatrix> among = field.Factor.Precision(work);
        double[][] unwhitened = field.Regression.Unwhitened(field.Factor);
        work.For("Cross-validating", blocks.Length, index =>
        {
            int[] block = blocks[index];
            if (Spread(among(block), block, unwhitened[..^1], work.Inner()) is { } spread)
            {
                double[] errors = spread * Vectors.Gather(unwhitened[^1], block);
                for (int i = 0; i < block.Length; i++)
                {
                    Keep(block[i], -errors[i], spread[i, i]);
                }
            }
        });
    }

    // The covariance of a block's errors, or null if the other samples cannot estimate the trend.
    private static SquareMatrix? Spread(SquareMatrix precision, int[] block, double[][] trend, Work work)
    {
        int size = block.Length;
        double[] diagonal = [.. block.Select((_, i) => precision[i, i])];
        foreach (double[] column in trend.Select(column => Vectors.Gather(column, block)))
        {
            precision.AddOuter(-1, column, column);
        }

        if (
            Cholesky.Factor(precision.Values, size, work) >= 0
            || diagonal.Where((before, i) => precision[i, i] * precision[i, i] < Singular * before).Any()
        )
        {
            return null;
        }

        SquareMatrix spread = SquareMatrix.Zero(size);
        Cholesky.Invert(precision.Values, size, spread.Values, work);
        return spread;
    }

    private void AsTargets(int[] block, int neighbours, Work work)
    {
        SampleSet others = samples.Take([.. Enumerable.Range(0, samples.Count).Except(block)]),
            hidden = samples.Take(block);
        TargetSet targets = new TargetSet(samples, null, work).At(hidden.Sites, hidden.Rows);
        var values = new KrigedValue[block.Length];
        int most = SparseExtension.NeighboursFor(neighbours, samples.Count);
        new SparseKriging(others, targets, covariance, neighbours, _ => most, work).Predict(
            others,
            covariance,
            values,
            work
        );
        for (int i = 0; i < block.Length; i++)
        {
            Keep(block[i], values[i].Mean - hidden.Response[i], values[i].Variance + covariance.Nugget);
        }
    }

    private void Keep(int sample, double error, double squaredError)
    {
        int row = samples.Rows[sample];
        predicted[row] = observed[row] + error;
        variance[row] = squaredError;
    }

    private HeldOutPredictions Result()
    {
        int[] lost = Array.FindAll(samples.Rows, row => double.IsNaN(predicted[row]));
        string reason = "the other samples cannot estimate the trend, as when a factor's level occurs nowhere else";
        return lost.Length == samples.Count
            ? throw Errors.NoResult(
                "CrossValidationFailed",
                $"No block can be predicted, because {reason}. Use smaller blocks or fewer terms."
            )
            : new(
                observed,
                predicted,
                variance,
                lost.Length == 0
                    ? null
                    :
                    [
                        $"{Phrase.Count(lost.Length, "sample")} could not be predicted, because {reason}. "
                            + $"The first is on {samples.Data.Where(lost[0])}.",
                    ]
            );
    }
}
