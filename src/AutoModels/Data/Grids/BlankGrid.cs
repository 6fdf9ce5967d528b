namespace AutoModels.Data.Grids;

/// <summary>Makes the sites of a lattice, with nothing observed at them.</summary>
internal static class BlankGrid
{
    /// <summary>A full rectangle with columns x and y, from 0, where x varies fastest.</summary>
    public static SpatialData Rectangle(int width, int height, double spacing)
    {
        if ((long)width * height > Limits.Rows)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"A grid of {Phrase.Whole(width)} by {Phrase.Whole(height)} is over the limit of "
                    + $"{Phrase.Count(Limits.Rows, "site")}. Lower -Width or -Height."
            );
        }

        double[] x = new double[width * height],
            y = new double[width * height];
        for (int site = 0; site < x.Length; site++)
        {
            (x[site], y[site]) = (site % width * spacing, site / width * spacing);
        }

        return SpatialData.OfPoints($"{width} x {height} grid", x, y);
    }
}
