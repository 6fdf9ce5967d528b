using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Tables;

[Cmdlet(VerbsCommon.Select, "SpatialData")]
[OutputType(typeof(SpatialData))]
public sealed class SelectSpatialData : DataCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Where { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Column { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(Where is null && Column is null ? "Say what to keep, with -Where, -Column or both." : null);
        base.BeginProcessing();
    }

    private protected override void Process(SpatialData data)
    {
        SpatialData kept = Column is null
            ? data
            : TableParts.Columns(data, Column.SelectMany(name => Matches(data, name)));
        if (Where is not null)
        {
            (int[] rows, string? doubt) = Compute(work =>
                Calculations.Where(data, ExpressionParser.ParseCalculation(Where), work)
            );
            kept = Compute(_ => TableParts.Rows(kept, rows));
            if (doubt is not null)
            {
                WriteWarning(doubt);
                kept = kept.With(warnings: [.. kept.Warnings, doubt], seed: kept.Seed);
            }
        }

        WriteObject(kept);
    }

    // A name that matches nothing is passed on as it is, for the table to refuse with a suggestion.
    private static string[] Matches(SpatialData table, string name)
    {
        if (table.FindColumn(name) is not null || name.AsSpan().IndexOfAny('*', '?') < 0)
        {
            return [name];
        }

        string starsOnly = name.Replace("[", "`[", StringComparison.Ordinal)
            .Replace("]", "`]", StringComparison.Ordinal);
        var pattern = new WildcardPattern(starsOnly, WildcardOptions.IgnoreCase);
        return Array.FindAll(table.ColumnNames, pattern.IsMatch) is [_, ..] found ? found : [name];
    }
}
