using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "AutoLogisticFit")]
[OutputType(typeof(AutoLogisticFit))]
public sealed class InvokeAutoLogisticFit : LatticeFitCmdlet
{
    [Parameter]
    public SwitchParameter DropMissing { get; set; }

    [Parameter]
    public SwitchParameter Firth { get; set; }

    [Parameter]
    public long? Seed { get; set; }

    private protected override void Process(Formula formula, SpatialData data) => WriteResult(Compute(work =>
    {
        var problem = new LatticeProblem(new(formula, data), Options(DropMissing ? MissingResponses.Drop : MissingResponses.Refuse), Presence.CheckResponse, work);
        return AutoLogisticPseudoLikelihood.Fit(problem, Firth, Seed, work);
    }));
}
