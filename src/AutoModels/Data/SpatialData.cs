using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Tables;

namespace AutoModels.Data;

/// <summary>An immutable table with one row a site: grid squares, scattered points or areas.</summary>
public sealed class SpatialData : IHasWarnings
{
    private readonly Lazy<GridSearch> grid;

    /// <param name="lines">Each row's line in the source file, or null when there was no file.</param>
    internal SpatialData(
        string source,
        IReadOnlyList<Column> columns,
        ColumnRoles roles,
        int[]? lines = null,
        IReadOnlyList<string>? warnings = null
    )
        : this(new(source, roles) { Lines = lines }, columns, warnings) { }

    internal SpatialData(TableMetadata metadata, IReadOnlyList<Column> columns, IReadOnlyList<string>? warnings = null)
        : this(metadata, columns, warnings, sameGrid: null) { }

    private SpatialData(
        TableMetadata metadata,
        IReadOnlyList<Column> columns,
        IReadOnlyList<string>? warnings,
        Lazy<GridSearch>? sameGrid
    )
    {
        Metadata = metadata;
        Columns = columns;
        Warnings = [.. warnings ?? []];
        grid = sameGrid ?? new(() => GridSearch.Run(this));
    }

    /// <summary>The file that the table came from, or a few words for one that was made.</summary>
    public string Source => Metadata.Source;

    /// <summary>What the table is about, among others of a batch.</summary>
    public string? Label => Metadata.Label;

    public int SiteCount => Columns.Count == 0 ? 0 : Columns[0].Length;

    public string[] ColumnNames => [.. Columns.Select(column => column.Name)];

    public string? XColumn => Roles.X;

    public string? YColumn => Roles.Y;

    public string? IdColumn => Roles.Id;

    public bool IsGeographic => Roles.IsGeographic;

    /// <summary>The coordinate system's code, such as EPSG:27700, or else its WKT. Null if it is not known.</summary>
    public string? Crs => Metadata.Crs?.ToString();

    /// <summary>The unit of the coordinates, such as metre or degree. Null if it is not known.</summary>
    public string? Unit => IsGeographic ? "degree" : Metadata.Unit?.Name;

    /// <summary>Whether the sites are polygons.</summary>
    public bool HasShapes => Metadata.Shapes is not null;

    public bool IsLattice => Grid is not null;

    public double? XSpacing => Grid?.X.Spacing;

    public double? YSpacing => Grid?.Y.Spacing;

    public string[] Warnings { get; }

    /// <summary>The seed, if the table was drawn at random.</summary>
    public long? Seed { get; internal init; }

    internal IReadOnlyList<Column> Columns { get; }

    internal TableMetadata Metadata { get; }

    internal ColumnRoles Roles => Metadata.Roles;

    internal int[]? Lines => Metadata.Lines;

    /// <summary>Null for degrees, and where the unit is not known.</summary>
    internal double? MetresPerUnit => Metadata.Unit?.Metres;

    /// <summary>The system that the numbers are in. Degrees with none stated are taken for those of WGS 84.</summary>
    internal CoordinateSystem? WorkingCrs =>
        Metadata.Crs?.In(Metadata.Unit) ?? (IsGeographic ? CoordinateSystem.Wgs84 : null);

    /// <summary>What a file that is written says of the coordinates.</summary>
    internal CoordinateSystem? WrittenCrs =>
        WorkingCrs ?? (Metadata.Unit is { } unit ? CoordinateSystem.Local(unit) : null);

    internal Grid? Grid => grid.Value.Grid;

    internal string Name => Phrase.Source(Source);

    /// <summary>A copy of one column's values, with null for missing.</summary>
    public object?[] GetColumn(string name) => [.. Enumerable.Range(0, SiteCount).Select(Column(name).Cell)];

    /// <summary>The text that typing the table prints.</summary>
    public string ToSummary() => TableSummary.Of(this);

    public override string ToString() => $"{Name} ({Phrase.Count(SiteCount, "site")})";

    /// <summary>A table with only the columns x and y.</summary>
    internal static SpatialData OfPoints(string source, double[] x, double[] y) =>
        new(source, [Data.Columns.Column.OfNumbers("x", x), Data.Columns.Column.OfNumbers("y", y)], new("x", "y"));

    /// <summary>The lattice, or an error that says why the sites are not on one.</summary>
    internal Grid RequireGrid() => Grid ?? throw grid.Value.Refusal!();

    internal Column? FindColumn(string name) => IndexOf(name) is >= 0 and int at ? Columns[at] : null;

    internal Column Column(string name) =>
        FindColumn(name)
        ?? throw Errors.NotFound(
            "UnknownColumn",
            $"There is no column '{name}' in {Name}. {Spelling.Suggest(name, ColumnNames)}"
        );

    /// <summary>A column's numbers, with NaN for missing. The array is the table's own: do not write to it.</summary>
    internal double[] Numbers(string name)
    {
        Column column = Column(name);
        return column.Kind == ColumnKind.Text ? TextAsNumbers.Of(column, Where) : column.Numbers;
    }

    /// <summary>"line 12 of deer.csv", for messages.</summary>
    internal string Where(int row) => Lines is null ? $"row {row + 1} of {Name}" : $"line {Lines[row]} of {Name}";

    /// <summary>A site by its id, else its coordinates, else its row.</summary>
    internal string SiteName(int row) =>
        IdColumn is not null ? Column(IdColumn).Label(row) ?? "NA"
        : XColumn is not null && YColumn is not null ? $"({Column(XColumn).Label(row)}, {Column(YColumn).Label(row)})"
        : $"row {row + 1}";

    /// <summary>Each row's cells in some columns as one text, by which rows of two tables are matched.</summary>
    internal string[] Keys(string[] names)
    {
        Column[] columns = Array.ConvertAll(names, Column);
        return
        [
            .. Enumerable
                .Range(0, SiteCount)
                .Select(row => string.Join('\0', columns.Select(column => column.Label(row)))),
        ];
    }

    /// <summary>
    /// The same rows with some parts replaced. Every other copy is made by this, or by <see cref="Take"/>.
    /// </summary>
    /// <param name="seed">Marks the copy as the outcome of a random draw.</param>
    internal SpatialData With(
        TableMetadata? metadata = null,
        IReadOnlyList<Column>? columns = null,
        IReadOnlyList<string>? warnings = null,
        long? seed = null
    )
    {
        metadata ??= Metadata;
        columns ??= Columns;
        bool inPlace =
            ReferenceEquals(Named(Columns, XColumn), Named(columns, metadata.Roles.X))
            && ReferenceEquals(Named(Columns, YColumn), Named(columns, metadata.Roles.Y))
            && IsGeographic == metadata.Roles.IsGeographic;
        return new(metadata, columns, warnings ?? Warnings, inPlace ? grid : null) { Seed = seed };
    }

    internal SpatialData WithRoles(ColumnRoles roles) => With(Metadata.WithRoles(roles));

    /// <summary>The same table with its sites named by a column, if one is given.</summary>
    internal SpatialData WithId(string? name) => name is null ? this : WithRoles(Roles with { Id = Column(name).Name });

    /// <summary>The same table with a label, if one is given.</summary>
    internal SpatialData WithLabel(string? label) =>
        label is null ? this : With(Metadata with { Label = label }, seed: Seed);

    /// <summary>The table as one member of a batch, within any batch that it belonged to already.</summary>
    internal SpatialData WithInnerLabel(string label) => WithLabel(Label is null ? label : $"{Label}, {label}");

    internal SpatialData WithWarnings(IReadOnlyList<string> warnings) => With(warnings: warnings);

    /// <summary>The same table, marked as the outcome of a random draw.</summary>
    internal SpatialData AsDraw(string source, long seed, string[]? warnings = null) =>
        With(Metadata with { Source = source, Lines = null }, warnings: warnings, seed: seed);

    /// <summary>The same sites, with each column put in the place of its namesake or else at the end.</summary>
    internal SpatialData WithColumns(params IEnumerable<Column> replacements)
    {
        List<Column> columns = [.. Columns];
        foreach (Column column in replacements)
        {
            int at = IndexOf(column.Name);
            if (at < 0)
            {
                columns.Add(column);
                continue;
            }

            columns[at] = column with { Name = columns[at].Name };
        }

        // New coordinates may be in any unit, so nothing is known of them.
        bool IsKept(string? role) =>
            role is null || ReferenceEquals(Named(Columns, role)?.Numbers, Named(columns, role)?.Numbers);
        return With(IsKept(XColumn) && IsKept(YColumn) ? Metadata : Metadata.Unplaced(), columns, warnings: []);
    }

    /// <summary>
    /// The same sites with results appended. An input column of the same name is kept, renamed, with a warning.
    /// </summary>
    internal SpatialData WithResults(IReadOnlyList<Column> results, IEnumerable<string>? warnings = null)
    {
        List<string> notes = [.. warnings ?? []];
        var taken = new HashSet<string>(
            ColumnNames.Concat(results.Select(result => result.Name)),
            StringComparer.OrdinalIgnoreCase
        );
        Column Keep(Column column)
        {
            if (!results.Any(result => string.Equals(result.Name, column.Name, StringComparison.OrdinalIgnoreCase)))
            {
                return column;
            }

            string name = Data.Columns.Column.FreeName(column.Name, taken);
            notes.Add($"{Name} already has a column '{column.Name}'. It is kept as '{name}'.");
            return column with { Name = name };
        }

        List<Column> columns = [.. Columns.Select(Keep), .. results];
        string? Renamed(string? role) => role is null ? null : columns[IndexOf(role)].Name;
        ColumnRoles roles = Roles with { X = Renamed(XColumn), Y = Renamed(YColumn), Id = Renamed(IdColumn) };
        return With(Metadata with { Roles = roles }, columns, notes);
    }

    /// <summary>The given rows, which keep their line numbers.</summary>
    internal SpatialData Take(int[] rows) => new(Metadata.Take(rows), [.. Columns.Select(column => column.Take(rows))]);

    private static Column? Named(IReadOnlyList<Column> columns, string? name)
    {
        for (int at = 0; at < columns.Count; at++)
        {
            if (columns[at].Name == name)
            {
                return columns[at];
            }
        }

        return null;
    }

    /// <summary>The first column with just this name, else the first with it in any case, else -1.</summary>
    private int IndexOf(string name)
    {
        int alike = -1;
        for (int at = 0; at < Columns.Count; at++)
        {
            if (Columns[at].Name == name)
            {
                return at;
            }

            if (alike < 0 && string.Equals(Columns[at].Name, name, StringComparison.OrdinalIgnoreCase))
            {
                alike = at;
            }
        }

        return alike;
    }
}
