using System.Collections.Concurrent;
using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Formulas;

/// <summary>A factor's levels and each row's place among them, with -1 for missing.</summary>
internal sealed record Factor(string[] Levels, int[] Codes);

/// <summary>
/// The levels that factors have in the table that a model was fitted to, by which any table is then coded.
/// </summary>
/// <param name="isFitted">Whether a row can enter the fit. A level that no such row has cannot be estimated.</param>
internal sealed class Factors(ExpressionEvaluator fitted, Func<int, bool> isFitted)
{
    private readonly ConcurrentDictionary<string, (string[] Kept, string[] Dropped)> levels = new();

    /// <summary>
    /// The piece on any table as a factor, or null if it is not one. A dropped level counts as missing.
    /// </summary>
    public Factor? Of(Expression expression, ExpressionEvaluator table)
    {
        bool isText =
            expression is ColumnReference reference
            && fitted.Column(reference) is { Kind: ColumnKind.Text, StrayRow: null };
        if (!isText && expression is not Call { Function: "factor" })
        {
            return null;
        }

        SpatialData data = table.Data;
        Column column = Labels(expression, table);
        (string[] kept, string[] dropped) = levels.GetOrAdd(expression.Key(), _ => FindLevels(expression));
        Dictionary<string, int> codes = kept.Index()
            .ToDictionary(level => level.Item, level => level.Index, StringComparer.Ordinal);
        Array.ForEach(dropped, level => codes[level] = -1);
        int Code(int row)
        {
            if (column.Label(row) is not { } label)
            {
                return -1;
            }

            return codes.TryGetValue(label, out int code)
                ? code
                : throw Errors.BadData(
                    "UnknownLevel",
                    $"'{expression.Label()}' is '{label}' on {data.Where(row)}, "
                        + $"but the model knows only {Phrase.Quoted(kept)}."
                );
        }

        return new(kept, [.. Enumerable.Range(0, data.SiteCount).Select(Code)]);
    }

    public static Column Labels(Expression expression, ExpressionEvaluator table) =>
        (expression is Call { Function: "factor" } call ? call.Argument : expression) switch
        {
            ColumnReference reference => table.Column(reference),
            var computed => Column.OfNumbers(computed.Text, table.Numbers(computed)),
        };

    private (string[] Kept, string[] Dropped) FindLevels(Expression expression)
    {
        Column column = Labels(expression, fitted);
        int[] known = [.. Enumerable.Range(0, column.Length).Where(row => !column.IsMissing(row))];
        int[] firsts = [.. known.DistinctBy(column.Label).Take(Limits.FactorLevels + 1)];
        if (firsts.Length > Limits.FactorLevels)
        {
            throw Errors.OverLimit(
                "TooManyLevels",
                $"'{expression.Label()}' is a factor with more than the limit of {Limits.FactorLevels} levels. "
                    + "Group them, or leave out a column of names."
            );
        }

        string[] all = column.SortedLabels(firsts);
        HashSet<string?> seen = [.. known.Where(isFitted).Select(column.Label)];

        // With no row to fit, the model's own error says more than one about levels would.
        return seen.Count == 0
            ? (all, [])
            : (Array.FindAll(all, seen.Contains), [.. all.Where(level => !seen.Contains(level))]);
    }
}
