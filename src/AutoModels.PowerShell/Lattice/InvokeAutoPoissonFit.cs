using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Counts;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "AutoPoissonFit")]
[OutputType(typeof(AutoPoissonFit))]
public sealed class InvokeAutoPoissonFit : LatticeFitCmdlet
{
    [Parameter]
    public SwitchParameter Unconstrained { get; set; }

    [Parameter]
    public SwitchParameter DropMissing { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
                AutoCountFitter.FitPoisson(new(formula, data), Options(DropMissing), Unconstrained, Seed, work)
            )
        );
}
