using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;

namespace AutoModels.Formulas;

/// <summary>New columns and selections of rows, worked out a column at a time with a formula's arithmetic.</summary>
internal static class Calculations
{
    /// <summary>The table with one more column, or with that of the same name replaced.</summary>
    public static SpatialData WithColumn(SpatialData table, string name, Expression expression, Work work)
    {
        // The table's system, unit and shapes would no longer be true of other coordinates.
        if (table.FindColumn(name) is { } old && (old.Name == table.XColumn || old.Name == table.YColumn))
        {
            throw Errors.Conflict(
                $"'{old.Name}' locates the sites of {table.Name}, so it cannot be replaced. Choose another name. "
                    + "To use the new column as a coordinate, name it in ConvertTo-SpatialData."
            );
        }

        Column column = Evaluate(expression, new(table, work: work)) with { Name = name };
        PredictionNote? note = table.Metadata.Note?.AfterReplacing(table.FindColumn(name)?.Name ?? "");
        return table
            .WithColumns(column)
            .With(table.Metadata with { Note = note }, warnings: table.Warnings, seed: table.Seed);
    }

    /// <summary>The rows at which a condition holds, and a warning if it is unknown at any.</summary>
    public static (int[] Rows, string? Doubt) Where(SpatialData table, Expression condition, Work work)
    {
        double[] holds = new ExpressionEvaluator(table, work: work).Numbers(condition);
        List<int> rows = [];
        for (int row = 0; row < holds.Length; row++)
        {
            if (holds[row] == 1)
            {
                rows.Add(row);
            }
            else if (holds[row] != 0 && !double.IsNaN(holds[row]))
            {
                throw Errors.BadArgument(
                    "NotACondition",
                    $"'{condition.Text}' is {Phrase.Exact(holds[row])} on {table.Where(row)}, which is neither true "
                        + "nor false. Compare it with something, as in 'alt > 300'."
                );
            }
        }

        return rows.Count > 0
            ? ([.. rows], UnknownRows(table, condition, holds))
            : throw Errors.NotFound(
                "NoMatchingRows",
                $"No row of {table.Name} has {condition.Text}. Check the condition, and the case of any text in it."
            );
    }

    private static string? UnknownRows(SpatialData table, Expression condition, double[] holds)
    {
        int unknown = holds.AsSpan().Count(double.NaN);
        return unknown == 0
            ? null
            : $"{Phrase.Count(unknown, "row is", "rows are")} left out because a missing value leaves "
                + $"'{condition.Text}' unknown. The first is on {table.Where(Array.IndexOf(holds, double.NaN))}. "
                + "Use is.na() in the condition to say what should become of them.";
    }

    private static Column Evaluate(Expression expression, ExpressionEvaluator evaluator) =>
        expression switch
        {
            ColumnReference reference => evaluator.Column(reference),
            TextConstant => Column.OfTexts(expression.Text, evaluator.Texts(expression)),
            _ => new()
            {
                Name = expression.Text,
                Kind = evaluator.IsLogical(expression) ? ColumnKind.Boolean : ColumnKind.Number,
                Numbers = evaluator.Numbers(expression),
            },
        };
}
