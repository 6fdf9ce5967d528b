using System.Runtime.CompilerServices;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Search;

/// <summary>
/// Sites as points between which distance is a straight line. Longitude and latitude become kilometres from the Earth's
/// centre: chords keep every covariance function valid, which great circles do not.
/// </summary>
internal sealed class Locations
{
    public const double EarthRadius = 6371.0088;

    /// <param name="axes">Two arrays on a plane, three on the globe.</param>
    public Locations(params double[][] axes) => Axes = axes;

    public double[][] Axes { get; }

    public int Count => Axes[0].Length;

    public static Locations Of(SpatialData data)
    {
        (double[] x, double[] y) = Coordinates(data);
        if (!data.IsGeographic)
        {
            return new(x, y);
        }

        double[] ring = Array.ConvertAll(y, latitude => EarthRadius * double.CosPi(latitude / 180));
        return new(
            [.. x.Select((longitude, i) => ring[i] * double.CosPi(longitude / 180))],
            [.. x.Select((longitude, i) => ring[i] * double.SinPi(longitude / 180))],
            Array.ConvertAll(y, latitude => EarthRadius * double.SinPi(latitude / 180))
        );
    }

    /// <summary>The coordinate columns as they stand, or an error if any site lacks them.</summary>
    public static (double[] X, double[] Y) Coordinates(SpatialData data)
    {
        if (data.XColumn is null || data.YColumn is null)
        {
            throw Errors.BadData(
                "NoCoordinates",
                $"No coordinate columns were found in {data.Name} among "
                    + $"{Phrase.Quoted(ColumnRoles.LikeliestFirst(data.ColumnNames))}. "
                    + "Name them with -X and -Y in Import-SpatialData or ConvertTo-SpatialData."
            );
        }

        double[] Complete(string name)
        {
            double[] values = data.Numbers(name);
            for (int row = 0; row < values.Length; row++)
            {
                if (!double.IsFinite(values[row]))
                {
                    throw Errors.BadData(
                        "MissingCoordinate",
                        $"Coordinate '{name}' is missing on {data.Where(row)}. Fill it in or remove the row."
                    );
                }
            }

            return values;
        }

        return (Complete(data.XColumn), Complete(data.YColumn));
    }

    /// <summary>A copy of the given sites.</summary>
    public Locations Take(int[] sites) =>
        new(Array.ConvertAll(Axes, axis => Array.ConvertAll(sites, site => axis[site])));

    public double Distance(int site, int other) => Math.Sqrt(SquaredDistance(site, this, other));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(int site, Locations others, int other)
    {
        double sum = 0;
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            double apart = Axes[axis][site] - others.Axes[axis][other];
            sum += apart * apart;
        }

        return sum;
    }
}
