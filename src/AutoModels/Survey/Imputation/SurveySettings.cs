using AutoModels.Fitting.Posterior;

namespace AutoModels.Survey.Imputation;

/// <param name="Iterations">Those kept in each chain. For the mean field, the most to run.</param>
internal sealed record SurveySettings(SurveyMethod Method, int Iterations, int BurnIn, int Chains, bool Firth)
{
    /// <summary>With the method's defaults for what is null.</summary>
    public static SurveySettings Of(SurveyMethod method, int? iterations, int? burnIn, int? chains, bool firth) =>
        method == SurveyMethod.MeanField
            ? new(method, iterations ?? 20_000, 0, 1, firth)
            : new(
                method,
                iterations ?? 1000,
                method == SurveyMethod.Gibbs ? burnIn ?? 200 : 0,
                chains ?? ChainSettings.DefaultChains,
                firth
            );
}
