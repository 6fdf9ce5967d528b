using System.Collections;
using AutoModels.Density;
using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Density;

/// <summary>A cmdlet that fits a density formula over a mask.</summary>
public abstract class DensityFitCmdlet : FormulaCmdlet
{
    private static readonly string[] BayesOnly = [nameof(Prior), nameof(Iterations), nameof(BurnIn), nameof(Chains), nameof(Seed)];
    private PriorChoices priors = PriorChoices.None;

    [Parameter]
    [ValidateNotNull]
    public object? Mask { get; set; }

    [Parameter]
    public DensityMethod Method { get; set; }

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int? Ceiling { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int BurnIn { get; set; } = 250;

    [Parameter]
    [ValidateRange(1, 256)]
    public int Chains { get; set; } = 4;

    [Parameter]
    public long? Seed { get; set; }

    private protected AutoModels.Data.SpatialData? GivenMask { get; private set; }

    private protected override string DefaultFormula => "~ 1";

    protected override void BeginProcessing()
    {
        RefuseUnused(Method, Method == DensityMethod.Bayes ? [] : BayesOnly);
        priors = Require(() => PriorArgument.Read(Prior));
        GivenMask = Mask is null ? null : Require(() => ToTable(Mask, nameof(Mask)));
        base.BeginProcessing();
    }

    private protected DensityOptions Options() => Method == DensityMethod.Bayes
        ? new(Ceiling, new(Seed ?? RandomSource.FreshSeed(), Chains, BurnIn, Iterations) { FirstIterations = 1000 }) { Priors = priors }
        : new(Ceiling);
}
