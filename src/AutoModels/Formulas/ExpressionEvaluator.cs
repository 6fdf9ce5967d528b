using System.Collections.Concurrent;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Numerics;

namespace AutoModels.Formulas;

/// <summary>
/// Computes a formula's pieces on a table. Centres and scales come from the table that the model was fitted to, so that
/// new data is coded in the same way.
/// </summary>
/// <param name="work">Is checked before each step of the arithmetic.</param>
internal sealed class ExpressionEvaluator(SpatialData data, ExpressionEvaluator? fitted = null, Work? work = null)
{
    private readonly ConcurrentDictionary<string, (double Centre, double Spread)> scales = new();

    public SpatialData Data => data;

    private ExpressionEvaluator Original => fitted ?? this;

    public Column Column(ColumnReference reference) =>
        reference is LagReference lag && data.FindColumn(lag.Name) is null
            ? throw Errors.BadArgument(
                "InvalidFormula",
                $"'{lag.Text}' belongs to a map that changes over seasons. Fit it with Invoke-AutoLogisticFit -Time, "
                    + "or leave the term out."
            )
            : data.Column(reference.Name);

    /// <summary>Whether the piece is true or false, as a comparison or a column of yes and no is.</summary>
    public bool IsLogical(Expression expression) =>
        expression switch
        {
            LagReference => false,
            ColumnReference column => Original.Column(column).Kind == ColumnKind.Boolean,
            Call { Function: "I" or Call.Brackets } call => IsLogical(call.Argument),
            Call call => call.Function is Call.Not or Functions.IsMissing,
            Operation operation => operation.Operator[0] is '<' or '>' or '=' or '!' or '&' or '|',
            _ => false,
        };

    /// <summary>
    /// The values, with NaN where an input is missing. The array may be the table's own: do not write to it.
    /// </summary>
    public double[] Numbers(Expression expression) =>
        expression switch
        {
            ColumnReference column => data.Numbers(Column(column).Name),
            Constant constant => Vectors.Filled(data.SiteCount, constant.Value),
            Call { Function: "I" or Call.Brackets or Call.AsNumeric } call => Numbers(call.Argument),
            Call { Function: Functions.IsMissing } call => Conditions.IsMissing(Factors.Labels(call.Argument, this)),
            Call call when Functions.OfColumn(call.Function) is { } total => Vectors.Filled(
                data.SiteCount,
                Total(call, total)
            ),
            Call call => Apply(call, Numbers(call.Argument), null, Function(call)),
            Operation { Operator: ['&' or '|', ..] } logic => Conditions.Join(
                Numbers(logic.Left),
                Numbers(logic.Right),
                either: logic.Operator[0] == '|'
            ),
            Operation { Operator: "==" or "!=" } test when ComparesText(test) => Conditions.Match(
                Compared(test.Left, test.Right),
                Compared(test.Right, test.Left),
                test.Operator == "=="
            ),
            Operation operation => Apply(
                operation,
                Numbers(operation.Left),
                Numbers(operation.Right),
                Functions.Operator(operation)
            ),
            _ => throw Errors.BadArgument(
                "InvalidFormula",
                $"The text {expression.Text} can only be compared, with == or !=."
            ),
        };

    /// <summary>Each row's value as text, with null for missing.</summary>
    public string?[] Texts(Expression expression)
    {
        if (expression is TextConstant constant)
        {
            return [.. Enumerable.Repeat(constant.Value, data.SiteCount)];
        }

        Column column = Factors.Labels(expression, this);
        return column.Kind == ColumnKind.Boolean
            ? throw Errors.BadArgument(
                "InvalidFormula",
                $"'{column.Name}' was read as true or false, and not as text. Write {expression.Text} for true, "
                    + $"or !{expression.Text} for false."
            )
            : [.. Enumerable.Range(0, data.SiteCount).Select(column.Label)];
    }

    // No word equals a number, so 'seen != "yes"' would hold everywhere once yes and no were read as 1 and 0.
    private string?[] Compared(Expression side, Expression other)
    {
        if (
            side is not TextConstant text
            || other is TextConstant
            || Factors.Labels(other, this) is not { Kind: ColumnKind.Number, IsEmpty: false } numbers
        )
        {
            return Texts(side);
        }

        return NumberText.Decimal(text.Value) is double value
            ? Texts(text with { Value = Phrase.Exact(value) })
            : throw Errors.BadArgument(
                "InvalidFormula",
                $"'{numbers.Name}' holds numbers, so it never equals {text.Text}. Words such as yes and no are read "
                    + "as 1 and 0, and is.na() finds missing values."
            );
    }

    private bool ComparesText(Operation test) =>
        test.Left is TextConstant
        || test.Right is TextConstant
        || (IsTextColumn(test.Left) && IsTextColumn(test.Right));

    private bool IsTextColumn(Expression expression) =>
        expression is ColumnReference reference && Column(reference) is { Kind: ColumnKind.Text, StrayRow: null };

    private double Total(Call call, Func<double[], double> total) =>
        Sample.Known(Numbers(call.Argument)) is [_, ..] known ? total(known) : double.NaN;

    private Func<double, double, double> Function(Call call)
    {
        if (call.Function == "scale")
        {
            (double centre, double spread) = Original.Scale(call);
            return (value, _) => (value - centre) / spread;
        }

        Func<double, double> function = Functions.OfValue(call.Function)
            ?? throw Errors.BadArgument(
                "InvalidFormula",
                $"'{call.Text}' must be a term of its own: it cannot be the response or part of a calculation."
            );
        return (value, _) => function(value);
    }

    private double[] Apply(Expression expression, double[] left, double[]? right, Func<double, double, double> function)
    {
        work?.CheckCancelled();
        double[] values = new double[left.Length];
        for (int row = 0; row < values.Length; row++)
        {
            double a = left[row],
                b = right?[row] ?? 0;
            bool missing = double.IsNaN(a) || double.IsNaN(b);
            values[row] = missing ? double.NaN : function(a, b);
            if (!missing && !double.IsFinite(values[row]))
            {
                string inputs = Phrase.List(
                    expression.Columns().Distinct().Select(name => $"'{name}' is {data.Column(name).Label(row)}")
                );
                throw Errors.BadData(
                    "UndefinedTerm",
                    $"'{expression.Text}' has no finite value on "
                        + $"{data.Where(row)}{(inputs == "" ? "" : ", where " + inputs)}. Change the term or the value."
                );
            }
        }

        return values;
    }

    private (double Centre, double Spread) Scale(Call call) => scales.GetOrAdd(call.Key(), _ =>
        {
            double[] known = Sample.Known(Numbers(call.Argument));
            double spread = Sample.StandardDeviation(known);
            return spread > 0
                ? (Sample.Mean(known), spread)
                : throw Errors.BadData(
                    "CollinearTerms",
                    $"'{call.Text}' cannot be scaled, because it does not vary. Remove the term."
                );
        });
}
