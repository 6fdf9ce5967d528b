using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsCommon.Get, "Variogram")]
[OutputType(typeof(VariogramBin), typeof(VariogramPair))]
public sealed class GetVariogram : FormulaCmdlet
{
    private const int DefaultShuffles = 999;

    [Parameter]
    [Positive]
    [Number]
    public double? Cutoff { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Width { get; set; }

    [Parameter]
    public SwitchParameter Cloud { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(-360.0, 360.0)]
    [Number]
    public double[] Direction { get; set; } = [];

    [Parameter]
    [Positive]
    [ValidateRange(0.0, 90.0)]
    [Number]
    public double? Tolerance { get; set; }

    [Parameter]
    public SwitchParameter Robust { get; set; }

    [Parameter]
    public SwitchParameter Envelope { get; set; }

    [Parameter]
    [ValidateRange(19, 100_000)]
    [Number]
    public int? Count { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    protected override void BeginProcessing()
    {
        string? conflict =
            Cloud && (Width is not null || Robust || Envelope)
                ? "-Cloud has no bins, so it takes no -Width, -Robust or -Envelope. Leave those out."
            : !Envelope && (Count is not null || Seed is not null)
                ? "-Count and -Seed belong to -Envelope. Add that, or leave them out."
            : Tolerance is not null && Direction.Length == 0
                ? "-Tolerance is the angle to either side of a -Direction. Give one, or leave it out."
            : null;
        RefuseConflict(conflict);
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        SampleSet samples = Compute(work => new SampleSet(new(formula, data), 1, work));
        WriteWarnings(samples);
        long seed = Seed ?? RandomSource.FreshSeed();
        foreach (double? direction in Direction.Cast<double?>().DefaultIfEmpty())
        {
            var options = new VariogramOptions(Cutoff, Width)
            {
                Direction = direction,
                Tolerance = Tolerance ?? VariogramOptions.DefaultTolerance,
                Robust = Robust,
            };
            Attempt(data, () => WriteEach(work =>
                {
                    var variogram = new EmpiricalVariogram(samples, options);
                    IEnumerable<object> rows =
                        Cloud ? variogram.Cloud(work)
                        : Envelope ? variogram.BinsWithEnvelope(Count ?? DefaultShuffles, seed, work)
                        : variogram.Bins(work);
                    return rows.Any() ? rows : throw variogram.NoPairs();
                }));
        }
    }
}
