using AutoModels.Data.Projections;
using AutoModels.Data.Projections.Systems;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;
using Microsoft.Data.Sqlite;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Reads one layer of a GeoPackage, which is an SQLite database.</summary>
internal sealed class GeoPackageReader(SqliteConnection database, string path, Work work)
{
    private readonly List<string> warnings = [];

    private string Name => Path.GetFileName(path);

    public static SpatialData Read(string path, ReadOptions options, Work work)
    {
        // Unless edits are waiting in a log, the file is opened so that nothing is written beside it.
        string address = string.Join(
            '/',
            Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString)
        );
        string mode = File.Exists(path + "-wal") ? "" : "?immutable=1";
        using SqliteConnection database = Open(
            $"file://{(address[0] == '/' ? "" : "/")}{address}{mode}",
            SqliteOpenMode.ReadOnly
        );
        return new GeoPackageReader(database, path, work).ToTable(options);
    }

    /// <summary>A connection that lets go of its file when it is disposed.</summary>
    public static SqliteConnection Open(string source, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = mode,
            Pooling = false,
        };
        var database = new SqliteConnection(settings.ToString());
        database.Open();
        return database;
    }

    /// <summary>A table's or column's name, as SQL must have it.</summary>
    public static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private SpatialData ToTable(ReadOptions options)
    {
        string layer = GisFile.ChooseLayer(Layers(options.Layer is not null), options.Layer, Name);
        string[]? geometry = HasTable("gpkg_geometry_columns")
            ? Texts(
                    "SELECT column_name, srs_id, geometry_type_name FROM gpkg_geometry_columns WHERE "
                        + "table_name = $1 COLLATE NOCASE",
                    layer
                )
                .FirstOrDefault()
            : null;
        if (geometry?[2].ToUpperInvariant() is "CURVEPOLYGON" or "MULTISURFACE" or "MULTICURVE" or "COMPOUNDCURVE")
        {
            throw Errors.Unsupported(
                "UnsupportedGeometry",
                $"The layer '{layer}' of {Name} may hold curves. Convert it with ogr2ogr -nlt CONVERT_TO_LINEAR."
            );
        }

        var attributes = new Attributes(path);
        List<RawGeometry> figures = ReadRows(layer, geometry?[0], attributes);
        SpatialData fields = attributes.ToTable(options, work);
        return geometry is null
            ? fields.WithRoles(ColumnRoles.Find(fields, options))
            : new FeatureSites(fields, figures, work).ToTable(SystemOf(geometry[1]), options, warnings);
    }

    // Tables with no geometry, such as QGIS's styles, are layers only when asked for or when there is nothing else.
    private string[] Layers(bool isChosen)
    {
        string[] OfType(string type) =>
            HasTable("gpkg_contents")
                ? [.. Texts("SELECT table_name FROM gpkg_contents WHERE data_type = $1", type).Select(row => row[0])]
                : [];
        string[] features = OfType("features");
        string[] layers = isChosen || features.Length == 0 ? [.. features, .. OfType("attributes")] : features;
        return layers.Length > 0
            ? layers
            : throw Errors.Unsupported(
                "UnsupportedFormat",
                $"{Name} is an SQLite database, but no GeoPackage of points or polygons. If it holds a raster, convert "
                    + "it with gdal_translate -of GTiff. Otherwise, export its table as CSV."
            );
    }

    private List<RawGeometry> ReadRows(string layer, string? geometry, Attributes attributes)
    {
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = $"SELECT * FROM {Quoted(layer)}";
        using SqliteDataReader rows = command.ExecuteReader();
        string[] names = [.. Enumerable.Range(0, rows.FieldCount).Select(rows.GetName)];
        string[] types =
        [
            .. Enumerable.Range(0, rows.FieldCount).Select(field => rows.GetDataTypeName(field).ToUpperInvariant()),
        ];
        int shapes = geometry is null ? -1 : rows.GetOrdinal(geometry);
        string? key = Texts("SELECT name FROM pragma_table_info($1) WHERE pk = 1", layer).FirstOrDefault()?[0];

        // A key of this name is only the row's number.
        bool IsData(int field) =>
            field != shapes && !(names[field] == key && key.StartsWith("fid", StringComparison.OrdinalIgnoreCase));
        int[] fields = [.. Enumerable.Range(0, names.Length).Where(IsData)];
        HashSet<string> binary = [];
        List<RawGeometry> figures = [];
        while (rows.Read())
        {
            work.CheckCancelled();
            foreach (int field in fields)
            {
                object value = rows.GetValue(field);
                _ = value is byte[] && binary.Add(names[field]);
                attributes.Set(
                    names[field],
                    value switch
                    {
                        DBNull or byte[] => null,
                        long flag when types[field] == "BOOLEAN" => flag != 0,
                        _ => value,
                    }
                );
            }

            attributes.EndRow();
            figures.Add(shapes >= 0 && rows.GetValue(shapes) is byte[] blob ? Geometries.FromGeoPackage(blob) : new());
        }

        warnings.AddRange(
            binary.Select(name => $"Column '{name}' of {Name} holds binary data, which was read as missing.")
        );
        return figures;
    }

    private CoordinateSystem? SystemOf(string id)
    {
        const string Query =
            "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = $1";
        if (id is "0" or "-1" || Texts(Query, id) is not [[var authority, var number, var definition]])
        {
            return null;
        }

        string? code = Catalogue.CodeIn($"{authority}:{number}");
        return Catalogue.Find(code ?? "")
            ?? (
                definition.Contains('[', StringComparison.Ordinal) ? PrjFile.Read(definition, Name, warnings)
                : code is null ? null
                : CoordinateSystem.OfCode(code, isGeographic: false)
            );
    }

    private bool HasTable(string name) => Texts("SELECT name FROM sqlite_master WHERE name = $1", name).Count > 0;

    private List<string[]> Texts(string query, string argument)
    {
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = query;
        command.Parameters.AddWithValue("$1", argument);
        using SqliteDataReader reader = command.ExecuteReader();
        List<string[]> rows = [];
        while (reader.Read())
        {
            rows.Add([
                .. Enumerable
                    .Range(0, reader.FieldCount)
                    .Select(field => reader.IsDBNull(field) ? "" : reader.GetString(field)),
            ]);
        }

        return rows;
    }
}
