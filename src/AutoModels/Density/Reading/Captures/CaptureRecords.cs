using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Density.Reading.Files;

namespace AutoModels.Density.Reading.Captures;

/// <summary>The rows of a capture table, and what each of its columns is.</summary>
internal sealed record CaptureRecords
{
    private readonly Column animal;
    private readonly Column? session;
    private readonly SpeciesChoice species;

    /// <param name="located">The columns that say where each capture was: its trap, or its coordinates.</param>
    public CaptureRecords(FieldTable captures, Column[] located, string[] chosenSpecies, List<string> warnings)
    {
        Table = captures.Table;
        Traps = located[0];
        animal = AnimalColumn(Table);
        session = FieldColumns.Find(Table, FieldColumns.Session);
        species = new(Table, chosenSpecies, warnings);
        Column? occasion = FieldColumns.Find(Table, FieldColumns.Occasion),
            count = FieldColumns.Find(Table, FieldColumns.Count);
        Occasions = occasion is null ? null : FieldColumns.Occasions(Table, occasion);
        Counts = count is null
            ? null
            : FieldColumns.WholeNumbers(Table, count, 0, 1_000_000, fault =>
                Errors.BadData("InvalidCount", $"{fault} Correct it, or remove the row.")
            );
        Others =
        [
            .. Table
                .Columns.Except([animal, .. located, session, occasion, count])
                .OfType<Column>()
                .Where(column => column.Name != ColumnTyping.RowName),
        ];
        bool needsSex = captures.ByPosition && Table.FindColumn(FieldColumns.Sex) is null;
        if (needsSex && Array.FindIndex(Others, HoldsSexes) is >= 0 and int sexes)
        {
            Others[sexes] = Others[sexes] with { Name = FieldColumns.Sex };
        }
    }

    public SpatialData Table { get; }

    /// <summary>The name of each row's trap.</summary>
    public Column Traps { get; init; }

    /// <summary>Each row's occasion from 1, if the file gives them. A placeholder may have 0, for none.</summary>
    public int[]? Occasions { get; init; }

    /// <summary>Whether the occasions were made from times, so that several records may well share one.</summary>
    public bool AreTimed { get; init; }

    public int[]? Counts { get; }

    /// <summary>The columns that have no set meaning.</summary>
    public Column[] Others { get; init; }

    public bool HasSessions => session is not null;

    public string? Session(int row) => session is null ? null : FieldColumns.Label(Table, session, row);

    public string Animal(int row) => species.Naming(row, FieldColumns.Label(Table, animal, row));

    public string Trap(int row) => FieldColumns.Label(Table, Traps, row);

    public ILookup<string?, int> RowsBySession() => Enumerable.Range(0, Table.SiteCount).ToLookup(Session);

    /// <summary>
    /// Whether a row shows only that a session or an occasion took place: secr's NONE, or another species.
    /// </summary>
    public bool IsPlaceholder(int row) => !species.Includes(row) || animal.Label(row) == "NONE";

    /// <summary>
    /// The further columns that hold one value for each animal. An animal with two sexes is an error.
    /// </summary>
    /// <param name="animals">Each animal's rows.</param>
    public Column[] Traits(IReadOnlyList<int[]> animals) => Array.FindAll(Others, column => IsTrait(column, animals));

    /// <summary>A cell of a trait, or null if it says that the value is unknown.</summary>
    public static string? Trait(Column column, int row) =>
        column.Label(row) is { } label && label is not ("U" or "u") && !MeansUnknown(label) ? label : null;

    public static bool MeansUnknown(string label) =>
        label.ToUpperInvariant() is "UNK" or "UNKNOWN" or "UNIDENTIFIED" or "?" or "-";

    // An 'id' that differs on every row numbers the records, if another column can name the animals.
    private static Column AnimalColumn(SpatialData table) =>
        FieldColumns.FindAll(table, FieldColumns.Animal) switch
        {
            [] => throw FieldColumns.Absent(table, FieldColumns.Animal),
            [var first, var second, ..]
                when FieldColumns.Key(first.Name) == "id"
                    && table.Keys([first.Name]).Distinct().Count() == table.SiteCount => second,
            [var first, ..] => first,
        };

    private static bool HoldsSexes(Column column) =>
        column.Kind == ColumnKind.Text
        && Enumerable
            .Range(0, column.Length)
            .All(row => Trait(column, row)?.ToUpperInvariant() is null or "F" or "M" or "FEMALE" or "MALE");

    private bool IsTrait(Column column, IReadOnlyList<int[]> animals)
    {
        int[] RowsThatDiffer(int[] rows) =>
            [
                .. rows.Where(row => Trait(column, row) is not null)
                    .DistinctBy(row => Trait(column, row), StringComparer.OrdinalIgnoreCase),
            ];
        if (animals.Select(RowsThatDiffer).FirstOrDefault(rows => rows.Length > 1) is not [var first, var second, ..])
        {
            return true;
        }

        if (string.Equals(column.Name, FieldColumns.Sex, StringComparison.OrdinalIgnoreCase))
        {
            throw Errors.BadData(
                "InconsistentSex",
                $"Animal '{Animal(first)}' is '{column.Label(first)}' on {Table.Where(first)} but "
                    + $"'{column.Label(second)}' on {Table.Where(second)}. Correct one, or leave it empty."
            );
        }

        return false;
    }
}
