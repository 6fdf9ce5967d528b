using System.Management.Automation.Host;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding;

/// <summary>
/// Shows site rows as a table, for the module's format file. A table view cannot do it: its columns are fixed in
/// advance, and these differ from table to table.
/// </summary>
public static class SiteLines
{
    private const int RowsMeasured = 200,
        UsualWidth = 10,
        UsualScreen = 120;

    /// <summary>The names over a row and those like it, after a note of any columns that do not fit.</summary>
    public static string Header(PSObject row, PSHost host)
    {
        List<Cell> cells = Cells(row),
            shown = Fitting(cells, row, host);
        string[] hidden = [.. cells.Except(shown).Select(cell => cell.Name)];
        string[] note = hidden.Length == 0 ? [] : [$"No room for {Phrase.List(hidden, 4)}: see Format-List."];
        return string.Join(
            Environment.NewLine,
            [.. note, Join(shown, cell => cell.Name), Join(shown, cell => new('-', cell.Name.Length))]
        );
    }

    public static string Line(PSObject row, PSHost host) =>
        Join(Fitting(Cells(row), row, host), cell => Text(cell.Value, cell.IsCoordinate));

    /// <summary>
    /// Each column's width, from rows spread through the table. It is doubled, and 1 is added for text, which is set to
    /// the left.
    /// </summary>
    internal static IEnumerable<int> Widths(SpatialData table) =>
        table.Columns.Select(column =>
        {
            int count = Math.Min(table.SiteCount, RowsMeasured),
                widest = 0;
            for (int i = 0; i < count; i++)
            {
                object? value = column.Cell((int)((long)i * table.SiteCount / count));
                widest = Math.Max(
                    widest,
                    Text(value, column.Name == table.XColumn || column.Name == table.YColumn).Length
                );
            }

            return (2 * widest) + (column.Kind == ColumnKind.Text ? 1 : 0);
        });

    private static List<Cell> Cells(PSObject row)
    {
        (int[] widths, ColumnRoles roles) = (SiteRows.WidthsOf(row), SiteRows.RolesOf(row) ?? new());
        return
        [
            .. row
                .Properties.Where(property => !RowCollector.RemotingProperties.Contains(property.Name))
                .Select(
                    (property, i) =>
                        new Cell(
                            property.Name,
                            property.Value,
                            Math.Max(property.Name.Length, i < widths.Length ? widths[i] / 2 : UsualWidth),
                            IsText: i < widths.Length && widths[i] % 2 == 1,
                            IsCoordinate: property.Name == roles.X || property.Name == roles.Y
                        )
                ),
        ];
    }

    // The id and coordinates get room first, then the prediction and what follows it, and then the rest from the right,
    // where results are.
    private static List<Cell> Fitting(List<Cell> cells, PSObject row, PSHost host)
    {
        string? id = SiteRows.RolesOf(row)?.Id;
        int room = ScreenWidth(host),
            results = cells.TakeWhile(cell => cell.Name != ColumnName.Prediction).Count();
        IEnumerable<Cell> byWorth = cells
            .Skip(results)
            .Concat(cells.Take(results).Reverse())
            .OrderBy(cell => !cell.IsCoordinate && cell.Name != id);
        HashSet<Cell> kept = [.. byWorth.TakeWhile((cell, i) => (room -= cell.Width + 2) > 0 || i == 0)];
        return cells.FindAll(kept.Contains);
    }

    private static int ScreenWidth(PSHost host)
    {
        try
        {
            return host.UI?.RawUI?.BufferSize.Width is > 0 and int width ? width : UsualScreen;
        }
        catch (Exception error) when (error is HostException or NotImplementedException)
        {
            return UsualScreen;
        }
    }

    private static string Join(List<Cell> cells, Func<Cell, string> text) =>
        string.Join(
                "  ",
                cells.Select(cell => cell.IsText ? text(cell).PadRight(cell.Width) : text(cell).PadLeft(cell.Width))
            )
            .TrimEnd();

    private static string Text(object? value, bool isCoordinate) =>
        TableSummary.Cell(
            PipelineItem.Unwrap(value) is var plain and (null or double)
                ? plain
                : LanguagePrimitives.ConvertTo<string>(value),
            isCoordinate
        );

    private sealed record Cell(string Name, object? Value, int Width, bool IsText, bool IsCoordinate);
}
