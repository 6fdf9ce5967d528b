using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Seasons.Forecasts;

/// <summary>
/// Each row's forecast probability and its limits. If a shift z of the coefficients, with unit covariance, changes a
/// probability by d, then E[d z] is its gradient and the delta method's variance is that vector's squared length.
/// </summary>
internal sealed class ForecastSums(int rows, int coefficients)
{
    private readonly double[] values = new double[rows];
    private readonly double[] squares = new double[rows];
    private readonly double[] scratch = new double[rows];
    private readonly double[][] gradients = [.. Enumerable.Range(0, coefficients).Select(_ => new double[rows])];

    // Σ d² |z|², which is what each draw's product with itself adds to the squared length.
    private readonly double[] ownProducts = new double[rows];
    private int count;

    public void Add(double[] probabilities, double[] change, double[] shift)
    {
        count++;
        Vectors.AddScaled(values, 1, probabilities);
        Vectors.Multiply(probabilities, probabilities, scratch);
        Vectors.AddScaled(squares, 1, scratch);
        Vectors.Multiply(change, change, scratch);
        Vectors.AddScaled(ownProducts, Vectors.Dot(shift, shift), scratch);
        for (int term = 0; term < gradients.Length; term++)
        {
            Vectors.AddScaled(gradients[term], shift[term], change);
        }
    }

    /// <summary>The limits are on the logit scale, and allow for the Monte Carlo error too.</summary>
    public Column[] Columns()
    {
        double[] mean = Array.ConvertAll(values, sum => sum / count);
        double[] noise =
        [
            .. mean.Select((value, row) => Math.Max(0, (squares[row] / count) - (value * value)) / (count - 1)),
        ];
        double[] error = [.. noise.Select((variance, row) => Math.Sqrt(variance + FromCoefficients(row)))];
        double Limit(int row, int side)
        {
            double slope = mean[row] * (1 - mean[row]);
            return slope > 0
                ? LogisticCurve.Probability(LogisticCurve.Logit(mean[row]) + (side * Tails.Z95 * error[row] / slope))
                : mean[row];
        }

        return
        [
            Column.OfNumbers(ColumnName.Prediction, mean),
            Column.OfNumbers(ColumnName.StandardError, error),
            Column.OfNumbers(ColumnName.Lower, [.. mean.Select((_, row) => Limit(row, -1))]),
            Column.OfNumbers(ColumnName.Upper, [.. mean.Select((_, row) => Limit(row, 1))]),
            Column.OfNumbers(nameof(Coefficient.MonteCarloError), Array.ConvertAll(noise, Math.Sqrt)),
        ];
    }

    private double FromCoefficients(int row)
    {
        double length = gradients.Sum(gradient => gradient[row] * gradient[row]);
        return Math.Max(0, length - ownProducts[row]) / count / (count - 1);
    }
}
