using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Normal;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "AutoNormalFit")]
[OutputType(typeof(AutoNormalFit))]
public sealed class InvokeAutoNormalFit : LatticeFitCmdlet
{
    [Parameter]
    [Alias("Parameterization")]
    [AlsoSpelled("Centred", "Centered")]
    public Parameterisation Parameterisation { get; set; }

    [Parameter]
    public AutoNormalMethod Method { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? VarianceColumn { get; set; }

    [Parameter]
    public SwitchParameter DropMissing { get; set; }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
                AutoNormalFitter.Fit(
                    new(formula, data),
                    Options(DropMissing),
                    Parameterisation,
                    Method,
                    VarianceColumn,
                    work
                )
            )
        );
}
