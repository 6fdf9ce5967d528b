namespace AutoModels.Glm.Counts;

/// <summary>How often each count occurs, so that a gamma function is evaluated once for all its rows.</summary>
internal sealed class CountTally(double[] counts)
{
    private readonly KeyValuePair<double, int>[] frequencies =
    [
        .. counts.CountBy(count => count).OrderBy(entry => entry.Key),
    ];

    /// <summary>The sum of <see cref="CountDistribution.LogGammaRatio"/> over the rows.</summary>
    public double LogGammaRatio(double theta)
    {
        var distribution = new CountDistribution(theta, truncated: false);
        return frequencies.Sum(entry => entry.Value * distribution.LogGammaRatio(entry.Key));
    }
}
