using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Cells;

/// <summary>Warnings for coordinates that may be the wrong columns, or degrees, or hold a slip.</summary>
internal static class CoordinateDoubts
{
    private const int SampledRows = 1000,
        FewestRows = 5;

    // A site this many widths of the map away is on no map with the others.
    private const double FarInSpans = 1000;

    // The share of one pair's variance that another explains, if both are maps of the same sites.
    private const double SameMap = 0.8;

    private const string SayWhich =
        "They were taken for a plane, so distances are not kilometres. "
        + "Import with -Geographic or -Crs 4326 if they are degrees, or -Planar if not.";

    /// <param name="where">Names a row's place in the source.</param>
    public static IEnumerable<string> Of(
        Column[] columns,
        ColumnRoles roles,
        ReadOptions options,
        Func<int, string> where
    )
    {
        var table = new SpatialData("", columns, new());
        if (roles is not { X: { } across, Y: { } up } || Numeric(table, across, up) is not var (x, y))
        {
            return [];
        }

        List<Pair> others = [];
        foreach ((string otherAcross, string otherUp) in ColumnRoles.UsualPairs(table))
        {
            if (otherAcross != across && Numeric(table, otherAcross, otherUp) is { } other)
            {
                others.Add(other);
            }
        }

        bool isStated = options.Geographic is not null || options.Crs is not null || options.Unit is not null;
        string? choice = options.X is null ? OfChoice(table, x, y, others) : null;
        string? degrees = isStated || roles.IsGeographic || choice is not null ? null : OfDegrees(x, y, others);
        return new[] { choice, degrees, OfFarSite(x, where) ?? OfFarSite(y, where) }.OfType<string>();
    }

    /// <summary>For a distance that spans the whole map, as one in kilometres does on a map in degrees.</summary>
    public static string[] OfDistance(SpatialData data, double distance)
    {
        (double[] x, double[] y) = Locations.Coordinates(data);
        static double Span(double[] values) => Vectors.Range(values) is var (low, high) ? high - low : 0;
        bool isUnstated = !data.IsGeographic && data.Metadata is { Crs: null, Unit: null };
        return isUnstated && LookLikeDegrees(x, y) && distance > Math.Max(Span(x), Span(y)) / 2
            ?
            [
                $"A distance of {Phrase.Exact(distance)} reaches across {data.Name}, whose coordinates look like "
                    + "longitude and latitude but are taken for a plane. For kilometres, import with -Geographic.",
            ]
            : [];
    }

    private static Pair? Numeric(SpatialData table, string x, string y) =>
        table.Column(x).Kind == ColumnKind.Number && table.Column(y).Kind == ColumnKind.Number
            ? new(table.Column(x), table.Column(y))
            : null;

    // R calls saved row numbers X when it reads them back, and a response is often called y.
    private static string? OfChoice(SpatialData table, Column x, Column y, List<Pair> others)
    {
        bool areRowNumbers = x.Name == "X" && ReferenceEquals(table.Columns[0], x) && Rises(x.Numbers);
        foreach ((Column across, Column up) in others)
        {
            // Rows and columns may well count within plots, and be no rival to a true map.
            bool isRival = areRowNumbers || !up.Name.Equals("row", StringComparison.OrdinalIgnoreCase);
            if (isRival && ((areRowNumbers && y.Name == "y") || !Follows(x, across, up) || !Follows(y, across, up)))
            {
                return $"'{x.Name}' and '{y.Name}' were taken for the coordinates, but "
                    + (areRowNumbers ? "'X' may be row numbers, and " : "")
                    + $"'{across.Name}' and '{up.Name}' place the sites otherwise. Choose with -X and -Y.";
            }
        }

        return null;
    }

    private static bool Rises(double[] values) =>
        Enumerable
            .Range(0, values.Length)
            .All(row => double.IsInteger(values[row]) && (row == 0 || values[row] > values[row - 1]));

    // Whether a coordinate is nearly a linear function of another pair, as it is after any projection of a region.
    private static bool Follows(Column coordinate, Column across, Column up)
    {
        Column[] all = [coordinate, across, up];
        int[] rows =
        [
            .. Sample
                .EvenlySpaced(coordinate.Length, Math.Min(SampledRows, coordinate.Length))
                .Where(row => !Array.Exists(all, column => column.IsMissing(row))),
        ];
        double[] Centred(Column column)
        {
            double mean = rows.Sum(row => column.Numbers[row]) / rows.Length;
            return Array.ConvertAll(rows, row => column.Numbers[row] - mean);
        }

        static double[] Without(double[] values, double[] part)
        {
            double slope = Vectors.Dot(part, part) is > 0 and double size ? Vectors.Dot(values, part) / size : 0;
            return [.. values.Zip(part, (value, other) => value - (slope * other))];
        }

        double[] own = Centred(coordinate);
        double[] first = Centred(across);
        double[] left = Without(Without(own, first), Without(Centred(up), first));
        return !(Vectors.Dot(left, left) > (1 - SameMap) * Vectors.Dot(own, own));
    }

    private static string? OfDegrees(Column x, Column y, List<Pair> others)
    {
        static bool Equal(Column first, Column second) =>
            !first.IsEmpty
            && !second.IsEmpty
            && first.Numbers.Zip(second.Numbers).All(pair => !(Math.Abs(pair.First - pair.Second) > 0.01));
        foreach ((Column across, Column up) in others)
        {
            if (ColumnRoles.NamesDegrees(across.Name, up.Name) && Equal(x, across) && Equal(y, up))
            {
                return $"'{x.Name}' and '{y.Name}' are the same as '{across.Name}' and '{up.Name}'. {SayWhich}";
            }
        }

        // A lattice's neighbours are the same in any unit, so it is doubted only once a distance is asked of it.
        return
            x.Length >= FewestRows
            && LookLikeDegrees(x.Numbers, y.Numbers)
            && 2 * x.Numbers.Distinct().Count() > x.Length
            ? $"'{x.Name}' and '{y.Name}' look like longitude and latitude. {SayWhich}"
            : null;
    }

    // A plot's own coordinates start near 0, or are whole or half units. Degrees are fractions, far from 0.
    private static bool LookLikeDegrees(double[] x, double[] y)
    {
        (double west, double east) = Vectors.Range(x);
        (double south, double north) = Vectors.Range(y);
        if (west < -180 || east > 360 || south < -90 || north > 90 || west > east || south > north)
        {
            return false;
        }

        static bool HasFractions(double[] values) =>
            Array.Exists(values, value => Math.Abs(Math.IEEERemainder(value, 0.5)) > 1e-6);
        double fromOrigin = double.Hypot(Math.Clamp(0, west, east), Math.Clamp(0, south, north));
        return fromOrigin > Math.Max(5, Math.Max(east - west, north - south)) && HasFractions(x) && HasFractions(y);
    }

    private static string? OfFarSite(Column axis, Func<int, string> where) =>
        axis.Length > 2 * FewestRows
        && Extremes.Find(axis.Numbers, FarInSpans) is >= 0 and int row
        && MissingCodes.FindLikely(axis.Numbers) < 0
        && axis.Numbers.AsSpan().Count(axis.Numbers[row]) <= axis.Length / 20 + 1
            ? $"The coordinate '{axis.Name}' is {axis.Label(row)} on {where(row)}, which is extremely far from all the "
                + "others. Correct it, or remove the row."
            : null;

    private sealed record Pair(Column X, Column Y);
}
