using AutoModels.Data;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsCommon.New, "NeighbourhoodWeight")]
[Alias("New-NeighborhoodWeight")]
[OutputType(typeof(NeighbourhoodWeight))]
public sealed class NewNeighbourhoodWeight : NeighbourhoodCmdlet
{
    private const string NothingToSubset =
        "-Subset cuts down weights that were made for more sites. Give those with -Neighbourhood, or leave it out.";

    [Parameter]
    [Positive]
    public double? Distance { get; set; }

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    public double? Power { get; set; }

    [Parameter]
    [Positive]
    public double? Range { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? AdjacencyColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Id { get; set; }

    [Parameter]
    public WeightingScheme Scheme { get; set; }

    [Parameter]
    public SwitchParameter Subset { get; set; }

    private NeighbourhoodWeight ToSubset =>
        ChosenNeighbourhood as NeighbourhoodWeight ?? throw Errors.Conflict(NothingToSubset);

    protected override void BeginProcessing()
    {
        string? conflict =
            new object?[] { Neighbourhood, Distance, AdjacencyColumn }.Count(given => given is not null) > 1
                ? "Give only one of -Neighbourhood, -Distance and -AdjacencyColumn."
            : Distance is null && (Power ?? Range) is not null
                ? "-Power and -Range go with -Distance. For a lattice, give them to New-NeighbourhoodTemplate."
            : AdjacencyColumn is not null && Replicate is not null
                ? "-AdjacencyColumn lists each site's neighbours itself, so -Replicate has no use. Leave it out."
            : Subset && (Distance is not null || AdjacencyColumn is not null) ? NothingToSubset
            : null;
        RefuseConflict(conflict);
        base.BeginProcessing();
    }

    private protected override bool TryProcess(object item) =>
        item is Neighbourhood && (Distance is not null || AdjacencyColumn is not null)
            ? throw Errors.Conflict(
                "A neighbourhood came from the pipeline, so -Distance and -AdjacencyColumn have no use. Leave them out."
            )
            : base.TryProcess(item);

    private protected override void Process(SpatialData data) =>
        WriteResult(
            Compute(work =>
            {
                SpatialData sites = data.WithId(Id);
                NeighbourhoodWeight weights =
                    Distance is double distance ? DistanceWeights.Of(sites, distance, Power, Range, Replicate, work)
                    : AdjacencyColumn is not null ? AdjacencyWeights.Of(sites, AdjacencyColumn, work)
                    : (Subset ? SiteMatching.Subset(ToSubset, sites, work) : ChosenNeighbourhood).WeightsFor(
                        sites,
                        Replicate,
                        work
                    );
                return weights.WithScheme(Scheme);
            })
        );
}
