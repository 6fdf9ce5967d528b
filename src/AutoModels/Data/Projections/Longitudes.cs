namespace AutoModels.Data.Projections;

/// <summary>Longitudes that differ by whole turns are one meridian, so a set of them has to choose its turn.</summary>
internal static class Longitudes
{
    // Sites that leave a narrower gap than this go round the world, and keep the seam that they were written with.
    private const int ClearGap = 30;

    /// <summary>The same meridian, within half a turn of a centre.</summary>
    public static double Near(double longitude, double centre) =>
        Math.Abs(longitude - centre) <= 180 ? longitude : longitude - (360 * Math.Round((longitude - centre) / 360));

    /// <summary>The array itself, if none of them has to change.</summary>
    public static double[] Near(double[] longitudes, double centre) =>
        Array.Exists(longitudes, longitude => Math.Abs(longitude - centre) > 180)
            ? Array.ConvertAll(longitudes, longitude => Near(longitude, centre))
            : longitudes;

    /// <summary>
    /// The middle of the arc that the longitudes lie on. For sites on both sides of the seam it is near 180, or near 0
    /// if they are written from 0 to 360.
    /// </summary>
    public static double Centre(double[] longitudes)
    {
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        bool[] isUsed = new bool[360];
        foreach (double longitude in longitudes)
        {
            if (double.IsFinite(longitude))
            {
                least = Math.Min(least, longitude);
                most = Math.Max(most, longitude);
                isUsed[(int)(((Math.Floor(longitude) % 360) + 360) % 360)] = true;
            }
        }

        (int width, double middle) = WidestGap(isUsed);
        double seamGap = 360 - (most - least);
        return least > most ? 0
            : seamGap >= 180 || width < seamGap + ClearGap ? (least + most) / 2
            : Near(middle + 180, most > 180 ? 0 : 180);
    }

    private static (int Width, double Middle) WidestGap(bool[] isUsed)
    {
        (int Width, double Middle) widest = (0, 0);
        int run = 0;
        for (int degree = 0; degree < 720; degree++)
        {
            run = isUsed[degree % 360] ? 0 : run + 1;
            if (run > widest.Width)
            {
                widest = (run, degree + 1 - (run / 2.0));
            }
        }

        return widest;
    }
}
