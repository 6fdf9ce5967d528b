using AutoModels.Data.Reading;

namespace AutoModels.Data.Tables;

/// <summary>Which columns locate and name the sites.</summary>
internal sealed record ColumnRoles(string? X = null, string? Y = null, string? Id = null, bool IsGeographic = false)
{
    private static readonly string[] Longitudes = ["lon", "long", "longitude", "lng", "decimalLongitude"],
        Latitudes = ["lat", "latitude", "decimalLatitude"];

    // Pairs of lists, across then up, in order of preference.
    private static readonly string[][] CoordinateNames =
    [
        ["x"],
        ["y"],
        ["east", "easting", "eastings"],
        ["north", "northing", "northings"],
        Longitudes,
        Latitudes,
        ["col", "column"],
        ["row"],
    ];

    /// <summary>Whether the user named the coordinates, which then give way to no others.</summary>
    public bool AreChosen { get; init; }

    /// <summary>Takes the names that the user gave, and looks for the usual ones in place of the rest.</summary>
    public static ColumnRoles Find(SpatialData table, ReadOptions options)
    {
        (string? x, string? y, string? id, bool? geographic) = (options.X, options.Y, options.Id, options.Geographic);
        if ((x is null) != (y is null))
        {
            throw Errors.BadArgument("IncompleteCoordinates", "Give both -X and -Y, or neither.");
        }

        (x, y) = x is null ? UsualPairs(table).FirstOrDefault() : (x, y);
        id = id is null ? table.FindColumn("id")?.Name : table.Column(id).Name;
        if (x is null || y is null)
        {
            return geographic != true
                ? new(Id: id)
                : throw Errors.BadArgument(
                    "NoCoordinates",
                    $"-Geographic needs coordinates, and none were found in {table.Name}. Name them with -X and -Y."
                );
        }

        (x, y) = (table.Column(x).Name, table.Column(y).Name);
        if (x == y)
        {
            throw Errors.Conflict($"-X and -Y both name '{x}'. Give two columns.");
        }

        if (geographic != false && Mentions(x, Latitudes) && Mentions(y, Longitudes))
        {
            throw Errors.Conflict(
                $"-X is '{x}' and -Y is '{y}', but longitude runs across and latitude up. Swap them, or add -Planar."
            );
        }

        return new(x, y, id, geographic ?? NamesDegrees(x, y))
        {
            AreChosen = options.X is not null && !options.InheritsUsualCoordinates,
        };
    }

    /// <summary>The table's pairs of columns that have usual names for coordinates, in order of preference.</summary>
    public static IEnumerable<(string X, string Y)> UsualPairs(SpatialData table)
    {
        string? First(string[] names) =>
            Array.Find(names, name => table.FindColumn(name) is not null) is { } found
                ? table.Column(found).Name
                : null;
        for (int pair = 0; pair < CoordinateNames.Length; pair += 2)
        {
            if (First(CoordinateNames[pair]) is { } x && First(CoordinateNames[pair + 1]) is { } y)
            {
                yield return (x, y);
            }
        }
    }

    /// <summary>Whether a header has a usual pair of coordinate names.</summary>
    public static bool NamesCoordinates(string[] header)
    {
        bool Has(string[] names) =>
            Array.Exists(header, cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase));
        for (int pair = 0; pair < CoordinateNames.Length; pair += 2)
        {
            if (Has(CoordinateNames[pair]) && Has(CoordinateNames[pair + 1]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The names, with those that mention a coordinate first, for a list that may be cut short.</summary>
    public static IEnumerable<string> LikeliestFirst(string[] names) =>
        names.OrderByDescending(name => Array.Exists(CoordinateNames, usual => Mentions(name, usual)));

    public static bool NamesDegrees(string x, string y) => Mentions(x, Longitudes) && Mentions(y, Latitudes);

    /// <summary>Whether a name is a usual one for the coordinate that runs up the map.</summary>
    public static bool NamesRows(string name) =>
        CoordinateNames.Where((_, i) => i % 2 == 1).Any(names => Mentions(name, names));

    /// <summary>Refuses a geographic table whose coordinates cannot be degrees.</summary>
    public static void CheckDegrees(SpatialData table)
    {
        void Check(string name, double limit, string kind)
        {
            double[] degrees = table.Column(name).Numbers;
            if (Array.FindIndex(degrees, value => Math.Abs(value) > limit) is >= 0 and int row)
            {
                throw Errors.BadData(
                    "InvalidDegrees",
                    $"'{name}' is {Phrase.Exact(degrees[row])} on {table.Where(row)}, which is no {kind}. "
                        + "Correct it, or import with -Planar if the coordinates are not degrees."
                );
            }
        }

        if (table.IsGeographic)
        {
            Check(table.XColumn!, 360, "longitude");
            Check(table.YColumn!, 90, "latitude");
        }
    }

    /// <summary>The columns that have a role.</summary>
    public string[] Names() => [.. new[] { X, Y, Id }.OfType<string>()];

    public string Describe() =>
        (
            X is null
                ? "No coordinates were found"
                : $"The coordinates are '{X}' and '{Y}'{(IsGeographic ? ", in degrees" : "")}"
        ) + (Id is null ? "." : $", and the id is '{Id}'.");

    // "Lon_WGS84" and "site latitude" count, and "plate" does not.
    private static bool Mentions(string column, string[] names) =>
        Array.Exists(column.Split([' ', '_', '.', '-', '(', ')', '/', '\\']), word =>
            names.Contains(word, StringComparer.OrdinalIgnoreCase)
        );
}
