namespace AutoModels.Data.Shapes;

/// <summary>A full rectangle of cells, from its south-western corner.</summary>
internal sealed record CellFrame(double West, double South, double XSpacing, double YSpacing, int Width, int Height)
{
    /// <summary>Cells that cover an extent. Their borders are multiples of the spacing, so two such grids agree.</summary>
    public static CellFrame Covering(Extent extent, double xSpacing, double ySpacing)
    {
        double firstColumn = Math.Floor(extent.West / xSpacing);
        double firstRow = Math.Floor(extent.South / ySpacing);
        double width = Math.Floor(extent.East / xSpacing) - firstColumn + 1;
        double height = Math.Floor(extent.North / ySpacing) - firstRow + 1;
        return width * height <= Limits.Rows
            ? new(firstColumn * xSpacing, firstRow * ySpacing, xSpacing, ySpacing, (int)width, (int)height)
            : throw Errors.OverLimit(
                "TooManyRows",
                $"Cells of side {Phrase.Number(xSpacing)} from {extent} are over the limit of "
                    + $"{Phrase.Count(Limits.Rows, "site")}. Raise -Spacing, which is in the unit of the coordinates."
            );
    }

    /// <summary>The centres of a line of cells, rounded so that 0.1 + 0.2 is the 0.3 that a table would hold.</summary>
    public static double[] Centres(double edge, double spacing, int count)
    {
        int decimals = 13 - (int)Math.Floor(Math.Log10(Math.Abs(edge) + Math.Abs(count * spacing)));
        double[] centres = new double[count];
        for (int step = 0; step < count; step++)
        {
            double centre = edge + ((step + 0.5) * spacing);
            centres[step] = decimals is >= 0 and <= 15 ? Math.Round(centre, decimals) + 0.0 : centre;
        }

        return centres;
    }

    public double[] CentresAcross() => Centres(West, XSpacing, Width);

    public double[] CentresUp() => Centres(South, YSpacing, Height);
}
