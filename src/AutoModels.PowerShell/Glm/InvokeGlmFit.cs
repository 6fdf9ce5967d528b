using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Lattice;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "GlmFit")]
[OutputType(typeof(GlmFit))]
public sealed class InvokeGlmFit : FormulaCmdlet
{
    [Parameter]
    [AlsoSpelled("Normal", "Gaussian")]
    public Family? Family { get; set; }

    [Parameter]
    public Link? Link { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trials { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Exposure { get; set; }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
            {
                var design = new Design(formula, data);
                return GlmFitter.Fit(design, GlmState.Choose(design, Family, Link, Trials, Exposure), work);
            })
        );
}
