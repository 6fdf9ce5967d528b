namespace AutoModels.Data.Grids;

/// <summary>The way on from a table that is no lattice depends on what the lattice was wanted for.</summary>
internal static class GridAdvice
{
    /// <summary>The lattice, or an error that says why the sites are not on one, and what to do instead.</summary>
    public static Grid RequireGrid(this SpatialData data, string wayOn)
    {
        try
        {
            return data.RequireGrid();
        }
        catch (AutoModelsException error) when (error.Id == "OffLattice")
        {
            throw error.Saying($"{error.Message} {wayOn}");
        }
    }
}
