using AutoModels.Data;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.Survey;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsCommon.Get, "SurveySample", DefaultParameterSetName = nameof(Fraction))]
[OutputType(typeof(SpatialData))]
public sealed class GetSurveySample : DataCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Response { get; set; } = [];

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Fraction))]
    [Positive]
    [ValidateRange(0.0, 1.0)]
    [Number]
    public double Fraction { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Count))]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? Count { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private protected override void Process(SpatialData data) =>
        WriteResult(Compute(_ => SurveySample.Draw(data, Response, Fraction, Count, Seed ?? RandomSource.FreshSeed())));
}
