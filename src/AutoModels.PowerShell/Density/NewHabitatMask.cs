using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Reading;
using AutoModels.Density.Surface;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsCommon.New, "HabitatMask")]
[OutputType(typeof(SpatialData))]
public sealed class NewHabitatMask : DataCmdlet
{
    private object? traps;

    [Parameter(Position = 0)]
    [ValidateNotNull]
    [Alias("Traps", "TrapPath")]
    public object? Trap { get; set; }

    [Parameter]
    [Positive]
    public double? Buffer { get; set; }

    [Parameter]
    [Positive]
    public double? Spacing { get; set; }

    [Parameter]
    [ValidateNotNull]
    public double[]? XRange { get; set; }

    [Parameter]
    [ValidateNotNull]
    public double[]? YRange { get; set; }

    protected override void BeginProcessing()
    {
        traps = Trap ?? Data;
        int sources = new[]
        {
            Trap is not null,
            Data is not null,
            InputObject is not null || MyInvocation.ExpectingInput,
        }.Count(given => given);
        bool aroundTraps = sources == 1 && Buffer is not null && (XRange ?? YRange) is null;
        bool rectangle = sources == 0 && Buffer is null && XRange is not null && YRange is not null;
        RefuseConflict(
            aroundTraps || rectangle
                ? null
                : "Give either traps, by the pipeline or -Trap, with -Buffer; "
                    + "or else -XRange and -YRange for a rectangle."
        );
    }

    private protected override void ProcessGivenData()
    {
        if (traps is null)
        {
            WriteResult(Compute(_ => HabitatMask.OfRectangle(XRange!, YRange!, Spacing)));
        }
        else if (!TryProcess(PipelineItem.Unwrap(traps)))
        {
            Process(ToTable(traps, nameof(Trap)));
        }
    }

    private protected override bool TryProcess(object item)
    {
        if (item is not (CaptureHistory or string or FileInfo))
        {
            return false;
        }

        string? path = item is CaptureHistory ? null : FilePaths.Single(SessionState, item.ToString()!);
        TrapSheet[] sheets = path is null
            ? TrapSheet.Of((CaptureHistory)item)
            : Compute(work => TrapFile.Read(path, new(), work)).Sheets;
        Surround([.. sheets.SelectMany(sheet => sheet.Traps.X)], [.. sheets.SelectMany(sheet => sheet.Traps.Y)]);
        return true;
    }

    private protected override void Process(SpatialData data)
    {
        (double[] x, double[] y) = Habitat.PlanarCoordinates(data);
        Surround(x, y);
    }

    private void Surround(double[] x, double[] y) =>
        WriteResult(Compute(work => HabitatMask.AroundTraps(x, y, Buffer!.Value, Spacing, work)));
}
