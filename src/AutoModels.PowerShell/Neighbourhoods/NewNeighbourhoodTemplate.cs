using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsCommon.New, "NeighbourhoodTemplate", DefaultParameterSetName = nameof(Order))]
[Alias("New-NeighborhoodTemplate")]
[OutputType(typeof(NeighbourhoodTemplate))]
public sealed class NewNeighbourhoodTemplate : AutoModelsCmdlet
{
    [Parameter(ParameterSetName = nameof(Order))]
    [ValidateRange(1, 2)]
    [Number]
    public int Order { get; set; } = 1;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Radius))]
    [Positive]
    [Number]
    public double? Radius { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Side))]
    [ValidateRange(3, int.MaxValue)]
    [Number]
    public int? Side { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Matrix))]
    public object? Matrix { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Direction))]
    public LatticeDirection[]? Direction { get; set; }

    [Parameter(ParameterSetName = nameof(Order))]
    [Parameter(ParameterSetName = nameof(Radius))]
    [Parameter(ParameterSetName = nameof(Side))]
    [ValidateRange(0.0, 100.0)]
    [Number]
    public double? Power { get; set; }

    [Parameter(ParameterSetName = nameof(Order))]
    [Parameter(ParameterSetName = nameof(Radius))]
    [Parameter(ParameterSetName = nameof(Side))]
    [Positive]
    [Number]
    public double? Range { get; set; }

    [Parameter(ParameterSetName = nameof(Order))]
    [Parameter(ParameterSetName = nameof(Radius))]
    [Parameter(ParameterSetName = nameof(Side))]
    [Positive]
    [Number]
    public double? AspectRatio { get; set; }

    protected override void ProcessRecord() => Attempt(Matrix, () => WriteResult(
                new NeighbourhoodTemplate(
                    new()
                    {
                        Order = ParameterSetName == nameof(Order) ? Order : null,
                        Radius = Radius,
                        Side = Side,
                        Directions = Direction,
                        Matrix = Matrix is null ? null : Rows(PipelineItem.Unwrap(Matrix)),
                        Power = Power,
                        Range = Range,
                        AspectRatio = AspectRatio,
                    }
                )
            ));

    private static double[][] Rows(object matrix) =>
        matrix switch
        {
            Array { Rank: 2 } block => [.. block.Cast<object>().Chunk(Math.Max(1, block.GetLength(1))).Select(Row)],
            System.Collections.IList list
                when list.Cast<object>().All(item => LanguagePrimitives.GetEnumerable(item) is not null) =>
            [
                .. list.Cast<object>().Select(Row),
            ],
            _ => [Row(matrix)],
        };

    private static double[] Row(object row) =>
        LanguagePrimitives.TryConvertTo(row, out double[] weights)
            ? weights
            : throw Errors.BadArgument(
                "InvalidTemplate",
                "-Matrix must be rows of numbers, such as (0,1,0), (1,0,1), (0,1,0)."
            );
}
