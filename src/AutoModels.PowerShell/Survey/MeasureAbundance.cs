using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Fitting;
using AutoModels.Survey;
using AutoModels.Survey.Totals;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsDiagnostic.Measure, "Abundance")]
[OutputType(typeof(AbundanceEstimate))]
public sealed class MeasureAbundance : FitCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? CountColumn { get; set; }

    [Parameter]
    [ValidateNotNull]
    [FitArgument]
    public SpatialFit? CountModel { get; set; }

    [Parameter]
    [ValidateRange(2, 10_000_000)]
    [Number]
    public int? Count { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(
            CountColumn is not null && CountModel is not null
                ? "-CountModel has its own counts, so -CountColumn would be ignored. Give one of them."
                : null
        );
        base.BeginProcessing();
    }

    private protected override void Process(SpatialFit fit) =>
        WriteResult(Compute(work => AbundanceEstimator.Estimate(fit, new(CountColumn, CountModel, Count, Seed), work)));
}
