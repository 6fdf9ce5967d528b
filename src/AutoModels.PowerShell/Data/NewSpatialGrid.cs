using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsCommon.New, "SpatialGrid", DefaultParameterSetName = nameof(Width))]
[OutputType(typeof(SpatialData))]
public sealed class NewSpatialGrid : TableCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Width))]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int Width { get; set; }

    [Parameter(Position = 1, ParameterSetName = nameof(Width))]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? Height { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Within))]
    [ValidateNotNullOrEmpty]
    public object? Within { get; set; }

    [Parameter(ParameterSetName = nameof(Width))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Within))]
    [Positive]
    [Number]
    public double Spacing { get; set; } = 1;

    protected override void ProcessRecord() => Attempt(Within, () =>
        {
            SpatialData? polygons = Within is null ? null : ToTable(Within, nameof(Within));
            WriteResult(
                Compute(work =>
                    polygons is null
                        ? BlankGrid.Rectangle(Width, Height ?? Width, Spacing)
                        : BlankGrid.Within(polygons, Spacing, work)
                )
            );
        });
}
