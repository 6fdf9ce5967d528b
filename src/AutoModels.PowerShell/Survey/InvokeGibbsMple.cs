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
    [ValidateRange(1, 100_000_000)]
    public int Iterations { get; set; } = 1000;

    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int BurnIn { get; set; } = 200;

    [Parameter]
    [ValidateRange(1, 256)]
    public int Chains { get; set; } = 4;

    [Parameter]
    public long? Seed { get; set; }

    private protected override void Process(Formula formula, SpatialData data) => WriteResult(Compute(work =>
    {
        var problem = new LatticeProblem(new(formula, data), Options(MissingResponses.Impute), Presence.CheckResponse, work);
        return GibbsImputation.Fit(problem, new(Seed ?? RandomSource.FreshSeed(), Chains, BurnIn, Iterations), work);
    }));
}
