using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Fitting;

/// <summary>A cmdlet that needs all of its fits before it can do anything.</summary>
public abstract class GatheredFitsCmdlet : TableCmdlet
{
    private readonly List<SpatialFit> gathered = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("InputObject")]
    [FitArgument]
    public SpatialFit[] Fit { get; set; } = [];

    protected sealed override void ProcessRecord() => gathered.AddRange(Fit);

    protected sealed override void EndProcessing() =>
        Attempt(gathered is [var only] ? only : gathered, () =>
            Process(
                gathered.Count > 0
                    ? gathered
                    : throw Errors.BadArgument(
                        "NoData",
                        $"No fit came down the pipeline to {MyInvocation.MyCommand.Name}. Check the commands before it."
                    )
            )
        );

    private protected abstract void Process(IReadOnlyList<SpatialFit> fits);
}
