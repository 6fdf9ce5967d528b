namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>Maps whose probability is proportional to exp(fᵀz + Σ η zᵀWz / 2).</summary>
/// <param name="Held">The value at which each site is held, with NaN for those that are drawn. Null draws all.</param>
/// <param name="Start">Where approximate draws start.</param>
internal sealed record MapDistribution(double[] Field, double[] Dependence, double[]? Held, double[] Start)
{
    /// <summary>
    /// The Gibbs sweeps between the draws of a run, or null for independent draws. A run starts from a perfect draw, so
    /// each of its maps has exactly the right distribution, at a fraction of the cost.
    /// </summary>
    public int? Spacing { get; init; }

    public bool IsDrawn(int site) => Held is null || double.IsNaN(Held[site]);
}
