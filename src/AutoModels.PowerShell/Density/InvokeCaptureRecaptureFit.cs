using System.Collections;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Masks;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsLifecycle.Invoke, "CaptureRecaptureFit")]
[OutputType(typeof(CaptureRecaptureFit))]
public sealed class InvokeCaptureRecaptureFit : DensityFitCmdlet
{
    private object? givenHistory;
    private CaptureHistory? history;
    private string[]? maskNames;
    private SpatialData[]? sessionMasks;

    [Parameter]
    public DetectionFunction Detection { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] DetectionFormula { get; set; } = [DetectionTerms.Constant];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] SigmaFormula { get; set; } = [DetectionTerms.Constant];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SigmaBy { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(
            SigmaBy is not null && FirstGiven([nameof(SigmaFormula)]) is not null
                ? $"-SigmaBy is short for -SigmaFormula. Leave it out, and put {SigmaBy} in that formula."
                : null
        );

        // -Data holds a history here, which is not to be read as a table.
        givenHistory = Data;
        Data = null;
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

    // Several masks, in a list or by name, are one for each session.
    private protected override SpatialData? ReadMask(object mask)
    {
        object given = PipelineItem.Unwrap(mask);
        object?[]? several = given switch
        {
            IDictionary named => [.. named.Values.Cast<object?>()],
            IList { Count: > 1 } list when list[0] is { } first && !PipelineItem.IsRow(first) =>
            [
                .. list.Cast<object?>(),
            ],
            _ => null,
        };
        maskNames = (given as IDictionary)?.Keys.Cast<object>().Select(key => $"{key}").ToArray();
        sessionMasks = several?.Select(each => ToTable(each ?? Array.Empty<object>(), nameof(Mask))).ToArray();
        return several is null ? base.ReadMask(mask) : null;
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        SpatialData? mask = sessionMasks is null
            ? GivenMask
            : Compute(work => MaskPlacing.OfSessions(history!, maskNames, sessionMasks, work));
        foreach (string detection in DetectionFormula)
        {
            foreach (string sigma in SigmaFormula)
            {
                var terms = new DetectionTerms(Detection, detection.Trim(), sigma.Trim());
                var request = new CaptureRequest(formula, terms, SigmaBy, Ceiling, Bayes);
                Attempt(data, () => WriteResult(Compute(work => CaptureFitter.Fit(history!, request, mask, work))));
            }
        }
    }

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
