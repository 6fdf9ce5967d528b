using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Density.Surface;
using AutoModels.Numerics;

namespace AutoModels.Density.Reading;

/// <summary>Trap locations and effort, from a table or from the headerless files of DENSITY and secr.</summary>
/// <param name="HasNames">False if the traps were numbered from 1, for want of names.</param>
internal sealed record TrapFile(TrapSheet[] Sheets, bool HasNames, string[] Warnings) : IHasWarnings
{
    private const string Usage = "usage";

    private static string[] NameColumns => [.. FieldColumns.Trap, "id", "name", ColumnTyping.RowName];

    public static TrapFile Read(string path, ReadOptions dialect, Work work)
    {
        bool headed = FieldColumns.Outline(path, dialect, work).Headed;
        ReadOptions options = dialect with
        {
            Header = headed ? null : ["trap", "x", "y", Usage],
            PadsShortRows = !headed,
            TextColumns = [.. NameColumns, .. FieldColumns.Session, Usage],
        };
        SpatialData table = TableReader.Read(path, options, work);
        if (table.FindColumn(Usage) is { } usage && !IsRunOfFlags(usage) && !usage.Texts.Any(text => text?[0] == '/'))
        {
            table = TableReader.Read(path, options with { TextColumns = [.. options.TextColumns.SkipLast(1)] }, work);
        }

        return Of(table, headed);
    }

    /// <param name="headed">False if effort is whatever follows the coordinates, up to a '/'.</param>
    public static TrapFile Of(SpatialData table, bool headed = true)
    {
        (double[] x, double[] y) = Habitat.PlanarCoordinates(table);
        Column? names = table.IdColumn is null ? FieldColumns.Find(table, NameColumns) : table.Column(table.IdColumn);
        Column? session = FieldColumns.Find(table, FieldColumns.Session),
            occasion = FieldColumns.Find(table, FieldColumns.Occasion);
        Column[] effortColumns = headed
            ? EffortColumns(table)
            : [.. table.Columns.Skip(3).TakeWhile(column => !column.Texts.Any(text => text?[0] == '/'))];
        double[][] effort = effortColumns switch
        {
            [] => [Vectors.Filled(table.SiteCount, 1)],
            [var flags] when IsRunOfFlags(flags) => Flags(table, flags),
            _ => Array.ConvertAll(effortColumns, column => Amounts(table, column)),
        };
        if (occasion is not null && effort.Length > 1)
        {
            throw Errors.BadData(
                "InvalidEffort",
                $"{table.Name} has both an occasion column and effort for each occasion. Keep one of them."
            );
        }

        int[]? occasions = occasion is null ? null : FieldColumns.Occasions(table, occasion);
        string Name(int row) =>
            names is null ? (row + 1).ToString(CultureInfo.InvariantCulture) : FieldColumns.Label(table, names, row);
        TrapSheet Sheet(IGrouping<string?, int> rows)
        {
            int[][] traps = [.. rows.GroupBy(Name).Select(same => same.ToArray())];
            double[][] own =
            [
                .. Enumerable
                    .Range(0, occasions is null ? effort.Length : rows.Max(row => occasions[row]))
                    .Select(_ => new double[traps.Length]),
            ];
            for (int trap = 0; trap < traps.Length; trap++)
            {
                HashSet<int> filled = [];
                foreach (int row in traps[trap])
                {
                    int first = traps[trap][0],
                        from = (occasions?[row] ?? 1) - 1;
                    if (!filled.Add(from) || x[row] != x[first] || y[row] != y[first])
                    {
                        throw Errors.BadData(
                            "DuplicateTrap",
                            $"Trap '{Name(row)}' is on {table.Where(first)} and again on {table.Where(row)}. "
                                + "Remove one, or give each place its own name."
                        );
                    }

                    for (int column = 0; column < effort.Length; column++)
                    {
                        own[from + column][trap] = effort[column][row];
                    }
                }
            }

            var layout = new TrapLayout(
                [.. traps.Select(same => Name(same[0]))],
                [.. traps.Select(same => x[same[0]])],
                [.. traps.Select(same => y[same[0]])],
                own
            );
            return new(table.Name, rows.Key, layout, occasions is not null || effort.Length > 1);
        }

        // A column of numbers that goes unused may be effort under another name.
        string[] unused =
        [
            .. table
                .Columns.Except([names, session, occasion, .. effortColumns])
                .OfType<Column>()
                .Where(column =>
                    headed
                    && column.Kind == ColumnKind.Number
                    && column.Name != table.XColumn
                    && column.Name != table.YColumn
                )
                .Select(column => column.Name),
        ];
        List<string> warnings = [.. table.Warnings];
        if (unused.Length > 0 && effortColumns.Length == 0)
        {
            warnings.Add(
                $"{table.Name} has {Phrase.Quoted(unused)}, which went unused: every trap has the same effort. "
                    + "If that is effort, name it 'effort', or 'effort1', 'effort2' and so on."
            );
        }

        return new(
            [
                .. Enumerable
                    .Range(0, table.SiteCount)
                    .GroupBy(row => session is null ? null : FieldColumns.Label(table, session, row))
                    .Select(Sheet),
            ],
            names is not null,
            [.. warnings]
        );
    }

    // effort1, effort2 and so on, or bare 1, 2, or else one column for all occasions.
    private static Column[] EffortColumns(SpatialData table)
    {
        string[] stems = [.. FieldColumns.Effort, .. FieldColumns.Occasion, "night", "day", ""];
        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
        int? Number(Column column) =>
            stems.Contains(Stem(column.Name).TrimEnd('_', '.', ' '), StringComparer.OrdinalIgnoreCase)
            && int.TryParse(column.Name[Stem(column.Name).Length..], CultureInfo.InvariantCulture, out int number)
                ? number
                : null;
        Column[] numbered = [.. table.Columns.Where(column => Number(column) is not null).OrderBy(Number)];
        return numbered.Length == 0 ? (FieldColumns.Find(table, FieldColumns.Effort) is { } only ? [only] : [])
            : numbered.Index().All(column => Number(column.Item) == column.Index + 1) ? numbered
            : throw Errors.BadData(
                "InvalidEffort",
                $"The effort columns of {table.Name} are {Phrase.Quoted(numbered.Select(column => column.Name))}. "
                    + "Number them from 1, with no gaps."
            );
    }

    private static string Digits(string? text) => text?.Split('/')[0] ?? "";

    // 0110: one digit an occasion.
    private static bool IsRunOfFlags(Column column) =>
        column.Texts.Any(text => Digits(text).Length > 1)
        && column.Texts.All(text => Digits(text).All(digit => digit is '0' or '1'));

    private static double[][] Flags(SpatialData table, Column column)
    {
        string[] runs = Array.ConvertAll(column.Texts, Digits);
        int odd = Array.FindIndex(runs, run => run.Length != runs[0].Length);
        return odd < 0
            ? [.. runs[0].Select((_, occasion) => Array.ConvertAll(runs, run => (double)(run[occasion] - '0')))]
            : throw Errors.BadData(
                "InvalidEffort",
                $"The usage is '{runs[0]}' on {table.Where(0)} but '{runs[odd]}' on {table.Where(odd)}. "
                    + "Give every trap one digit for each occasion, or put amounts under the header 'effort'."
            );
    }

    private static double[] Amounts(SpatialData table, Column column)
    {
        double[] values = table.Numbers(column.Name);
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
