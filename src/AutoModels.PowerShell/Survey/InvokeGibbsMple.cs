using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Numerics;
using AutoModels.PowerShell.Lattice;
using AutoModels.Survey;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsLifecycle.Invoke, "GibbsMple")]
[OutputType(typeof(SurveyFit))]
public sealed class InvokeGibbsMple : LatticeFitCmdlet
{
    [Parameter]
    public SurveyMethod Method { get; set; }

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int BurnIn { get; set; } = 200;

    [Parameter]
    [ValidateRange(1, 256)]
    public int Chains { get; set; } = 4;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, 100_000_000)]
    public int[] KeepMap { get; set; } = [];

    [Parameter]
    public SwitchParameter Firth { get; set; }

    [Parameter]
    public long? Seed { get; set; }

    private int ChosenIterations => Iterations ?? (Method == SurveyMethod.MeanField ? 20_000 : 1000);

    protected override void BeginProcessing()
    {
        Require(() => Conflict() is { } reason ? throw Errors.Conflict(reason) : true);
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        var settings = new SurveySettings(Method, ChosenIterations, Method == SurveyMethod.Gibbs ? BurnIn : 0, Method == SurveyMethod.MeanField ? 1 : Chains, Firth);
        int[] kept = KeepMap.Length == 0 ? KeepMap : [.. KeepMap.Distinct().Order()];
        WriteResult(Compute(work => SurveyFitter.Fit(new(formula, data), Options(MissingResponses.Impute), settings, Seed ?? RandomSource.FreshSeed(), kept, work)));
    }

    private string? Conflict()
    {
        string[] unused = Method switch
        {
            SurveyMethod.SinglePass => [nameof(BurnIn)],
            SurveyMethod.MeanField => [nameof(BurnIn), nameof(Chains), nameof(KeepMap)],
            _ => [],
        };
        return Array.Find(unused, MyInvocation.BoundParameters.ContainsKey) is { } name ? $"-Method {Method} does not use -{name}. Leave it out."
            : Array.Find(KeepMap, iteration => iteration > ChosenIterations) is > 0 and int late
                ? $"-KeepMap asks for iteration {late}, but -Iterations is {ChosenIterations}."
            : null;
    }
}
