using System.Collections;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Simulation;
using AutoModels.Density.Masks;
using AutoModels.Density.Reading;
using AutoModels.Fitting;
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
        nameof(DetectionFormula),
        nameof(DetectionCoefficient),
        nameof(SigmaFormula),
        nameof(SigmaCoefficient),
        nameof(Proportion),
        nameof(UnknownSex),
        nameof(Occasions),
        nameof(Sessions),
    ];

    private TrappingRecipe? recipe;
    private CaptureSession[] sessions = [];
    private SpatialData? trapPlaces;

    [Parameter]
    [ValidateNotNull]
    public object? Mask { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Coefficient { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? ExpectedN { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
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
    [Number]
    public double? Lambda0 { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? G0 { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Sigma { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] DetectionFormula { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public IDictionary? DetectionCoefficient { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] SigmaFormula { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public IDictionary? SigmaCoefficient { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Proportion { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [Number]
    public double? UnknownSex { get; set; }

    [Parameter]
    [ValidateRange(1, FieldColumns.MostOccasions)]
    [Number]
    public int? Occasions { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    [Number]
    public int? Sessions { get; set; }

    private protected override string DefaultFormula => "~ 1";

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Mask is not null && Data is not null ? "-Mask and -Data both give the mask. Use one of them."
            : Trap is null && FirstGiven(NeedTraps) is { } unused ? $"-{unused} describes trapping, so it needs -Trap."
            : DetectionFormula.Length > 1 || SigmaFormula.Length > 1
                ? "A model has one -DetectionFormula and one -SigmaFormula, to which its coefficients belong."
            : null
        );
        Data ??= Mask;
        recipe = Trap is null ? null : Require(() => ReadTrapping(PipelineItem.Unwrap(Trap)));
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        Dictionary<string, double> values = NumberTable
            .Read(Coefficient)
            .Where(entry =>
                recipe is null || !(IsOf(FitResult.DetectionPrefix, entry) || IsOf(FitResult.SigmaPrefix, entry))
            )
            .ToDictionary();
        WriteResult(
            Compute(work =>
            {
                SpatialData mask = trapPlaces is null ? data : MaskPlacing.ForTraps(data, trapPlaces, work);
                TrappingPlan? plan = recipe?.Plan(sessions, formula, mask);
                return DensityModel.Of(new(formula.Text, mask, [], Ceiling, plan), values, ExpectedN, work);
            })
        );
    }

    private static bool IsOf(string prefix, KeyValuePair<string, double> entry) =>
        entry.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    // A part's terms may also stand in -Coefficient, under the names that a fit's draws give them.
    private GivenPart Part(string[] formula, IDictionary? coefficients, string prefix)
    {
        Dictionary<string, double> values = NumberTable.Read(coefficients);
        foreach ((string name, double value) in NumberTable.Read(Coefficient).Where(entry => IsOf(prefix, entry)))
        {
            if (!values.TryAdd(name[prefix.Length..], value))
            {
                throw Errors.Conflict($"'{name}' is given twice. Leave it out of -Coefficient.");
            }
        }

        return new(formula.FirstOrDefault()?.Trim(), [], values);
    }

    private TrappingRecipe ReadTrapping(object traps)
    {
        GivenPart height = Part(DetectionFormula, DetectionCoefficient, FitResult.DetectionPrefix);
        GivenPart sigma = Part(SigmaFormula, SigmaCoefficient, FitResult.SigmaPrefix) with
        {
            Values =
                Sigma is null ? []
                : PipelineItem.Unwrap(Sigma) is IDictionary bySex ? NumberTable.Read(bySex)
                : new() { [""] = NumberTable.ToNumber(Sigma) },
        };
        (DetectionFunction function, Dictionary<string, double> given) = TrappingRecipe.Height(
            Detection,
            Lambda0,
            G0,
            height.HasIntercept
        );
        sessions = TrappingRecipe.Sessions(ReadTraps(traps), Occasions, Sessions);
        Detector detector = Detector ?? (traps as CaptureHistory)?.Detector ?? default;
        return new TrappingRecipe(detector, function, height with { Values = given }, sigma)
        {
            Proportions = NumberTable.Read(Proportion),
            UnknownSex = UnknownSex,
        }.Checked();
    }

    private TrapSheet[] ReadTraps(object traps)
    {
        if (traps is CaptureHistory history)
        {
            trapPlaces = history.Traps;
            return TrapSheet.Of(history);
        }

        string? path = traps is string or FileInfo ? FilePaths.Single(SessionState, traps.ToString()!) : null;
        SpatialData? table = path is null ? ToTable(traps, nameof(Trap)).WithWarnings([]) : null;
        TrapFile file = Compute(work => table is null ? TrapFile.Read(path!, work) : TrapFile.Of(table, work));
        WriteWarnings(file);
        trapPlaces = file.Planar;
        return file.Sheets;
    }
}
