using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsDiagnostic.Test, "SpatialAutocorrelation")]
[OutputType(typeof(SpatialAutocorrelation), typeof(CorrelogramLag))]
public sealed class TestSpatialAutocorrelation : NeighbourhoodCmdlet
{
    [Parameter(Position = 0)]
    [Alias("Column")]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Response { get; set; }

    [Parameter]
    [ValidateNotNull]
    [FitArgument]
    public SpatialFit? Fit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, 1000)]
    [Number]
    public int[]? Lag { get; set; }

    [Parameter]
    [ValidateRange(2, 10_000_000)]
    [Number]
    public int? Permutations { get; set; }

    [Parameter]
    public Alternative Alternative { get; set; }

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
    [ValidateRange(1, ParameterLimits.Threads)]
    [Number]
    public int? ThrottleLimit { get; set; }

    private protected override int? Threads => ThrottleLimit;

    private MoranOptions Options =>
        new(
            Lag is [int last] ? [.. Enumerable.Range(1, last)] : Lag?.Distinct().ToArray(),
            Permutations,
            Seed,
            Alternative,
            Sampler,
            Sweeps
        );

    private protected override bool TryProcess(object item)
    {
        if (PipelineItem.AsFit(item) is { } piped)
        {
            Process(Fit is null ? piped : throw PipelineItem.GivenTwice("A fit", "Fit"), Neighbourhood);
        }
        else if (item is Neighbourhood neighbourhood && Fit is not null && Neighbourhood is null)
        {
            Process(Fit, neighbourhood);
        }
        else
        {
            return base.TryProcess(item);
        }

        return true;
    }

    private protected override void ProcessGivenData()
    {
        if (Fit is null)
        {
            base.ProcessGivenData();
        }
        else
        {
            Process(Fit, Neighbourhood);
        }
    }

    private protected override void Process(SpatialData data)
    {
        string column = Fit is not null
            ? throw Errors.Conflict("Give either data or -Fit, but not both.")
            : Response
                ?? throw Errors.BadArgument(
                    "NoResponse",
                    $"Name the column of {data.Name} to test with -Response, or pipe a fit to test its residuals."
                );
        Write(
            Compute(work =>
                MoranTest.OfColumn(data, column, ChosenNeighbourhood.WeightsFor(data, Replicate, work), Options, work)
            )
        );
    }

    private void Process(SpatialFit fit, Neighbourhood? given)
    {
        if (Response is not null || Data is not null)
        {
            throw Errors.Conflict("A fit's residuals are tested on its own data, so leave out -Response and -Data.");
        }

        Neighbourhood neighbourhood = given ?? fit.Weights ?? ChosenNeighbourhood;
        Write(
            Compute(work =>
                MoranTest.OfFit(
                    fit,
                    neighbourhood.WeightsFor(fit.Data, Replicate ?? fit.ReplicateColumn, work),
                    Options,
                    work
                )
            )
        );
    }

    private void Write(SpatialAutocorrelation[] rows)
    {
        WriteWarnings(rows[0]);
        WriteObject(rows, enumerateCollection: true);
    }
}
