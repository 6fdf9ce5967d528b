using AutoModels.Covariance;
using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Cross-validation from one inverse (Dubrule 1983). With P the precision once the trend is projected out, the errors
/// of kriging a block B from the other samples are (P_BB)⁻¹ (P y)_B, and their covariance is (P_BB)⁻¹. The trend is
/// thereby estimated afresh for each block, and the variogram is not.
/// </summary>
internal static class HeldOutKriging
{
    // A block that takes all the information on a term with it leaves a pivot of this size or less.
    private const double Singular = 1e-9;

    public static HeldOutPredictions Of(SampleSet samples, FieldCovariance covariance, int[]? folds, Work work)
    {
        int n = samples.Count;
        var global = new GlobalKriging(samples, covariance, work);
        double[] inverse = new double[n * n],
            observed = samples.Design.Response();
        Cholesky.Invert(global.Factor, n, inverse, work);
        double[][] unwhitened = global.Regression.Unwhitened(global.Factor),
            trend = unwhitened[..^1];
        double[] predicted = Vectors.Filled(observed.Length, double.NaN),
            variance = [.. predicted];
        int[][] blocks =
        [
            .. Enumerable
                .Range(0, n)
                .GroupBy(sample => folds?[samples.Rows[sample]] ?? sample)
                .Select(block => block.ToArray()),
        ];
        work.For("Cross-validating", blocks.Length, index =>
        {
            int[] block = blocks[index];
            int size = block.Length;
            SquareMatrix precision = SquareMatrix.Of(size, (i, j) => inverse[(block[i] * n) + block[j]]),
                spread = SquareMatrix.Zero(size);
            foreach (double[] column in trend.Select(column => Vectors.Gather(column, block)))
            {
                precision.AddOuter(-1, column, column);
            }

            if (
                Cholesky.Factor(precision.Values, size, work.Inner()) >= 0
                || block
                    .Where((sample, i) => precision[i, i] * precision[i, i] < Singular * inverse[(sample * n) + sample])
                    .Any()
            )
            {
                return;
            }

            Cholesky.Invert(precision.Values, size, spread.Values, work.Inner());
            double[] errors = spread * Vectors.Gather(unwhitened[^1], block);
            foreach ((int i, int row) in block.Select(sample => samples.Rows[sample]).Index())
            {
                (predicted[row], variance[row]) = (observed[row] - errors[i], spread[i, i]);
            }
        });

        int[] lost = Array.FindAll(samples.Rows, row => double.IsNaN(predicted[row]));
        string reason = "the other samples cannot estimate the trend, as when a factor's level occurs nowhere else";
        return lost.Length == n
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
