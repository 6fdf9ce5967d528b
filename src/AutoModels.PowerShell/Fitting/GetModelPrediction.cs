using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsCommon.Get, "ModelPrediction")]
[OutputType(SiteRows.TypeName)]
[OutputType(typeof(SpatialData))]
public sealed class GetModelPrediction : FitCmdlet
{
    [Parameter]
    [ValidateNotNull]
    public object? NewData { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Count { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    [Parameter]
    public Sampler? Sampler { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Sweeps { get; set; }

    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    [Number]
    public double? Threshold { get; set; }

    [Parameter]
    [Alias("ActivityCenter")]
    public SwitchParameter ActivityCentre { get; set; }

    [Parameter]
    public SwitchParameter Total { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    [Number]
    public int? Ahead { get; set; }

    [Parameter]
    public SwitchParameter BackTransform { get; set; }

    [Parameter]
    public SwitchParameter AsTable { get; set; }

    private protected override void Process(SpatialFit fit)
    {
        var request = new PredictionRequest
        {
            NewData = NewData is null ? null : ToTable(NewData, nameof(NewData)),
            Seed = Seed ?? fit.PredictionSeed,
            Count = Count,
            Sampler = Sampler,
            Sweeps = Sweeps,
            Threshold = Threshold,
            ActivityCentre = ActivityCentre,
            Total = Total,
            BackTransform = BackTransform,
            Ahead = Ahead,
        };
        WriteSites(Compute(work => Predictions.Of(fit, request, work)), AsTable);
    }
}
