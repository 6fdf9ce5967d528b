using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// The log-likelihood of a census near θ₀, from maps Yᵢ drawn there (Geyer and Thompson 1992). Of each map only
/// tᵢ = ∇Q(Yᵢ) − ∇Q(y) is kept. That is all that matters unless the model is centred; then the part of Q that
/// is not linear in θ is taken at the mean map, which leaves the value, score and information at θ₀ exact.
/// </summary>
internal sealed class ImportanceSample
{
    private readonly BinaryField field;
    private readonly double[][] statistics;
    private readonly double[] origin;
    private readonly double[] excess;
    private readonly double[] slope;
    private readonly double[] weights;
    private readonly double level;

    public ImportanceSample(BinaryTerms terms, LikelihoodSample sample)
    {
        origin = sample.Origin;
        statistics = sample.Excesses;
        weights = new double[sample.Count];
        field = new BinaryField(terms).At(origin);
        excess = [.. sample.FreeMean];
        Vectors.AddScaled(excess, -1, sample.GivenMean);
        level = Vectors.Dot(field.Values, excess);
        slope = Array.ConvertAll(field.Derivatives(), derivative => Vectors.Dot(derivative, excess));
    }

    private int Count => statistics.Length;

    /// <summary>ℓ(θ₀) − ℓ(θ).</summary>
    [MethodImpl(Vectors.Hot)]
    public double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        double[] step = [.. working];
        Vectors.AddScaled(step, -1, origin);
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
        Reweight([.. working.Zip(origin, (to, from) => to - from)]);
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
