namespace AutoModels.Data.Grids;

/// <summary>The lattice on which a template is laid, with advice on weights where there is none.</summary>
internal sealed record TemplateLattice(Grid Grid, GridIndex Index, string[] Warnings)
{
    private const string WayOn =
        "For scattered points or areas, use weights from New-NeighbourhoodWeight -Distance or "
        + "Import-NeighbourhoodWeight.";

    /// <param name="layers">Each site's replicate, from 0.</param>
    /// <param name="radius">The template's radius in x spacings, if it has one.</param>
    public static TemplateLattice Of(SpatialData data, int[]? layers, double? radius, Work work)
    {
        if (data is { Grid: null, XColumn: not null } && Tiling.Of(data, work) is { } tiling)
        {
            throw TilingDoubts.Refusal(data, tiling);
        }

        Grid grid = data.RequireGrid(WayOn);
        return new(grid, GridIndex.OfDistinctSites(data, layers, WayOn), TilingDoubts.OfTemplate(data, radius, work));
    }
}
