using AutoModels.Data;

namespace AutoModels.PowerShell.Binding.Rows;

/// <summary>
/// The first cell of a site's row, which also knows the table and row that it came from. Rows that are filtered or
/// sorted and piped on therefore keep their table's metadata, at no cost and with no property that shows.
/// </summary>
internal sealed class RowOrigin(string name, object? value, SpatialData table, int row) : PSNoteProperty(name, value)
{
    public SpatialData Table => table;

    public int Row => row;

    public static RowOrigin? Of(PSObject site) => site.Properties.FirstOrDefault() as RowOrigin;

    public override PSMemberInfo Copy() => new RowOrigin(Name, Value, table, row);
}
