namespace AutoModels.Fitting.Capabilities;

/// <summary>
/// A fit whose residuals are correlated even when the model is true, so that their null distribution comes from
/// refitting its own draws.
/// </summary>
internal interface ISimulatedResiduals : IBootstrapper
{
    /// <summary>Pearson residuals, one a row and NaN where a row was not fitted.</summary>
    double[] Residuals(Work work);

    /// <summary>
    /// For each draw, the statistics of its residuals after a refit, or null if the refit failed. Where those depend on
    /// the estimates, they are followed by the shifts: the refit's coefficients less those that the draw was made with.
    /// </summary>
    IReadOnlyList<double[]?> ReplicateResiduals(DrawRequest request, Func<double[], double[]> statistics, Work work);
}
