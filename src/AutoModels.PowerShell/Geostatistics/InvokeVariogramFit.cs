using System.Collections;
using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Variograms;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsLifecycle.Invoke, "VariogramFit")]
[OutputType(typeof(VariogramModel))]
public sealed class InvokeVariogramFit : TableCmdlet
{
    private readonly List<VariogramBin> bins = [];
    private readonly RowCollector rows = new();
    private Correlation[] correlations = [];
    private bool received;

    [Parameter(ValueFromPipeline = true)]
    [Alias("Variogram", "Data")]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [AlsoSpelled("Matern", "Matérn")]
    public CorrelationModel[] Model { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [Number]
    public double[] Smoothness { get; set; } = [];

    [Parameter]
    public VariogramWeighting Weighting { get; set; } = VariogramWeighting.Pairs;

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Fixed { get; set; }

    protected override void BeginProcessing() => correlations = Require(() => CorrelationChoice.Of(Model, Smoothness));

    protected override void ProcessRecord()
    {
        foreach (PSObject item in InputObject?.OfType<PSObject>() ?? [])
        {
            received = true;
            Attempt(item, () => Take(PipelineItem.Unwrap(item)));
        }
    }

    protected override void EndProcessing()
    {
        Require(() =>
            received
                ? true
                : throw Errors.BadArgument(
                    "NoData",
                    "Invoke-VariogramFit needs the rows of a variogram. Pipe them from Get-Variogram."
                )
        );
        if (rows.Count > 0)
        {
            Attempt(null, () => bins.AddRange(Bins(ToTable(rows))));
        }

        Dictionary<string, double> held = NumberTable.Read(Fixed);
        foreach (
            VariogramBin[] series in bins.GroupBy(bin => (bin.Series, bin.Formula, bin.Direction))
                .Select(group => group.ToArray())
        )
        {
            foreach (Correlation correlation in correlations)
            {
                Attempt(series, () =>
                    WriteResult(Compute(work => VariogramFitter.Fit(series, correlation, Weighting, held, work)))
                );
            }
        }
    }

    private VariogramBin[] Bins(SpatialData table) =>
        VariogramTable.Read(table, Weighting == VariogramWeighting.Equal ? 1 : null);

    private void Take(object item)
    {
        switch (item)
        {
            case VariogramBin bin:
                bins.Add(bin);
                break;
            case VariogramPair pair:
                bins.Add(pair.ToBin());
                break;
            case SpatialData or FileInfo or string:
                bins.AddRange(Bins(ToTable(item, nameof(InputObject))));
                break;
            default:
                rows.Add(item, "The pipeline");
                break;
        }
    }
}
