using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Lattice;
using AutoModels.Survey;
using AutoModels.Survey.Imputation;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsLifecycle.Invoke, "GibbsMple")]
[OutputType(typeof(SurveyFit))]
public sealed class InvokeGibbsMple : LatticeFitCmdlet
{
    [Parameter]
    public SurveyMethod Method { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, ParameterLimits.Count)]
    [Number]
    public int? BurnIn { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Chains)]
    [Number]
    public int? Chains { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int[] KeepMap { get; set; } = [];

    [Parameter]
    public SwitchParameter Firth { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private SurveySettings Settings => SurveySettings.Of(Method, Iterations, BurnIn, Chains, Firth);

    protected override void BeginProcessing()
    {
        RefuseUnused(
            Method,
            Method switch
            {
                SurveyMethod.SinglePass => [nameof(BurnIn)],
                SurveyMethod.MeanField => [nameof(BurnIn), nameof(Chains), nameof(KeepMap)],
                _ => [],
            }
        );
        RefuseConflict(
            Array.Find(KeepMap, iteration => iteration > Settings.Iterations) is > 0 and int late
                ? $"-KeepMap asks for iteration {late}, but -Iterations is {Settings.Iterations}."
                : null
        );
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
                SurveyFitter.Fit(
                    new(formula, data),
                    Options(),
                    Settings,
                    Seed ?? RandomSource.FreshSeed(),
                    [.. KeepMap.Distinct().Order()],
                    work
                )
            )
        );
}
