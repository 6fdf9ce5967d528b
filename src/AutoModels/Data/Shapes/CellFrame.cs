namespace AutoModels.Data.Shapes;

/// <summary>A full rectangle of square cells, from its south-western corner.</summary>
internal sealed record CellFrame(double West, double South, double Spacing, int Width, int Height)
{
    /// <summary>
    /// Cells that cover an extent. Their borders are multiples of the spacing, so two such grids agree.
    /// </summary>
    public static CellFrame Covering(Extent extent, double spacing)
    {
        double firstColumn = Step(extent.West, spacing);
        double firstRow = Step(extent.South, spacing);
        double width = Step(extent.East, spacing) - firstColumn + 1;
        double height = Step(extent.North, spacing) - firstRow + 1;
        return width * height <= Limits.Rows
            ? new(firstColumn * spacing, firstRow * spacing, spacing, (int)width, (int)height)
            : throw Errors.OverLimit(
                "TooManyRows",
                $"Cells of side {Phrase.Number(spacing)} from {extent} are over the limit of "
                    + $"{Phrase.Count(Limits.Rows, "site")}. Raise -Spacing, which is in the unit of the coordinates."
            );
    }

    /// <summary>The centres of a line of cells, rounded so that 0.1 + 0.2 is the 0.3 that a table would hold.</summary>
    /// <param name="first">How many cells the first centre lies from the origin.</param>
    public static double[] Centres(double origin, double spacing, int count, double first = 0.5)
    {
        int decimals = 13 - (int)Math.Floor(Math.Log10(Math.Abs(origin) + Math.Abs(count * spacing)));
        double[] centres = new double[count];
        for (int step = 0; step < count; step++)
        {
            double centre = origin + ((step + first) * spacing);
            centres[step] = decimals is >= 0 and <= 15 ? Math.Round(centre, decimals) + 0.0 : centre;
        }

        return centres;
    }

    public double[] CentresAcross() => Centres(West, Spacing, Width);

    public double[] CentresUp() => Centres(South, Spacing, Height);

    /// <summary>The cell of a point inside a covering frame, counting along each row from the south-west.</summary>
    public int CellHolding(double x, double y) =>
        (int)(
            ((Step(y, Spacing) - Math.Round(South / Spacing)) * Width) + Step(x, Spacing) - Math.Round(West / Spacing)
        );

    // The allowance keeps a border such as 0.3 in the higher cell, however its arithmetic rounds.
    private static double Step(double coordinate, double spacing) =>
        Math.Floor((coordinate / spacing) + 1e-9 + (1e-14 * Math.Abs(coordinate / spacing)));
}
