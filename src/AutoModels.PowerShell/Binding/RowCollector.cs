using System.Collections;
using AutoModels.Data;
using AutoModels.Data.Reading;

namespace AutoModels.PowerShell.Binding;

/// <summary>Gathers rows into columns. A property that a row lacks is missing there.</summary>
internal sealed class RowCollector
{
    private static readonly string[] RemotingProperties = ["PSComputerName", "RunspaceId", "PSShowComputerName", "PSSourceJobInstanceId"];
    private readonly OrderedDictionary<string, List<object?>> columns = new(StringComparer.OrdinalIgnoreCase);
    private ColumnRoles? inherited;

    public int Count { get; private set; }

    /// <param name="origin">Where the row came from, for the error if it is not one.</param>
    public void Add(object? item, string origin)
    {
        if (item is null || !SiteRows.IsRow(item))
        {
            string kind = item is null ? "$null" : $"a {SiteRows.Unwrap(item).GetType().Name}";
            throw Errors.BadArgument("UnexpectedInput", $"{origin} gave {kind}, where a table or its rows were expected. Use Import-SpatialData, or rows from Import-Csv or Get-SpatialSite.");
        }

        var row = PSObject.AsPSObject(item);
        inherited ??= Count == 0 ? SiteRows.RolesOf(row) : null;
        IEnumerable<(string Name, object? Value)> cells = row.BaseObject is IDictionary entries
            ? entries.Keys.Cast<object>().Select(key => (key.ToString()!, entries[key]))
            : row.Properties.Where(property => property.IsGettable && !RemotingProperties.Contains(property.Name)).Select(property => (property.Name, (object?)property.Value));
        foreach ((string name, object? value) in cells)
        {
            if (!columns.TryGetValue(name, out List<object?>? column))
            {
                columns[name] = column = [.. new object?[Count]];
            }

            column.Add(value is null or DBNull ? null : SiteRows.Unwrap(value));
        }

        Count++;
        foreach (List<object?> column in columns.Values.Where(column => column.Count < Count))
        {
            column.Add(null);
        }
    }

    public SpatialData ToTable(ReadOptions options, Work work)
    {
        bool Has(string? name) => name is not null && columns.ContainsKey(name);
        if (options is { X: null, Y: null } && inherited is not null && Has(inherited.X) && Has(inherited.Y))
        {
            options = options with { X = inherited.X, Y = inherited.Y };
        }

        options = options with { Id = options.Id ?? (Has(inherited?.Id) ? inherited?.Id : null) };
        return TableReader.FromCells("the piped rows", [.. columns.Select(column => (column.Key, (IReadOnlyList<object?>)column.Value))], options, work);
    }
}
