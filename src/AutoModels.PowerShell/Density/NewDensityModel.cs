using System.Collections;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Reading;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsCommon.New, "DensityModel")]
[OutputType(typeof(DensityModel))]
public sealed class NewDensityModel : FormulaCmdlet
{
    private static readonly string[] NeedTraps =
    [
        nameof(Detector),
        nameof(Detection),
        nameof(Lambda0),
        nameof(G0),
        nameof(Sigma),
        nameof(Proportion),
        nameof(UnknownSex),
        nameof(Occasions),
        nameof(Sessions),
    ];

    private TrappingPlan? trapping;

    [Parameter]
    [ValidateNotNull]
    public object? Mask { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Coefficient { get; set; }

    [Parameter]
    [Positive]
    public double? ExpectedN { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    public int? Ceiling { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Alias("Traps", "TrapPath")]
    public object? Trap { get; set; }

    [Parameter]
    public Detector? Detector { get; set; }

    [Parameter]
    public DetectionFunction? Detection { get; set; }

    [Parameter]
    [Positive]
    public double? Lambda0 { get; set; }

    [Parameter]
    [Positive]
    public double? G0 { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Sigma { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Proportion { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double? UnknownSex { get; set; }

    [Parameter]
    [ValidateRange(1, FieldColumns.MostOccasions)]
    public int? Occasions { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    public int? Sessions { get; set; }

    private protected override string DefaultFormula => "~ 1";

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Mask is not null && Data is not null ? "-Mask and -Data both give the mask. Use one of them."
            : Trap is null && FirstGiven(NeedTraps) is { } unused ? $"-{unused} describes trapping, so it needs -Trap."
            : null
        );
        Data ??= Mask;
        trapping = Trap is null ? null : Require(() => Plan(PipelineItem.Unwrap(Trap)));
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        Dictionary<string, double> values = NumberTable.Read(Coefficient);
        WriteResult(Compute(_ => DensityModel.Of(formula, data, values, ExpectedN, Ceiling, trapping)));
    }

    private TrappingPlan Plan(object traps)
    {
        Dictionary<string, double> sigmas =
            Sigma is null ? []
            : PipelineItem.Unwrap(Sigma) is IDictionary bySex ? NumberTable.Read(bySex)
            : new() { [""] = NumberTable.ToNumber(Sigma) };
        var recipe = new TrappingRecipe(
            Detector ?? (traps as CaptureHistory)?.Detector ?? default,
            Detection,
            Lambda0,
            G0,
            sigmas
        )
        {
            Proportions = NumberTable.Read(Proportion),
            UnknownSex = UnknownSex,
            Occasions = Occasions,
            Sessions = Sessions,
        };
        if (traps is CaptureHistory history)
        {
            return recipe.Plan(TrapSheet.Of(history));
        }

        string? path = traps is string or FileInfo ? FilePaths.Single(SessionState, traps.ToString()!) : null;
        TrapFile file = path is null
            ? TrapFile.Of(ToTable(traps, nameof(Trap)).WithWarnings([]))
            : Compute(work => TrapFile.Read(path, new(), work));
        WriteWarnings(file);
        return recipe.Plan(file.Sheets);
    }
}
