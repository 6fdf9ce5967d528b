using AutoModels.Numerics;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace AutoModels.Fitting.Regression;

/// <summary>The arithmetic of each <see cref="Link"/>.</summary>
internal static class LinkFunction
{
    public static double Predictor(this Link link, double mean) =>
        link switch
        {
            Link.Logit => LogisticCurve.Logit(mean),
            Link.Probit => Normal.InvCDF(0, 1, mean),
            Link.CLogLog => Math.Log(-Math.Log(1 - mean)),
            Link.Log => Math.Log(mean),
            _ => mean,
        };

    public static double Mean(this Link link, double predictor) =>
        link switch
        {
            Link.Logit => LogisticCurve.Probability(predictor),
            Link.Probit => double.IsNaN(predictor) ? predictor : Normal.CDF(0, 1, predictor),
            Link.CLogLog => predictor < -18 ? Math.Exp(predictor) : 1 - Math.Exp(-Math.Exp(predictor)),
            Link.Log => Math.Exp(predictor),
            _ => predictor,
        };

    /// <summary>The derivative of the mean by the predictor.</summary>
    public static double Slope(this Link link, double predictor) =>
        link switch
        {
            Link.Logit => LogisticCurve.Probability(predictor) * LogisticCurve.Probability(-predictor),
            Link.Probit => Normal.PDF(0, 1, predictor),
            Link.CLogLog => Math.Exp(predictor - Math.Exp(predictor)),
            Link.Log => Math.Exp(predictor),
            _ => 1,
        };

    /// <summary>1 − mean, without losing its digits when it is tiny.</summary>
    public static double Complement(this Link link, double predictor) =>
        link switch
        {
            Link.Logit or Link.Probit => link.Mean(-predictor),
            Link.CLogLog => Math.Exp(-Math.Exp(predictor)),
            _ => 1 - link.Mean(predictor),
        };
}
