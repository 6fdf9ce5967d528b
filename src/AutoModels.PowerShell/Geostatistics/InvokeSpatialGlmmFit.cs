using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsLifecycle.Invoke, "SpatialGlmmFit")]
[OutputType(typeof(SpatialGlmmFit))]
public sealed class InvokeSpatialGlmmFit : NeighbourhoodFormulaCmdlet
{
    private static readonly string[] BayesOnly = [nameof(Prior), nameof(Iterations), nameof(BurnIn), nameof(Chains), nameof(Seed)];
    private PriorChoices priors = PriorChoices.None;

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
    public double? Smoothness { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int BurnIn { get; set; } = 300;

    [Parameter]
    [ValidateRange(1, 256)]
    public int Chains { get; set; } = 4;

    [Parameter]
    public long? Seed { get; set; }

    protected override void BeginProcessing()
    {
        RefuseUnused(Method, Method == GlmmMethod.Bayes ? [] : BayesOnly);
        priors = Require(() => PriorArgument.Read(Prior));
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data) => WriteResult(Compute(work =>
    {
        var design = new Design(formula, data);
        var problem = new GlmmProblem(design, GlmmModel.Choose(design, new(Family, Effect, Trials, Exposure, Model, Smoothness, AskedNeighbourhood), work), work);
        return Method == GlmmMethod.Laplace
            ? LaplaceFit.Fit(problem, work)
            : BayesFit.Fit(problem, priors.Given, new(Seed ?? RandomSource.FreshSeed(), Chains, BurnIn, Iterations), work);
    }));
}
