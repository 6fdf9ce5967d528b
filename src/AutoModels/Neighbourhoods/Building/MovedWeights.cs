using AutoModels.Data;
using AutoModels.Data.Grids;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>
/// A model's weights at other sites. A template is laid on them afresh; other weights must be for the same sites.
/// </summary>
internal static class MovedWeights
{
    public static NeighbourhoodWeight To(NeighbourhoodWeight weights, SpatialData sites, Work work) =>
        weights.EachPart(part =>
            part.Origin.Template is { } shape ? LaidAfresh(part, shape, sites, work) : Carried(part, sites, work)
        );

    private static NeighbourhoodWeight LaidAfresh(
        NeighbourhoodWeight weights,
        TemplateShape shape,
        SpatialData sites,
        Work work
    )
    {
        string? replicateColumn =
            weights.Origin.ReplicateColumn is { } column && sites.FindColumn(column) is not null ? column : null;
        NeighbourhoodWeight laid = new NeighbourhoodTemplate(shape)
            .WeightsFor(sites, replicateColumn, work)
            .WithScheme(weights.Scheme);
        if (
            weights.Sites.Grid is not { } fitted
            || sites.Grid is not { } other
            || !(Differ(fitted.X, other.X) || Differ(fitted.Y, other.Y))
        )
        {
            return laid;
        }

        string doubt =
            $"The cells of {sites.Name} are {Cells(other)}, but the model's are {Cells(fitted)}. "
            + "Neighbours are counted in cells, so the autocovariate now acts over another distance.";
        return new(sites, laid.Set, laid.Origin, [.. laid.BuildWarnings, doubt]);
    }

    private static NeighbourhoodWeight Carried(NeighbourhoodWeight weights, SpatialData sites, Work work)
    {
        try
        {
            return weights.WeightsFor(sites, null, work);
        }
        catch (AutoModelsException error) when (error.Id == "WeightsMismatch")
        {
            throw Errors.BadData(
                "WeightsMismatch",
                $"The model's weights ({weights}) are for the sites of {weights.Sites.Name}, "
                    + $"and {sites.Name} does not have just those. "
                    + "Give -NewData the same sites, or fit with a template. "
                    + "Or build weights for the new sites, and give them and the coefficients to New-AutoModel."
            );
        }
    }

    private static string Cells(Grid grid) => $"{Phrase.Number(grid.X.Spacing)} by {Phrase.Number(grid.Y.Spacing)}";

    private static bool Differ(GridAxis first, GridAxis second) =>
        first.Length > 1 && second.Length > 1 && Math.Abs((second.Spacing / first.Spacing) - 1) > 0.01;
}
