using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;
using Microsoft.Data.Sqlite;
using static AutoModels.Data.Reading.Gis.GeoPackageReader;

namespace AutoModels.Data.Writing.Gis;

/// <summary>Writes a table as the one layer of a new GeoPackage, in version 1.2 of the standard.</summary>
internal sealed class GeoPackageWriter(SqliteConnection database, SpatialData table, string layer, Work work)
{
    private const int MostColumns = 1990;
    private const int NoSystem = -1;
    private const int OwnSystem = 100_000;

    // The draft is thrown away if anything fails, so it needs no journal.
    private const string Schema = """
        PRAGMA journal_mode = OFF;
        PRAGMA application_id = 1196444487;
        PRAGMA user_version = 10200;
        BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (
            srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (
            table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
            description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        CREATE TABLE gpkg_geometry_columns (
            table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
            z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
        """;

    public static void Write(SpatialData table, string path, List<string> doubts, Work work)
    {
        Reprojection.Coordinates(table);
        if (table.Columns.Count > MostColumns)
        {
            throw Errors.OverLimit(
                "TooManyColumns",
                $"A GeoPackage holds at most {Phrase.Count(MostColumns, "column")}. "
                    + "Choose some with Select-SpatialData."
            );
        }

        // The standard and SQLite keep some names for their own tables.
        string layer = Path.GetFileNameWithoutExtension(path);
        bool isReserved =
            layer == ""
            || Array.Exists(["gpkg", "sqlite_"], start => layer.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        void WriteDraft(string draft)
        {
            try
            {
                using SqliteConnection database = Open(draft, SqliteOpenMode.ReadWriteCreate);
                new GeoPackageWriter(database, table, isReserved ? $"layer_{layer}" : layer, work).Fill(doubts);
            }
            catch (SqliteException error)
            {
                throw new IOException(error.Message, error);
            }
        }

        // SQLite would apply the old file's log to the new one.
        if (new FileInfo(path + "-wal") is { Exists: true, Length: > 0 })
        {
            throw new IOException(
                $"'{path}' is open in another program, such as QGIS. Close it there, or choose another name."
            );
        }

        WholeFile.WriteAt(path, WriteDraft, work);
        doubts.AddRange(MapDoubts.Of(table, path));
    }

    private static string TypeOf(Column column) =>
        column.Kind switch
        {
            ColumnKind.Text => "TEXT",
            ColumnKind.Boolean => "BOOLEAN",
            _ => "REAL",
        };

    private void Fill(List<string> doubts)
    {
        Run(Schema);
        AddSystem(CoordinateSystem.Wgs84);
        int system = table.WrittenCrs is { } crs ? AddSystem(crs) : NoSystem;

        // SQLite cannot tell X from x.
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string[] names = Array.ConvertAll(table.ColumnNames, name => Column.FreeName(name, taken));
        doubts.AddRange(
            names
                .Except(table.ColumnNames)
                .Select(name => $"Two columns differ only in their case, so one was written as '{name}'.")
        );
        string key = Column.FreeName("fid", taken);
        string geometry = Column.FreeName("geom", taken);
        (double[] x, double[] y) = Reprojection.Coordinates(table);
        string kind =
            table.Metadata.Shapes is not { } shapes ? "POINT"
            : shapes.Index().All(shape => shape.Item is not null || double.IsNaN(x[shape.Index])) ? "MULTIPOLYGON"
            : "GEOMETRY";
        IEnumerable<string> fields = names.Zip(table.Columns, (name, column) => $"{Quoted(name)} {TypeOf(column)}");
        Run(
            $"CREATE TABLE {Quoted(layer)} ({key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
                + $"{geometry} {kind}, {string.Join(", ", fields)})"
        );
        Extent bounds = table.Bounds();
        Insert(
            "gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id)",
            [
                [layer, "features", layer, bounds.West, bounds.South, bounds.East, bounds.North, system],
            ]
        );
        Insert(
            "gpkg_geometry_columns",
            [
                [layer, geometry, kind, system, 0, 0],
            ]
        );
        object?[] Feature(int row)
        {
            work.Report("Writing features", row, table.SiteCount);
            Shape? shape = table.Metadata.Shapes?[row];
            byte[]? blob =
                shape is null && !double.IsFinite(x[row] + y[row])
                    ? null
                    : Geometries.ToGeoPackage(shape, x[row], y[row], system);
            return [row + 1, blob, .. table.Columns.Select(column => column.Cell(row))];
        }

        Insert(Quoted(layer), Enumerable.Range(0, table.SiteCount).Select(Feature));
        Run("COMMIT");
    }

    private int AddSystem(CoordinateSystem crs)
    {
        int id = crs.CodeNumber ?? OwnSystem;
        string definition = crs.IsUnderstood || crs.IsLocal || crs.GivenWkt is not null ? crs.Wkt : "undefined";
        Insert(
            "gpkg_spatial_ref_sys",
            [
                [crs.Name, id, crs.Code?.Split(':')[0] ?? "NONE", id, definition, null],
            ]
        );
        return id;
    }

    private void Run(string statements)
    {
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = statements;
        command.ExecuteNonQuery();
    }

    private void Insert(string target, IEnumerable<object?[]> rows)
    {
        using SqliteCommand command = database.CreateCommand();
        foreach (object?[] row in rows)
        {
            if (command.Parameters.Count == 0)
            {
                SqliteParameter[] places = [.. row.Select((_, i) => new SqliteParameter($"$p{i}", null))];
                command.Parameters.AddRange(places);
                command.CommandText =
                    $"INSERT OR REPLACE INTO {target} VALUES "
                    + $"({string.Join(", ", places.Select(place => place.ParameterName))})";
            }

            for (int i = 0; i < row.Length; i++)
            {
                command.Parameters[i].Value = row[i] ?? DBNull.Value;
            }

            command.ExecuteNonQuery();
        }
    }
}
