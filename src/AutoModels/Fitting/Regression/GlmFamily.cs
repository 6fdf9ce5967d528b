namespace AutoModels.Fitting.Regression;

/// <summary>A response distribution with its link: all that the solver needs to know about a model.</summary>
internal abstract class GlmFamily
{
    /// <summary>
    /// Whether the deviance is in the response's units, so that convergence is judged relative to it.
    /// </summary>
    public virtual bool HasFreeScale => false;

    /// <summary>
    /// For a block of rows, fills in the derivative of the log-likelihood by the linear predictor and its weight,
    /// which is Fisher's unless the family says otherwise. Returns −2 log-likelihood up to a constant, which is not
    /// finite where the predictor is out of range.
    /// </summary>
    /// <param name="trials">Binomial totals or prior weights. Empty means 1 for every row.</param>
    public abstract double Evaluate(
        ReadOnlySpan<double> predictor,
        ReadOnlySpan<double> response,
        ReadOnlySpan<double> trials,
        Span<double> score,
        Span<double> weight
    );
}
