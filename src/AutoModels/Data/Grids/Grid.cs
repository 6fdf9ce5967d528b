namespace AutoModels.Data.Grids;

/// <summary>One direction of a lattice: step k lies at Origin + k × Spacing.</summary>
/// <param name="Steps">Each site's step, from 0.</param>
/// <param name="RelativeError">How well rounded coordinates determine the spacing.</param>
internal sealed record GridAxis(double Origin, double Spacing, int Length, int[] Steps, double RelativeError)
{
    public double Coordinate(double step) => Origin + (step * Spacing);
}

/// <summary>Where each site of a table lies on a rectangular lattice, which may have holes and ragged edges.</summary>
internal sealed record Grid(GridAxis X, GridAxis Y, bool IsGeographic)
{
    public int SiteCount => X.Steps.Length;

    /// <summary>Whether the sites fill cells of only one colour of a chessboard, as hexagons' centres do.</summary>
    public bool IsStaggered
    {
        get
        {
            int colour = (X.Steps[0] + Y.Steps[0]) & 1;
            for (int site = 1; site < SiteCount; site++)
            {
                if (((X.Steps[site] + Y.Steps[site]) & 1) != colour)
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>A cell's height over its width on the ground.</summary>
    public double AspectRatio
    {
        get
        {
            double ratio = Y.Spacing / X.Spacing,
                slack = (X.RelativeError + Y.RelativeError + 1e-9) * ratio;

            // Rounded coordinates must not move a site across the edge of a radius.
            for (int denominator = 1; denominator <= 12; denominator++)
            {
                double simple = Math.Round(ratio * denominator) / denominator;
                if (Math.Abs(simple - ratio) <= slack)
                {
                    ratio = simple;
                    break;
                }
            }

            return IsGeographic ? ratio / double.CosPi(Y.Coordinate(Y.Steps.Average()) / 180) : ratio;
        }
    }
}
