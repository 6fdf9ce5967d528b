using AutoModels.Lattice;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.Survey.Occupancy;

namespace AutoModels.PowerShell.Survey;

/// <summary>A cmdlet that describes an occupancy model on a table of visits.</summary>
public abstract class OccupancyCmdlet : NeighbourhoodFormulaCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] DetectionFormula { get; set; } = ["~ 1"];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Visit { get; set; }

    [Parameter]
    public SwitchParameter Independent { get; set; }

    [Parameter]
    [Alias("Parameterization")]
    [AlsoSpelled("Centred", "Centered")]
    public Parameterisation Parameterisation { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    /// <summary>The cmdlet's parameters that have no meaning without neighbours.</summary>
    private protected virtual string[] OfNeighbours => [nameof(Neighbourhood), nameof(Parameterisation)];

    protected override void BeginProcessing()
    {
        RefuseConflict(Independent && FirstGiven(OfNeighbours) is { } name ? NeedsNeighbours($"-{name}") : null);
        base.BeginProcessing();
    }

    private protected OccupancyOptions Options(string detectionFormula, int? visitCount = null) =>
        Independent && AskedNeighbourhood is not null
            ? throw Errors.Conflict(NeedsNeighbours("a neighbourhood"))
            : new(
                OccupancyOptions.ParseDetection(detectionFormula),
                new(Visit, Replicate) { VisitCount = visitCount },
                Parameterisation
            )
            {
                Independent = Independent,
                Neighbourhood = AskedNeighbourhood,
            };

    private static string NeedsNeighbours(string what) =>
        $"-Independent sites have no neighbours, so {what} has no meaning. Leave out one of them.";
}
