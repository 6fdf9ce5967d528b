using AutoModels.Data;

namespace AutoModels.Glm;

/// <summary>
/// The mean of an area in which a share x of people is exposed, relative to one with none: 1 − x + x exp(β). Here
/// exp(β) is an individual's relative risk, which a log-linear term in x would not estimate.
/// </summary>
internal static class AggregateExposure
{
    /// <summary>The column's shares, with NaN for missing, or an error if any is outside 0 to 1.</summary>
    public static double[] Shares(SpatialData data, string column)
    {
        double[] shares = data.Numbers(column);
        int row = Array.FindIndex(shares, share => share is < 0 or > 1);
        return row < 0
            ? shares
            : throw Errors.BadData(
                "ExposureNotShare",
                $"The exposure '{column}' must be a share from 0 to 1, "
                    + $"but it is {Phrase.Exact(shares[row])} on {data.Where(row)}. "
                    + "Divide percentages by 100. A population or an expected count goes in the formula, "
                    + $"as offset(log({column}))."
            );
    }

    /// <summary>log(1 − x + x exp(β)), which is added to the linear predictor.</summary>
    public static double LogFactor(double share, double logRisk) => Math.Log(1 - share + (share * Math.Exp(logRisk)));

    /// <summary>
    /// The derivative s of <see cref="LogFactor"/> by β: the share of cases that are exposed. The second derivative is
    /// s (1 − s).
    /// </summary>
    public static double Slope(double share, double logRisk) => share / (share + ((1 - share) * Math.Exp(-logRisk)));
}
