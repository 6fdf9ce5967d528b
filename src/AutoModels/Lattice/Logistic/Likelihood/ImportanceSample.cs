using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// The log-likelihood near θ₀, from maps Yᵢ drawn there (Geyer and Thompson 1992). Of each map only tᵢ = ∇Q(Yᵢ) − ∇Q(y)
/// is kept. That is all that matters unless the model is centred; then the part of Q that is not linear in θ is taken
/// at the mean map, which leaves the value, score and information at θ₀ exact.
/// </summary>
internal sealed class ImportanceSample
{
    private readonly BinaryField field;
    private readonly double[][] statistics;
    private readonly double[] excess,
        slope,
        weights;
    private readonly double level;

    /// <param name="observed">y, which is also where Gibbs sweeps start.</param>
    public ImportanceSample(
        BinaryTerms terms,
        JointDraws draws,
        double[] observed,
        double[] origin,
        int count,
        long seed
    )
    {
        (Origin, field, weights) = (origin, new BinaryField(terms).At(origin), new double[count]);
        double[][] derivatives = field.Derivatives();
        double[] Gradient(double[] map, double[] pairSums)
        {
            double[] gradient = new double[derivatives.Length];
            for (int term = 0; term < gradient.Length; term++)
            {
                gradient[term] = Vectors.Dot(derivatives[term], map);
            }

            Vectors.AddScaled(gradient.AsSpan(terms.Layout.Dependence), 1, pairSums);
            return gradient;
        }

        double[] ofObserved = Gradient(observed, terms.Weights.PairSums(observed));
        (statistics, MeanMap) = draws.Measure(field.Values, field.Dependence, seed, count, observed, Gradient);
        Score = new double[terms.Size];
        foreach (double[] row in statistics)
        {
            Vectors.AddScaled(row, -1, ofObserved);
            Vectors.AddScaled(Score, -1.0 / count, row);
        }

        Information = SquareMatrix.Covariance(statistics);
        excess = [.. MeanMap];
        Vectors.AddScaled(excess, -1, observed);
        (level, slope) = (Vectors.Dot(field.Values, excess), Gradient(excess, new double[terms.Weights.Count]));
    }

    public double[] Origin { get; }

    public int Count => statistics.Length;

    public double[] MeanMap { get; }

    /// <summary>The gradient of the log-likelihood at θ₀.</summary>
    public double[] Score { get; }

    /// <summary>The expected information at θ₀.</summary>
    public SquareMatrix Information { get; }

    /// <summary>ℓ(θ₀) − ℓ(θ).</summary>
    [MethodImpl(Vectors.Hot)]
    public double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        double[] step = [.. working];
        Vectors.AddScaled(step, -1, Origin);
        double logMean = Reweight(step),
            curvature = Vectors.Dot(field.At(working).Values, excess) - level - Vectors.Dot(slope, step);
        field.Gradient(excess, gradient);
        Vectors.AddScaled(gradient, -1, slope);
        for (int draw = 0; draw < Count; draw++)
        {
            Vectors.AddScaled(gradient, weights[draw] / Count, statistics[draw]);
        }

        return logMean + curvature;
    }

    /// <summary>The Monte Carlo covariance of the score at a point.</summary>
    public SquareMatrix ScoreNoise(double[] working)
    {
        Reweight([.. working.Zip(Origin, (to, from) => to - from)]);
        return 1.0
            / Count
            * SquareMatrix.Covariance([
                .. statistics.Select((row, draw) => Array.ConvertAll(row, value => value * weights[draw])),
            ]);
    }

    /// <summary>Sets the importance weights, with mean 1, and returns the log of their mean before that.</summary>
    [MethodImpl(Vectors.Hot)]
    private double Reweight(double[] step)
    {
        double largest = double.NegativeInfinity,
            sum = 0;
        for (int draw = 0; draw < Count; draw++)
        {
            largest = Math.Max(largest, weights[draw] = Vectors.Dot(statistics[draw], step));
        }

        for (int draw = 0; draw < Count; draw++)
        {
            sum += weights[draw] = Math.Exp(weights[draw] - largest);
        }

        Vectors.Scale(weights, Count / sum);
        return largest + Math.Log(sum / Count);
    }
}
