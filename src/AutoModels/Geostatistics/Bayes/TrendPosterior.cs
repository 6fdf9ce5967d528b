using AutoModels.Covariance;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Bayes;

/// <summary>
/// The trend's normal distribution at one covariance. It starts as that of generalised least squares, and takes in
/// each normal prior as one more observation, and each walked coefficient as an exact one (Kalman's update).
/// </summary>
internal sealed class TrendPosterior
{
    private readonly double[] estimate;
    private readonly double[]? root;
    private readonly List<(double[] Row, double Value, double Sd, double[] Gain)> observations = [];

    /// <param name="walked">The values of the coefficients that are walked.</param>
    public TrendPosterior(WhitenedRegression regression, FieldPriors priors, IEnumerable<double> walked)
    {
        estimate = regression.Trend();
        SquareMatrix spread = regression.TrendCovariance();
        root = spread.Factor();
        double[] mean = [.. estimate];
        IEnumerable<(double[], double, double)> given = priors
            .Terms.Except(priors.WalkedTerms)
            .Select(term => (term.Row, term.Prior.First, term.Prior.Second))
            .Concat(priors.WalkedTerms.Zip(walked, (term, value) => (term.Row, value, 0.0)));
        foreach ((double[] row, double value, double sd) in given)
        {
            double[] gain = spread * row;
            double variance = Vectors.Dot(row, gain) + (sd * sd),
                surprise = value - Vectors.Dot(row, mean);
            LogEvidence -= (Math.Log(variance) + (surprise * surprise / variance)) / 2;
            spread.AddOuter(-1 / variance, gain, gain);
            Vectors.Scale(gain, 1 / variance);
            Vectors.AddScaled(mean, surprise, gain);
            observations.Add((row, value, sd, gain));
        }

        LogEvidence = root is null ? double.NegativeInfinity : LogEvidence;
    }

    /// <summary>What those observations add to the restricted log-likelihood, up to a constant.</summary>
    public double LogEvidence { get; }

    /// <summary>
    /// In the samples' basis. The same updates, with noise added to each observation, carry a draw along.
    /// </summary>
    public double[] Draw(RandomSource random)
    {
        double[] draw = Array.ConvertAll(estimate, _ => random.NextNormal());
        Cholesky.MultiplyLower(root, draw.Length, draw);
        Vectors.AddScaled(draw, 1, estimate);
        foreach ((double[] row, double value, double sd, double[] gain) in observations)
        {
            Vectors.AddScaled(draw, value + (sd * random.NextNormal()) - Vectors.Dot(row, draw), gain);
        }

        return draw;
    }
}
