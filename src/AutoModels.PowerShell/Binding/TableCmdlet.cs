using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding;

/// <summary>A cmdlet that takes tables as arguments, or writes them as rows.</summary>
public abstract class TableCmdlet : AutoModelsCmdlet
{
    /// <summary>How files and rows are read.</summary>
    private protected virtual ReadOptions RowOptions => new();

    /// <summary>What becomes of a table that arrives ready made.</summary>
    private protected virtual SpatialData Adopt(SpatialData table) => table;

    /// <summary>A table from a parameter that takes a table, a path or rows.</summary>
    private protected SpatialData ToTable(object argument, string parameter)
    {
        object given = PipelineItem.Unwrap(argument);
        if (BatchLabels.AsGroup(given) is var (name, members))
        {
            return ToTable(members, parameter).WithLabel(name);
        }

        switch (given)
        {
            case SpatialData table:
                return Adopt(table);
            case string or FileInfo:
                string path = FilePaths.Single(SessionState, given.ToString()!);
                return Warned(Compute(work => TableReader.Read(path, RowOptions, work)));
            case System.Collections.IList { Count: 1 } single when single[0] is { } only && !PipelineItem.IsRow(only):
                return ToTable(only, parameter);
            default:
                var rows = new RowCollector();
                foreach (object? row in LanguagePrimitives.GetEnumerable(argument) ?? new[] { argument })
                {
                    rows.Add(row, $"-{parameter}");
                }

                return ToTable(rows);
        }
    }

    private protected SpatialData ToTable(RowCollector rows) => Warned(Compute(work => rows.ToTable(RowOptions, work)));

    /// <summary>Writes one row a site, or the table itself, after its warnings.</summary>
    private protected void WriteSites(SpatialData table, bool asTable)
    {
        if (asTable)
        {
            WriteResult(table);
            return;
        }

        WriteWarnings(table);
        foreach (PSObject row in SiteRows.Of(table))
        {
            WriteObject(row);
        }
    }

    private protected SpatialData Warned(SpatialData table)
    {
        WriteWarnings(table);
        return table;
    }
}
