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
    [Number]
    public double? Distance { get; set; }

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    [Number]
    public double? Power { get; set; }

    [Parameter]
    [Positive]
    [Number]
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
    public Contiguity? Contiguity { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Snap { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? Nearest { get; set; }

    [Parameter]
    public WeightingScheme Scheme { get; set; }

    [Parameter]
    public SwitchParameter Subset { get; set; }

    private NeighbourhoodWeight ToSubset =>
        ChosenNeighbourhood as NeighbourhoodWeight ?? throw Errors.Conflict(NothingToSubset);

    private int RuleCount =>
        new object?[] { Distance, AdjacencyColumn, Contiguity, Nearest }.Count(given => given is not null);

    protected override void BeginProcessing()
    {
        string? conflict =
            RuleCount + (Neighbourhood is null ? 0 : 1) > 1
                ? "Give only one of -Neighbourhood, -Distance, -Contiguity, -Nearest and -AdjacencyColumn."
            : Contiguity is null && Snap is not null ? "-Snap goes with -Contiguity. Add that, or leave it out."
            : Distance is null && (Power ?? Range) is not null
                ? "-Power and -Range go with -Distance. For a lattice, give them to New-NeighbourhoodTemplate."
            : AdjacencyColumn is not null && Replicate is not null
                ? "-AdjacencyColumn lists each site's neighbours itself, so -Replicate has no use. Leave it out."
            : Subset && RuleCount > 0 ? NothingToSubset
            : null;
        RefuseConflict(conflict);
        base.BeginProcessing();
    }

    private protected override bool TryProcess(object item) =>
        item is Neighbourhood && RuleCount > 0
            ? throw Errors.Conflict(
                "A neighbourhood came from the pipeline, so -Distance, -Contiguity, -Nearest and "
                    + "-AdjacencyColumn have no use. Leave them out."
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
                    : Contiguity is { } rule ? ContiguityWeights.Of(sites, rule, Snap, Replicate, work)
                    : Nearest is int count ? NearestWeights.Of(sites, count, Replicate, work)
                    : (Subset ? SiteMatching.Subset(ToSubset, sites, work) : ChosenNeighbourhood).WeightsFor(
                        sites,
                        Replicate,
                        work
                    );
                return weights.WithScheme(Scheme);
            })
        );
}
