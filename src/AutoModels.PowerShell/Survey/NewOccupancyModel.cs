using System.Collections;
using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.Survey;
using AutoModels.Survey.Occupancy;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsCommon.New, "OccupancyModel")]
[OutputType(typeof(OccupancyModel))]
public sealed class NewOccupancyModel : OccupancyCmdlet
{
    [Parameter(Mandatory = true)]
    public IDictionary Coefficient { get; set; } = null!;

    [Parameter(Mandatory = true)]
    public IDictionary DetectionCoefficient { get; set; } = null!;

    [Parameter]
    [Alias("Visits")]
    [ValidateRange(1, 1000)]
    [Number]
    public int? VisitCount { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Visit is not null && VisitCount is not null
                ? "Give -Visit for a table with a row for each visit, or -VisitCount for one with a row for each site."
                : null
        );
        RefuseConflict(
            DetectionFormula.Length > 1 ? "A model has one -DetectionFormula, to which its coefficients belong." : null
        );
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        OccupancyOptions options = Options(DetectionFormula[0], VisitCount);
        Dictionary<string, double> ofOccupancy = NumberTable.Read(Coefficient);
        Dictionary<string, double> ofDetection = NumberTable.Read(DetectionCoefficient);
        WriteResult(Compute(work => OccupancyModel.Make(formula, data, options, ofOccupancy, ofDetection, work)));
    }
}
