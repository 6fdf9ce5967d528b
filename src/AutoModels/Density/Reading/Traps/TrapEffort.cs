using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading;
using AutoModels.Density.Reading.Files;

namespace AutoModels.Density.Reading.Traps;

/// <summary>The effort that a trap table gives in so many words, and the columns that give it.</summary>
/// <param name="Amounts">For each occasion, or once for all, each row's effort. Empty if the table gives none.</param>
internal sealed record TrapEffort(double[][] Amounts, Column[] Columns)
{
    public const string Usage = "usage";

    /// <summary>The values that follow a '/' in one of secr's files.</summary>
    public Column[] Covariates { get; private init; } = [];

    public static TrapEffort Of(FieldTable traps, ReadOptions options, List<string> warnings, Work work)
    {
        SpatialData table = traps.Table;
        Column[] columns = traps.ByPosition ? [.. table.Columns.Skip(3)] : Named(table);
        bool isUsage =
            traps.ByPosition
            || (columns is [var only] && (Key(only).Contains(Usage, StringComparison.Ordinal) || HoldsFlags(only)));
        if (!isUsage || columns.Length == 0)
        {
            return new(Array.ConvertAll(columns, column => Checked(table, column)), columns);
        }

        // A missing value keeps its place, unless the line ends there.
        string Rest(int row) =>
            string.Join(
                '\t',
                columns
                    .Take(Array.FindLastIndex(columns, column => !column.IsMissing(row)) + 1)
                    .Select(column => column.Label(row) ?? "NA")
            );
        string[][] parts = [.. Enumerable.Range(0, table.SiteCount).Select(row => Rest(row).Split('/', 2))];
        string[][] usage = Array.ConvertAll(parts, part => UsageString.Values(part[0]));
        string[] covariateNames = [.. string.Join(' ', traps.Commented).Split('/', 2).Skip(1).SelectMany(Values)];
        string[][] covariates = Array.ConvertAll(parts, part => part is [_, var rest] ? Values(rest) : []);
        double[][] amounts = Array.TrueForAll(usage, values => values is [])
            ? []
            : UsageString.Flags(table, usage, warnings)
                ?? Array.ConvertAll(Typed(table, usage, _ => Usage, options, work), column => Checked(table, column));
        bool areNamed = covariateNames.Distinct().Count() >= covariates.Max(values => values.Length);
        return new(amounts, columns)
        {
            Covariates = Typed(table, covariates, at => areNamed ? covariateNames[at] : $"V{at + 1}", options, work),
        };
    }

    /// <summary>
    /// Whether a column holds runs such as 110111, which are too long or start too oddly for amounts.
    /// </summary>
    public static bool HoldsFlags(Column column)
    {
        string[] runs = [.. Enumerable.Range(0, column.Length).Select(row => column.Label(row) ?? "")];
        return Array.TrueForAll(runs, run => run.Length > 0 && run.All(digit => digit is '0' or '1'))
            && Array.Exists(runs, run => run.Length > 4 || run is ['0', _, ..] || run is "1111");
    }

    private static string Key(Column column) => FieldColumns.Key(column.Name);

    private static string[] Values(string text) =>
        [
            .. text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                .Select(value => value.Trim(',', '"'))
                .Where(value => value != ""),
        ];

    // effort1, effort2 and so on, or bare 1, 2, or else one column for all occasions.
    private static Column[] Named(SpatialData table)
    {
        string[] stems = [.. FieldColumns.Effort, .. FieldColumns.Occasion, "night", "day", ""];
        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
        int? Number(Column column) =>
            stems.Contains(Stem(column.Name).TrimEnd('_', '.', ' '), StringComparer.OrdinalIgnoreCase)
            && int.TryParse(column.Name[Stem(column.Name).Length..], CultureInfo.InvariantCulture, out int number)
                ? number
                : null;
        Column[] numbered = [.. table.Columns.Where(column => Number(column) is not null).OrderBy(Number)];
        if (numbered.Length == 0)
        {
            Column? single = FieldColumns.Find(table, FieldColumns.Effort)
                ?? table.Columns.FirstOrDefault(column => TrapDoubts.SoundsLikeEffort(column) && HoldsFlags(column));
            return single is null ? [] : [single];
        }

        return numbered.Index().All(column => Number(column.Item) == column.Index + 1)
            ? numbered
            : throw Errors.BadData(
                "InvalidEffort",
                $"The effort columns of {table.Name} are {Phrase.Quoted(numbered.Select(column => column.Name))}. "
                    + "Number them from 1, with no gaps."
            );
    }

    // Each row's values as columns, typed as any table's are.
    private static Column[] Typed(
        SpatialData table,
        string[][] rows,
        Func<int, string> name,
        ReadOptions options,
        Work work
    )
    {
        int width = rows.Max(values => values.Length);
        if (width == 0)
        {
            return [];
        }

        (string, IReadOnlyList<object?>) Cells(int at) =>
            ($"value {at + 1}", Array.ConvertAll(rows, values => (object?)values.ElementAtOrDefault(at)));
        ReadOptions plain = new() { Culture = options.Culture, MissingValues = options.MissingValues };
        SpatialData typed = TableReader.FromCells(
            table.Name,
            [.. Enumerable.Range(0, width).Select(Cells)],
            plain,
            work
        );
        return [.. typed.Columns.Select((column, at) => column with { Name = name(at) })];
    }

    private static double[] Checked(SpatialData table, Column column)
    {
        double[] values = table.WithColumns(column).Numbers(column.Name);
        int bad = Array.FindIndex(values, value => !(value >= 0));
        return bad < 0
            ? values
            : throw Errors.BadData(
                "InvalidEffort",
                $"The effort in column '{column.Name}' is {column.Label(bad) ?? "missing"} on {table.Where(bad)}. "
                    + "Give 0 for a trap that was not set, and a positive amount otherwise."
            );
    }
}
