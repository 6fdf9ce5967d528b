using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;
using AutoModels.Data.Tables;

namespace AutoModels.Density.Reading;

/// <summary>The names that capture and trap files give their columns, and the checks on their cells.</summary>
internal static class FieldColumns
{
    public const int MostOccasions = 10_000;

    public static string[] Animal => [.. WithId("animal", "individual", "ind"), "id", "tag"];

    public static string[] Trap => WithId("trap", "detector", "station", "camera", "site");

    public static string[] Session => WithId("session");

    /// <summary>These often mean a session, but not surely enough to be taken for one.</summary>
    public static string[] Spell => ["season", "year", "survey", "period"];

    public static string[] Occasion => ["occasion", "occ"];

    public static string[] Count => ["count", "counts", "detections", "captures", "freq", "n"];

    public static string[] Effort => ["effort", "usage", "trapnights", "trap_nights", "nights", "days"];

    /// <summary>
    /// Whether a file has a header, and the names in its last comment if it has none. A line of secr's that is shorter
    /// than the rest can pass for a header, but its third cell is a number.
    /// </summary>
    public static (bool Headed, string[]? Commented) Outline(string path, ReadOptions dialect, Work work)
    {
        var outline = TableOutline.Of(SourceFile.Load(path, dialect, work), work);
        return outline.Header is { } header && !(header.Cells is [_, _, var third, ..] && NumberText.IsNumber(third))
            ? (true, null)
            : (false, outline.NamesInComment());
    }

    public static Column? Find(SpatialData table, string[] names) =>
        names.Select(table.FindColumn).FirstOrDefault(column => column is not null);

    public static Column Require(SpatialData table, string[] names) =>
        Find(table, names)
        ?? throw Errors.NotFound(
            "UnknownColumn",
            $"{table.Name} needs a column named '{names[0]}', but has only {Phrase.Quoted(table.ColumnNames)}. "
                + "Rename the column in its header."
        );

    public static string Label(SpatialData table, Column column, int row) =>
        column.Label(row)
        ?? throw Errors.BadData(
            "MissingValue",
            $"Column '{column.Name}' is empty on {table.Where(row)}. Fill it in or remove the row."
        );

    /// <summary>A column of whole numbers within limits.</summary>
    public static int[] WholeNumbers(
        SpatialData table,
        Column column,
        int least,
        int most,
        Func<string, AutoModelsException> refusal
    )
    {
        double[] values =
            column.Kind == ColumnKind.Text
                ? Array.ConvertAll(column.Texts, text => NumberText.Decimal(text ?? "") ?? double.NaN)
                : column.Numbers;
        int bad = Array.FindIndex(values, value => !(double.IsInteger(value) && value >= least && value <= most));
        return bad < 0
            ? Array.ConvertAll(values, value => (int)value)
            : throw refusal(
                $"Column '{column.Name}' must hold whole numbers from {least} to {Phrase.Whole(most)}, "
                    + $"but {table.Where(bad)} has {column.Label(bad) ?? "nothing"}."
            );
    }

    /// <summary>Each row's occasion, from 1.</summary>
    public static int[] Occasions(SpatialData table, Column column) =>
        WholeNumbers(table, column, 1, MostOccasions, fault =>
            Errors.BadData(
                "InvalidOccasion",
                $"{fault} Number the occasions from 1. Dates, and the negative numbers that mark a death, "
                    + "cannot be used."
            )
        );

    private static string[] WithId(params string[] names) =>
        [.. names.SelectMany(name => new[] { name, name + "id", name + "_id", name + " id", name + ".id" })];
}
