using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;
using AutoModels.Data.Reading.Gis;
using AutoModels.Data.Tables;
using AutoModels.Density.Reading.Traps;

namespace AutoModels.Density.Reading.Files;

/// <summary>The table of a capture or trap file, from text, a workbook or a GIS file.</summary>
/// <param name="ByPosition">Whether it is in the form of DENSITY and secr, whose columns are known by position.</param>
internal sealed record FieldTable(SpatialData Table, bool ByPosition = false)
{
    private const int TrapFields = 3,
        CaptureFields = 4;

    private static readonly string[] SecrCaptures = ["session", "animal", "occasion", "trap"];

    /// <summary>The words of the last comment above the rows, which often name the columns.</summary>
    public string[] Commented { get; private init; } = [];

    /// <summary>The options by which rows or files of captures are typed.</summary>
    public static ReadOptions ForCaptures(ReadOptions options) =>
        options with
        {
            X = null,
            Y = null,
            Crs = null,
            Unit = null,
            Geographic = false,
            TextColumns = [.. FieldColumns.Animal, .. FieldColumns.Trap, .. FieldColumns.Session, FieldColumns.Sex],
        };

    public static ReadOptions ForTraps(ReadOptions options) =>
        options with
        {
            Crs = null,
            Unit = null,
            Geographic = options.Crs?.IsGeographic == true ? true : null,
            TextColumns = [.. TrapNames.Columns, .. FieldColumns.Session, TrapEffort.Usage],
        };

    public static FieldTable ReadCaptures(string path, ReadOptions options, Work work)
    {
        options = ForCaptures(options);
        if (GisFile.IsOne(path))
        {
            return new(TableReader.Read(path, options with { Sheet = null, Geographic = null }, work));
        }

        SourceFile file = SecrText.WithoutComments(SheetChoice.Load(path, options, NamesCaptures, work), CaptureFields);
        var outline = TableOutline.Of(file, work);
        if (IsHeaded(outline))
        {
            return new(DelimitedTable.Read(SecrText.WithoutCommentLines(file), options, work));
        }

        // secr writes its comment with spaces, whatever the delimiter.
        string[] words = string.Join(' ', outline.WordsInComment()).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] commented = outline.NamesInComment() ?? (words.Length == outline.Width ? words : []);
        bool byPosition = !ContradictsSecr(commented);
        string[] names =
            !byPosition ? commented
            : NamesPlaces(commented) ? [.. SecrCaptures[..^1], "x", "y", .. commented.Skip(5)]
            :
            [
                .. SecrCaptures,
                .. Position(commented, FieldColumns.Animal) == 1
                    ? commented.Skip(CaptureFields).Select(name => SecrCaptures.Contains(name) ? "" : name)
                    : [],
            ];
        SpatialData table = DelimitedTable.Read(file, options with { Header = names, PadsShortRows = true }, work);
        return !byPosition || table.Columns.Count >= CaptureFields
            ? new(table, byPosition) { Commented = commented }
            : throw Errors.BadData(
                "NoHeader",
                $"{table.Name} has no header, so each line must give a session, an animal, an occasion and a trap. "
                    + "Otherwise add a header such as 'animal,trap,occasion'."
            );
    }

    public static FieldTable ReadTraps(string path, ReadOptions options, Work work)
    {
        FieldTable traps = TrapsAsWritten(path, ForTraps(options), work);
        return traps with { Table = TrapPlaces.Placed(traps.Table, options) };
    }

    private static FieldTable TrapsAsWritten(string path, ReadOptions options, Work work)
    {
        if (GisFile.IsOne(path))
        {
            return new(TableReader.Read(path, options with { Sheet = null }, work));
        }

        SourceFile file = SecrText.WithoutComments(SheetChoice.Load(path, options, NamesTraps, work), TrapFields);
        file = SecrText.SplitAtSpacesIfTraps(file);
        var outline = TableOutline.Of(file, work);
        if (IsHeaded(outline))
        {
            ReadOptions located = TrapPlaces.WithCoordinates(options, outline.Header!.Cells);
            return new(DelimitedTable.Read(SecrText.WithoutCommentLines(file), located, work));
        }

        // Usage and covariates share the rest of a line, which is taken apart later.
        int width = new DelimitedText(file.Name, file.Text, outline.Delimiter)
            .Records(work)
            .Select(record => record.Cells.Length)
            .DefaultIfEmpty()
            .Max();
        string[] rest =
        [
            .. Enumerable.Range(TrapFields + 1, Math.Max(0, width - TrapFields)).Select(n => $"Column{n}"),
        ];
        options = options with
        {
            Header = ["trap", "x", "y", .. rest],
            PadsShortRows = true,
            TextColumns = ["trap", .. rest],
        };
        return new(DelimitedTable.Read(file, options, work), ByPosition: true) { Commented = outline.WordsInComment() };
    }

    private static bool NamesCaptures(string[] header) =>
        Position(header, [.. FieldColumns.Animal.Except(["id"])]) >= 0
        || (Position(header, ["id"]) >= 0 && (!HasCoordinates(header) || Position(header, FieldColumns.Occasion) >= 0));

    private static bool NamesTraps(string[] header) => HasCoordinates(header) && !NamesCaptures(header);

    private static bool HasCoordinates(string[] header) =>
        ColumnRoles.NamesCoordinates(header) || TrapPlaces.Pair(header) is not null;

    // A line of secr's that is shorter than the rest can pass for a header, but its third cell is a number.
    private static bool IsHeaded(TableOutline outline) =>
        outline.Header is { } header && !(header.Cells is [_, _, var third, ..] && NumberText.IsNumber(third));

    private static int Position(string[] names, string[] aliases) =>
        aliases
            .Select(alias => Array.FindIndex(names, name => alias.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(position => position >= 0, -1);

    // secr pays no heed to a comment, so one is followed only where it plainly puts a column somewhere else.
    private static bool ContradictsSecr(string[] names)
    {
        int trap = Position(names, FieldColumns.Trap);
        int animal = Position(names, FieldColumns.Animal);
        bool sessionIsSite = trap == 0 && names[0].StartsWith("site", StringComparison.OrdinalIgnoreCase);
        if (animal < 0 || trap < 0 || (sessionIsSite && names.Length >= CaptureFields))
        {
            return false;
        }

        return animal != 1
            || trap != 3
            || Position(names, FieldColumns.Session) > 0
            || Position(names, FieldColumns.Occasion) is not (-1 or 2)
            || Position(names, FieldColumns.Count) is 0 or 2;
    }

    private static bool NamesPlaces(string[] names) =>
        names.Length > CaptureFields && ColumnRoles.NamesCoordinates(names[3..5]);
}
