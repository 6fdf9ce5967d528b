using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Counts;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "AutoBinomialFit")]
[OutputType(typeof(AutoBinomialFit))]
public sealed class InvokeAutoBinomialFit : LatticeFitCmdlet
{
    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string Trials { get; set; } = "";

    [Parameter]
    public SwitchParameter DropMissing { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work => AutoCountFitter.FitBinomial(new(formula, data), Options(DropMissing), Trials, Seed, work))
        );
}
