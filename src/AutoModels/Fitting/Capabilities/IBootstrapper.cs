namespace AutoModels.Fitting.Capabilities;

/// <summary>A fit that can draw data from itself and fit that again.</summary>
internal interface IBootstrapper
{
    /// <summary>How many replicates to run when the user does not say.</summary>
    int DefaultReplicates => 2000;

    /// <summary>
    /// How the data are drawn, for the summary: "perfect draws from the fitted model". Says so if that is approximate.
    /// </summary>
    string DescribeDraws(DrawRequest request);

    /// <summary>Warnings that the request's draws may not stand for the data.</summary>
    IReadOnlyList<string> Doubts(DrawRequest request, Work work) => [];

    /// <summary>
    /// For each replicate its coefficients and then parameters, in the fit's order, or null if its refit failed.
    /// </summary>
    IReadOnlyList<double[]?> Replicate(DrawRequest request, Work work);

    /// <summary>Whether a term's own limits are better than the replicates' percentiles, and so stay.</summary>
    bool KeepsLimits(string term) => false;
}
