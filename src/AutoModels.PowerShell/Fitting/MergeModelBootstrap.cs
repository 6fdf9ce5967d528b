using AutoModels.Fitting;
using AutoModels.Fitting.Resampling;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsData.Merge, "ModelBootstrap")]
[OutputType(typeof(SpatialFit))]
public sealed class MergeModelBootstrap : GatheredFitsCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? Count { get; set; }

    private protected override void Process(IReadOnlyList<SpatialFit> fits) =>
        WriteResult(Compute(work => BootstrapMerge.Of(fits, Count, work)));
}
