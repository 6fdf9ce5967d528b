using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Tables;

namespace AutoModels.Density.Reading;

/// <summary>
/// The rows of a capture file: a table with a header, or the session, animal, occasion and trap of DENSITY and secr.
/// </summary>
internal sealed class CaptureRecords
{
    private const string Sex = "sex";
    private readonly Column animal,
        trap;
    private readonly Column? session;

    public CaptureRecords(string path, ReadOptions dialect, Work work)
    {
        (bool headed, string[]? commented) = FieldColumns.Outline(path, dialect, work);
        bool Names(string[] aliases) => commented?.Intersect(aliases, StringComparer.OrdinalIgnoreCase).Any() == true;
        bool byPlace = !headed && !(Names(FieldColumns.Animal) && Names(FieldColumns.Trap));
        string[] texts = [.. FieldColumns.Animal, .. FieldColumns.Trap, .. FieldColumns.Session, Sex];
        Table = TableReader.Read(
            path,
            dialect with
            {
                Header = !byPlace ? commented : ["session", "animal", "occasion", "trap"],
                TextColumns = texts,
                PadsShortRows = !headed,
            },
            work
        );
        if (byPlace && Table.Columns.Count < 4)
        {
            throw Errors.BadData(
                "NoHeader",
                $"{Table.Name} has no header, so each line must give a session, an animal, an occasion and a trap. "
                    + "Otherwise add a header such as 'animal,trap,occasion'."
            );
        }

        (animal, trap, session) = (
            FieldColumns.Require(Table, FieldColumns.Animal),
            FieldColumns.Require(Table, FieldColumns.Trap),
            FieldColumns.Find(Table, FieldColumns.Session)
        );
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
                .Columns.Except([animal, trap, session, occasion, count])
                .OfType<Column>()
                .Where(column => column.Name != ColumnTyping.RowName),
        ];
        if (byPlace && Array.FindIndex(Others, HoldsSexes) is >= 0 and int sexes)
        {
            Others[sexes] = Others[sexes] with { Name = Sex };
        }
    }

    public SpatialData Table { get; }

    /// <summary>Each row's occasion from 1, if the file gives them.</summary>
    public int[]? Occasions { get; }

    public int[]? Counts { get; }

    /// <summary>The columns that have no set meaning.</summary>
    public Column[] Others { get; }

    public bool HasSessions => session is not null;

    public string? Session(int row) => session is null ? null : FieldColumns.Label(Table, session, row);

    public string Animal(int row) => FieldColumns.Label(Table, animal, row);

    public string Trap(int row) => FieldColumns.Label(Table, trap, row);

    /// <summary>
    /// Whether a row stands for a session or an occasion in which nothing was caught, as secr writes it.
    /// </summary>
    public bool IsPlaceholder(int row) => Animal(row) == "NONE";

    /// <summary>
    /// The further columns that hold one value for each animal. An animal with two sexes is an error.
    /// </summary>
    /// <param name="animals">Each animal's rows.</param>
    public Column[] Traits(IReadOnlyList<int[]> animals) => Array.FindAll(Others, column =>
        {
            foreach (int[] rows in animals)
            {
                if (
                    rows.Where(row => Trait(column, row) is not null)
                        .DistinctBy(row => Trait(column, row), StringComparer.OrdinalIgnoreCase)
                        .ToArray()
                    is [var first, var second, ..]
                )
                {
                    return !string.Equals(column.Name, Sex, StringComparison.OrdinalIgnoreCase)
                        ? false
                        : throw Errors.BadData(
                            "InconsistentSex",
                            $"Animal '{Animal(first)}' is '{column.Label(first)}' on {Table.Where(first)} but "
                                + $"'{column.Label(second)}' on {Table.Where(second)}. "
                                + "Correct one, or leave it empty."
                        );
                }
            }

            return true;
        });

    /// <summary>A cell of a trait, or null if it says that the value is unknown.</summary>
    public static string? Trait(Column column, int row) =>
        column.Label(row) is { } label && label is not ("U" or "u") && !MeansUnknown(label) ? label : null;

    public static bool MeansUnknown(string label) =>
        label.ToUpperInvariant() is "UNK" or "UNKNOWN" or "UNIDENTIFIED" or "?" or "-";

    private static bool HoldsSexes(Column column) =>
        column.Kind == ColumnKind.Text
        && Enumerable
            .Range(0, column.Length)
            .All(row => Trait(column, row)?.ToUpperInvariant() is null or "F" or "M" or "FEMALE" or "MALE");
}
