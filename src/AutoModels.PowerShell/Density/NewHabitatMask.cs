using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Masks;
using AutoModels.Density.Reading;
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
    private SpatialData? polygons;

    [Parameter(Position = 0)]
    [ValidateNotNull]
    [Alias("Traps", "TrapPath")]
    public object? Trap { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Buffer { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Spacing { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Number]
    public double[]? XRange { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Number]
    public double[]? YRange { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Within { get; set; }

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
        bool outline = sources == 0 && Buffer is null && (XRange ?? YRange) is null && Within is not null;
        RefuseConflict(
            aroundTraps || rectangle || outline
                ? null
                : "Give either traps, by the pipeline or -Trap, with -Buffer; "
                    + "or -XRange and -YRange for a rectangle; or -Within alone for polygons."
        );
        polygons = Within is null ? null : Require(() => ToTable(Within, nameof(Within)));
    }

    private protected override void ProcessGivenData()
    {
        if (XRange is not null)
        {
            Write(_ => HabitatMask.OfRectangle(XRange, YRange!, Spacing));
        }
        else if (traps is null)
        {
            WriteResult(Compute(work => HabitatMask.OfPolygons(polygons!, Spacing, work)));
        }
        else if (!TryProcess(PipelineItem.Unwrap(traps)))
        {
            Process(ToTable(traps, nameof(Trap)));
        }
    }

    private protected override bool TryProcess(object item)
    {
        if (item is CaptureHistory history)
        {
            Process(history.Traps);
        }
        else if (item is string or FileInfo)
        {
            string path = FilePaths.Single(SessionState, item.ToString()!);
            Process(Compute(work => TrapFile.Read(path, work)).Planar);
        }

        return item is CaptureHistory or string or FileInfo;
    }

    private protected override void Process(SpatialData data) =>
        Write(work => HabitatMask.AroundTraps(data, Buffer!.Value, Spacing, work));

    private void Write(Func<Work, SpatialData> make) =>
        WriteResult(Compute(work => polygons is null ? make(work) : HabitatMask.Clipped(make(work), polygons, work)));
}
