using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Inference;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsLifecycle.Invoke, "CaptureRecaptureFit")]
[OutputType(typeof(CaptureRecaptureFit))]
public sealed class InvokeCaptureRecaptureFit : DensityFitCmdlet
{
    private object? givenHistory;
    private CaptureHistory? history;

    [Parameter]
    public DetectionFunction Detection { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SigmaBy { get; set; }

    protected override void BeginProcessing()
    {
        // -Data holds a history here, which is not to be read as a table.
        (givenHistory, Data) = (Data, null);
        base.BeginProcessing();
    }

    private protected override void ProcessGivenData() => Fit(givenHistory);

    private protected override bool TryProcess(object item)
    {
        Require(() =>
            givenHistory is null
                ? item as CaptureHistory ?? throw NotAHistory()
                : throw PipelineItem.GivenTwice("Data", "Data")
        );
        Fit(item);
        return true;
    }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
                DensityFitter.FitCaptures(
                    formula,
                    GivenMask,
                    new(history!.State, Detection, SigmaBy, Ceiling),
                    Bayes,
                    work
                )
            )
        );

    private static AutoModelsException NotAHistory() =>
        Errors.BadArgument(
            "UnexpectedInput",
            "Invoke-CaptureRecaptureFit takes a capture history, by the pipeline or -Data. "
                + "Make one with Import-CaptureHistory."
        );

    private void Fit(object? item)
    {
        history = PipelineItem.Unwrap(item) as CaptureHistory ?? throw NotAHistory();
        Process(history.Captures);
    }
}
