using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Samples;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsLifecycle.Invoke, "Kriging")]
[OutputType(SiteRows.TypeName)]
[OutputType(typeof(SpatialData))]
public sealed class InvokeKriging : VariogramCmdlet
{
    private SpatialData? targets;

    [Parameter]
    [ValidateNotNull]
    public SpatialFit? Fit { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? NewData { get; set; }

    [Parameter]
    [Alias("MaxNeighbors")]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? MaxNeighbours { get; set; }

    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    [Number]
    public double? Mean { get; set; }

    [Parameter]
    public SwitchParameter Signal { get; set; }

    [Parameter]
    public SwitchParameter BackTransform { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? BlockSide { get; set; }

    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    [Number]
    public double? Threshold { get; set; }

    [Parameter]
    public SwitchParameter AsTable { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Fit is not null && (MyInvocation.ExpectingInput || InputObject is not null)
                ? "-Fit has its own samples, so it takes nothing from the pipeline. Give the targets to -NewData."
                : null
        );
        base.BeginProcessing();
        targets = NewData is null ? null : Require(() => ToTable(NewData, nameof(NewData)));
    }

    private protected override bool TryProcess(object item)
    {
        if (item is not SpatialFit fit)
        {
            return base.TryProcess(item);
        }

        if (
            Formula.Length > 0
            || Response is not null
            || Covariate.Length > 0
            || Variogram is not null
            || Data is not null
        )
        {
            throw Errors.Conflict(
                "A fit has its own data, formula and variogram. Leave those out, "
                    + "or give the fit to -Variogram to use its covariance alone."
            );
        }

        Krige(
            (fit as GeostatisticalFit)?.Field
                ?? throw Errors.NotForThisModel(
                    $"This fit ({fit.Model}) cannot be kriged. Use Get-ModelPrediction, "
                        + "or a fit from Invoke-GeostatisticalFit."
                )
        );
        return true;
    }

    private protected override void ProcessGivenData()
    {
        if (Fit is null || !TryProcess(Fit))
        {
            base.ProcessGivenData();
        }
    }

    private protected override void Process(Formula formula, SpatialData data) =>
        Krige(
            new(
                new(formula, data),
                ChosenVariogram
                    ?? throw Errors.BadArgument(
                        "NoVariogram",
                        "Invoke-Kriging needs a -Variogram, from New-VariogramModel or Invoke-VariogramFit, "
                            + "or else a fit from Invoke-GeostatisticalFit."
                    )
            )
        );

    private void Krige(KnownField field)
    {
        var options = new KrigingOptions
        {
            NewData = targets,
            MaxNeighbours = MaxNeighbours,
            Mean = Mean,
            Signal = Signal,
            BackTransform = BackTransform,
            BlockSide = BlockSide,
            Threshold = Threshold,
        };
        WriteSites(Compute(work => KrigingTable.Of(field, options, work).AsGiven(targets)), AsTable);
    }
}
