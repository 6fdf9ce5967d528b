using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.ConvertTo, "SpatialData")]
[OutputType(typeof(SpatialData))]
public sealed class ConvertToSpatialData : DataCmdlet
{
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? X { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Y { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Id { get; set; }

    [Parameter]
    public SwitchParameter Planar { get; set; }

    [Parameter]
    public SwitchParameter Geographic { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string[] MissingValue { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] TextColumn { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Crs { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    private protected override ReadOptions RowOptions =>
        new()
        {
            X = X,
            Y = Y,
            Id = Id,
            Geographic = ReadArguments.Geographic(Geographic, Planar, ReadArguments.Crs(Crs)),
            Culture = Culture,
            MissingValues = MissingValue,
            TextColumns = TextColumn,
            Crs = ReadArguments.Crs(Crs),
            Unit = ReadArguments.Unit(Unit),
        };

    // The table's warnings were given when it was read.
    private protected override void Process(SpatialData data) =>
        WriteObject(ReadArguments.WithNamedColumns(data, RowOptions));

    private protected override SpatialData Adopt(SpatialData table) =>
        Warned(Compute(work => TableReader.Reread(table, RowOptions, work)));
}
