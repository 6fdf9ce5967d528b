using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Lattice;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "GlmFit")]
[OutputType(typeof(GlmFit))]
public sealed class InvokeGlmFit : FormulaCmdlet, IBayesParameters
{
    private BayesRequest? bayes;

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

    [Parameter]
    public SwitchParameter ZeroTruncated { get; set; }

    [Parameter]
    public GlmMethod Method { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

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
    [Number]
    public long? Seed { get; set; }

    protected override void BeginProcessing()
    {
        bayes = BayesIfChosen(this, Method);
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
            {
                Design design = GlmState.DesignOf(formula, data, ZeroTruncated);
                var model = GlmState.Choose(design, Family, Link, Trials, Exposure, ZeroTruncated);
                return GlmFitter.Fit(design, model, work, bayes);
            })
        );
}
