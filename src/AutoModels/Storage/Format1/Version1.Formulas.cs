using AutoModels.Data;
using AutoModels.Formulas;

namespace AutoModels.Storage.Format1;

// In this format a comparison, or a column of yes and no, was always one column of 0 and 1. Now it is a factor.
internal static partial class Version1
{
    /// <summary>
    /// A formula that means now what the stored one meant, with the same names, or null if it needs no change.
    /// </summary>
    private static string? Recoded(string stored, SpatialData table)
    {
        var formula = Formula.Parse(stored);
        var evaluator = new ExpressionEvaluator(table);
        HashSet<string> present = [.. formula.Terms.Select(term => term.Key)];
        bool IsSpanned(Term term, Expression part) =>
            term.Parts.Count == 1
                ? formula.HasIntercept
                : present.Contains(new Term([.. term.Parts.Where(other => other != part)]).Key);

        if (!formula.Terms.Any(term => term.Parts.Any(part => evaluator.IsLogical(part) && !IsSpanned(term, part))))
        {
            return null;
        }

        string Piece(Expression part) => evaluator.IsLogical(part) ? $"{Call.AsNumeric}({part.Text})" : part.Text;
        string[] pieces =
        [
            formula.HasIntercept ? "1" : "0",
            .. formula.Terms.Select(term => string.Join(':', term.Parts.Select(Piece))),
            .. formula.Offsets.Select(offset => $"offset({offset.Text})"),
        ];
        return $"{formula.Response?.Text} ~ {string.Join(" + ", pieces)}".Trim();
    }
}
