using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.Convert, "SpatialCrs")]
[OutputType(typeof(SpatialData))]
public sealed class ConvertSpatialCrs : DataCmdlet
{
    private Func<SpatialData, CoordinateSystem> target = Reprojection.UtmFor;
    private LengthUnit? unit;

    [Parameter(Mandatory = true, Position = 0)]
    [ValidateNotNullOrEmpty]
    public object To { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    [Parameter]
    public Resampling? Resample { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Spacing { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Resample == Resampling.None && Spacing is not null
                ? "-Resample None makes no new cells, so leave out -Spacing."
                : null
        );
        Require(ChooseTarget);
        base.BeginProcessing();
    }

    private protected override void Process(SpatialData data) =>
        WriteResult(Compute(work => CrsConversion.Run(data, target(data), unit, Resample, Spacing, work)));

    private void ChooseTarget()
    {
        object given = PipelineItem.Unwrap(To);
        unit = ReadArguments.Unit(Unit) ?? (given as SpatialData)?.Metadata.Unit;
        switch ((given as string)?.ToUpperInvariant())
        {
            case "UTM":
                target = Reprojection.UtmFor;
                break;
            case "EQUALAREA":
                target = Reprojection.EqualAreaFor;
                break;
            default:
                CoordinateSystem system = (given as SpatialData)?.Metadata.Crs ?? ReadArguments.Crs(given)!;
                target = _ => system;
                break;
        }
    }
}
