namespace AutoModels.Fitting;

/// <summary>The figure by which fits are ranked. Lower is better.</summary>
/// <param name="Name">Only fits whose criteria have one name can be ranked together.</param>
/// <param name="Parameters">The number of parameters that it charges for, which may be an effective number.</param>
internal sealed record Criterion(string Name, double Value, double Parameters)
{
    public const string AicName = "AIC";

    public static Criterion Aic(double logLikelihood, int parameters) =>
        new(AicName, (-2 * logLikelihood) + (2 * parameters), parameters);

    /// <summary>−2 log PL + 2 tr(J H⁻¹).</summary>
    public static Criterion PseudoLikelihood(double logPseudoLikelihood, double trace) =>
        new("PLIC", (-2 * logPseudoLikelihood) + (2 * trace), trace);
}
