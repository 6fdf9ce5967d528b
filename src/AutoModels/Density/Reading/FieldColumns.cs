using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Density.Reading;

/// <summary>The names that capture and trap files give their columns, and the checks on their cells.</summary>
internal static class FieldColumns
{
    public const int MostOccasions = 10_000;
    public const string Sex = "sex";

    public static string[] Animal => [.. WithId("animal", "individual", "ind"), "id", "tag"];

    public static string[] Trap => WithId("trap", "detector", "station", "camera", "site");

    public static string[] Session => WithId("session");

    /// <summary>These often mean a session, but not surely enough to be taken for one.</summary>
    public static string[] Spell => ["season", "year", "survey", "period"];

    public static string[] Species => ["species", "scientificName", "scientific_name", "taxon", "common_name", "spp"];

    public static string[] Occasion => ["occasion", "occ"];

    public static string[] Count => ["count", "counts", "detections", "captures", "freq", "n"];

    public static string[] Effort => ["effort", "usage", "trapnights", "trap_nights", "nights", "days"];

    /// <summary>A name in lower case, without its spaces and punctuation.</summary>
    public static string Key(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public static Column? Find(SpatialData table, string[] names) => FindAll(table, names).FirstOrDefault();

    /// <summary>The columns that have any of the names, in the order of the names.</summary>
    public static Column[] FindAll(SpatialData table, string[] names) =>
        [.. names.Select(table.FindColumn).OfType<Column>()];

    public static AutoModelsException Absent(SpatialData table, string[] names) =>
        Errors.NotFound(
            "UnknownColumn",
            $"{table.Name} needs a column named '{names[0]}', but has only {Phrase.Quoted(table.ColumnNames)}. "
                + "Rename the column in its header."
        );

    public static string Label(SpatialData table, Column column, int row) =>
        column.Label(row) ?? throw Empty(table, column, row);

    public static AutoModelsException Empty(SpatialData table, Column column, int row) =>
        Errors.BadData(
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
                $"{fault} Number the occasions from 1, or put dates in a column named 'date'. "
                    + "The negative numbers that mark a death cannot be used."
            )
        );

    private static string[] WithId(params string[] names) =>
        [.. names.SelectMany(name => new[] { name, name + "id", name + "_id", name + " id", name + ".id" })];
}
