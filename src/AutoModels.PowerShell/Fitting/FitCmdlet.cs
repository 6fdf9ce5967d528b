using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

/// <summary>A cmdlet that does something with each fit that it is given.</summary>
public abstract class FitCmdlet : TableCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("InputObject")]
    [FitArgument]
    public SpatialFit Fit { get; set; } = null!;

    [Parameter]
    [ValidateRange(1, ParameterLimits.Threads)]
    [Number]
    public int? ThrottleLimit { get; set; }

    private protected override int? Threads => ThrottleLimit;

    protected sealed override void ProcessRecord() => Attempt(Fit, () => Process(Fit));

    private protected abstract void Process(SpatialFit fit);
}
