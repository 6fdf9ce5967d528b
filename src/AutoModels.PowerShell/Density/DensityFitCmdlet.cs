using System.Collections;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Fitting.Posterior;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Density;

/// <summary>A cmdlet that fits a density formula over a mask.</summary>
public abstract class DensityFitCmdlet : FormulaCmdlet, IBayesParameters
{
    [Parameter]
    [ValidateNotNull]
    public object? Mask { get; set; }

    [Parameter]
    public DensityMethod Method { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Ceiling { get; set; }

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

    private protected SpatialData? GivenMask { get; private set; }

    /// <summary>Null for maximum likelihood.</summary>
    private protected BayesRequest? Bayes { get; private set; }

    private protected override string DefaultFormula => "~ 1";

    protected override void BeginProcessing()
    {
        Bayes = BayesIfChosen(this, Method);
        GivenMask = Mask is null ? null : Require(() => ReadMask(Mask));
        base.BeginProcessing();
    }

    /// <summary>The one mask that -Mask gives, or null if a subclass has taken it for something else.</summary>
    private protected virtual SpatialData? ReadMask(object mask) => ToTable(mask, nameof(Mask));
}
