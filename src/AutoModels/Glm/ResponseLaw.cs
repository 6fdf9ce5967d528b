using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Glm.Counts;
using AutoModels.Numerics;

namespace AutoModels.Glm;

/// <summary>The distribution of one row's response, given its linear predictor and its trials.</summary>
/// <param name="spread">θ for the negative binomial family, and the variance for the normal. Others ignore it.</param>
internal sealed class ResponseLaw(GlmState model, double spread)
{
    // Null for the families whose mean is simply the inverse of the link, and settles their shape.
    private readonly CountDistribution? counts =
        model.Family == Family.NegativeBinomial ? new(spread, model.ZeroTruncated)
        : model.ZeroTruncated ? new(double.PositiveInfinity, truncated: true)
        : null;

    public GlmFamily ForSolver() => counts ?? model.Family.ForSolver(model.Link);

    public double Mean(double predictor, double trials = 1) =>
        counts?.Mean(Math.Exp(predictor)) ?? model.Link.Mean(predictor) * trials;

    /// <summary>The derivative of the mean by the predictor.</summary>
    public double Slope(double predictor, double trials = 1) =>
        counts?.Slope(Math.Exp(predictor)) ?? trials * model.Link.Slope(predictor);

    /// <summary>For the normal and quasi families, at a dispersion of 1.</summary>
    public double Variance(double predictor, double trials = 1) =>
        counts?.Variance(Math.Exp(predictor)) ?? model.Family.Variance(Mean(predictor, trials), trials);

    /// <summary>For a response that is not truncated.</summary>
    public double Deviance(double y, double predictor, double trials = 1) =>
        counts?.Deviance(y, Math.Exp(predictor)) ?? model.Family.Deviance(y, Mean(predictor, trials), trials);

    /// <summary>With all its constants.</summary>
    public double LogProbability(double y, double predictor, double trials = 1) =>
        model.Family == Family.Normal
            ? -((Deviance(y, predictor) / spread) + Math.Log(2 * Math.PI * spread)) / 2
            : counts?.LogProbability(y, predictor) ?? model.Family.LogProbability(y, Mean(predictor, trials), trials);

    public double Draw(double predictor, double trials, RandomSource random) =>
        model.Family == Family.Normal
            ? Mean(predictor) + (Math.Sqrt(spread) * random.NextNormal())
            : counts?.Draw(Math.Exp(predictor), random)
                ?? model.Family.DrawCount(Mean(predictor, trials), trials, random);
}
