using AutoModels.Data.Tables;

namespace AutoModels.PowerShell.Binding.Rows;

/// <summary>
/// The first cell of a site's row, which also knows the table and row that it came from. Rows that are filtered or
/// sorted and piped on therefore keep their table's metadata, at no cost and with no property that shows.
/// </summary>
internal sealed class RowOrigin(string name, object? value, TableMetadata table, int row) : PSNoteProperty(name, value)
{
    public TableMetadata Table => table;

    public int Row => row;

    public static RowOrigin? Of(PSObject site) => site.Properties.FirstOrDefault() as RowOrigin;

    /// <summary>The metadata of the rows, or null unless all of them came from one table.</summary>
    public static TableMetadata? Shared(IReadOnlyList<RowOrigin?> origins) =>
        origins is [{ } first, ..] && origins.All(origin => ReferenceEquals(origin?.Table, first.Table))
            ? first.Table.Take([.. origins.Select(origin => origin!.Row)])
            : null;

    public override PSMemberInfo Copy() => new RowOrigin(Name, Value, table, row);
}
