using System.Text.RegularExpressions;

namespace AutoModels.PowerShell.Tables;

/// <summary>
/// Notices "$table | Where-Object alt -gt 300". It looks like a filter of rows, but passes the whole table if any row
/// matches, so whatever follows would be a wrong result that looks right.
/// </summary>
internal static class WholeTableFilter
{
    // The filter's own block, if it has one, and the pipeline round it.
    private const string RunningStatements =
        "[runspace]::DefaultRunspace.Debugger.GetCallStack() | & { process { $_.Position.Text } }";

    public static void WarnIfTesting(string column)
    {
        string name = $"['\"]?{Regex.Escape(column)}['\"]?";
        string simple = $@"\s+(-Property\s+)?{name}\s*(-[a-z]|[|)}}]|$)";
        string block = $@"\s*(-FilterScript\s*)?\{{[^{{}}|]*\$(_|PSItem)\.{name}\s*(-[a-z]|\}})";
        string filter = $@"\|\s*(Where-Object|where|\?)({simple}|{block})";
        IEnumerable<PSObject> statements = ScriptBlock.Create(RunningStatements).Invoke().Take(3);
        if (statements.Any(text => Regex.IsMatch($"{text}", filter, RegexOptions.IgnoreCase)))
        {
            ScriptBlock
                .Create("Write-Warning $args[0]")
                .Invoke(
                    $"Where-Object keeps or drops a table whole, and does not filter its rows by '{column}'. "
                        + "Use Select-SpatialData -Where, or pipe the table to Get-SpatialSite first."
                );
        }
    }
}
