using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Rows;
using AutoModels.PowerShell.Fitting;
using AutoModels.Survey;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsDiagnostic.Measure, "MapAgreement")]
[OutputType(typeof(MapAgreement))]
public sealed class MeasureMapAgreement : FitCmdlet
{
    private SpatialData? census;

    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object Truth { get; set; } = null!;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TruthColumn { get; set; }

    private protected override void Process(SpatialFit fit)
    {
        // A bare word is taken for a column, so that a mistyped one gets a suggestion and not a missing file.
        (SpatialData table, string? column) =
            TruthColumn is null
            && PipelineItem.Unwrap(Truth) is string name
            && (fit.Data.FindColumn(name) is not null || !name.ContainsAny('.', '/', '\\'))
                ? (fit.Data, name)
                : (census ??= ToTable(Truth, nameof(Truth)), TruthColumn);
        MapAgreement[] results = Compute(work => MapAgreement.Of(fit, table, column, work));
        WriteWarnings(results[0]);
        WriteObject(results, enumerateCollection: true);
    }
}
