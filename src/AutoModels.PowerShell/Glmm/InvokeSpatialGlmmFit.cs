using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsLifecycle.Invoke, "SpatialGlmmFit")]
[OutputType(typeof(SpatialGlmmFit))]
public sealed class InvokeSpatialGlmmFit : NeighbourhoodFormulaCmdlet, IBayesParameters
{
    private BayesRequest? bayes;

    [Parameter]
    [AlsoSpelled("Normal", "Gaussian")]
    public Family? Family { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public GlmmEffect[] Effect { get; set; } = [];

    [Parameter]
    public GlmmMethod Method { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trials { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Exposure { get; set; }

    [Parameter]
    public CorrelationModel? Model { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Smoothness { get; set; }

    [Parameter]
    [Alias("MaxNeighbors")]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? MaxNeighbours { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Fixed { get; set; }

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
                GlmmFitter.Fit(
                    new(formula, data),
                    new(
                        Family,
                        Effect,
                        Trials,
                        Exposure,
                        Model,
                        Smoothness,
                        AskedNeighbourhood,
                        MaxNeighbours,
                        NumberTable.Read(Fixed)
                    ),
                    bayes,
                    work
                )
            )
        );
}
