namespace AutoModels.Data.Grids;

/// <summary>What is said when cells that are not upright rectangles are used as if they were.</summary>
internal static class TilingDoubts
{
    /// <summary>
    /// Refuses a template on hexagons, whose rows and columns are not their neighbours. A radius that reaches the next
    /// hexagon is a true distance, and gets only a warning.
    /// </summary>
    /// <param name="radius">The template's radius in x spacings, if it has one.</param>
    public static string[] OfTemplate(SpatialData data, double? radius, Work work)
    {
        if (data.Grid is not { IsStaggered: true } grid || Tiling.Of(data, work) is not { IsHexagonal: true } tiling)
        {
            return [];
        }

        return radius * grid.X.Spacing >= 0.999 * tiling.Spacing
            ?
            [
                $"{Describe(data, tiling)} The radius counts steps of {Phrase.Number(grid.X.Spacing)}. "
                    + $"{WayOn(data, tiling)}",
            ]
            : throw Refusal(data, tiling);
    }

    public static AutoModelsException Refusal(SpatialData data, Tiling tiling) =>
        Errors.BadData("OffLattice", $"{Describe(data, tiling)} {WayOn(data, tiling)}");

    private static string Describe(SpatialData data, Tiling tiling) =>
        $"The sites of {data.Name} are the centres of {tiling}, and not of upright rows and columns.";

    private static string WayOn(SpatialData data, Tiling tiling) =>
        "To link the cells that share a side, use the weights from New-NeighbourhoodWeight -Distance"
        + (data.IsGeographic ? ", in kilometres." : $" {Phrase.Number(tiling.NeighbourDistance, 3)}.");
}
