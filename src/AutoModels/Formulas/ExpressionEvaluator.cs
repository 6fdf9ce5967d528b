using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Formulas;

/// <summary>A factor's levels and each row's place among them, with -1 for missing.</summary>
internal sealed record Factor(string[] Levels, int[] Codes);

/// <summary>
/// Computes a formula's pieces on a table. Centres, scales and levels come from the table that the model was fitted to,
/// so that new data is coded in the same way.
/// </summary>
internal sealed class ExpressionEvaluator(SpatialData data, ExpressionEvaluator? fitted = null)
{
    private static readonly string[] Functions =
    [
        "I",
        "log",
        "log10",
        "log2",
        "log1p",
        "sqrt",
        "exp",
        "abs",
        "sin",
        "cos",
        "scale",
        "factor",
        "offset",
    ];
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, (double Centre, double Spread)> scales =
        new();
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, string[]> levels = new();

    public SpatialData Data => data;

    private ExpressionEvaluator Original => fitted ?? this;

    public static string FunctionNamed(string name) =>
        Array.Find(Functions, known => string.Equals(known, name, StringComparison.OrdinalIgnoreCase))
        ?? throw Errors.BadArgument(
            "InvalidFormula",
            $"Formulas have no function '{name}'. They have {Phrase.List(Functions, Functions.Length)}."
                + name switch
                {
                    "cbind" => " Make the successes the response, and name the totals with -Trials.",
                    "poly" => " Write the powers as terms: x + x^2.",
                    _ => "",
                }
        );

    /// <summary>
    /// The values, with NaN where an input is missing. The array may be the table's own: do not write to it.
    /// </summary>
    public double[] Numbers(Expression expression) =>
        expression switch
        {
            ColumnReference column => data.Numbers(column.Name),
            Constant constant => Vectors.Filled(data.SiteCount, constant.Value),
            Call { Function: "I" or Call.Brackets } call => Numbers(call.Argument),
            Call call => Apply(call, Numbers(call.Argument), null, Function(call)),
            Operation operation => Apply(
                operation,
                Numbers(operation.Left),
                Numbers(operation.Right),
                Operator(operation)
            ),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    /// <summary>The piece as a factor, or null if it is numeric.</summary>
    public Factor? AsFactor(Expression expression)
    {
        bool isText =
            expression is ColumnReference reference
            && Original.Data.Column(reference.Name) is { Kind: ColumnKind.Text, StrayRow: null };
        if (!isText && expression is not Call { Function: "factor" })
        {
            return null;
        }

        Column column = Labels(expression);
        string[] known = Original.Levels(expression);
        Dictionary<string, int> codes = known
            .Index()
            .ToDictionary(level => level.Item, level => level.Index, StringComparer.Ordinal);
        int Code(int row) =>
            column.Label(row) is not { } label ? -1
            : codes.TryGetValue(label, out int code) ? code
            : throw Errors.BadData(
                "UnknownLevel",
                $"'{expression.Label()}' is '{label}' on {data.Where(row)}, "
                    + $"but the model knows only {Phrase.Quoted(known)}."
            );
        return new(known, [.. Enumerable.Range(0, data.SiteCount).Select(Code)]);
    }

    private static Func<double, double, double> Operator(Operation operation) =>
        operation.Operator switch
        {
            "+" => (a, b) => a + b,
            "-" => (a, b) => a - b,
            "*" => (a, b) => a * b,
            "/" => (a, b) => a / b,
            "^" => (a, b) => b == 2 ? a * a : Math.Pow(a, b),
            "<" => (a, b) => a < b ? 1 : 0,
            ">" => (a, b) => a > b ? 1 : 0,
            "<=" => (a, b) => a <= b ? 1 : 0,
            ">=" => (a, b) => a >= b ? 1 : 0,
            "==" => (a, b) => a == b ? 1 : 0,
            "!=" => (a, b) => a != b ? 1 : 0,
            _ => throw Errors.BadArgument(
                "InvalidFormula",
                $"'{operation.Text}' is an interaction inside a function. Use '*' to multiply."
            ),
        };

    private Func<double, double, double> Function(Call call)
    {
        if (call.Function == "scale")
        {
            (double centre, double spread) = Original.Scale(call);
            return (a, _) => (a - centre) / spread;
        }

        return call.Function switch
        {
            Call.Negation => (a, _) => -a,
            "log" => (a, _) => Math.Log(a),
            "log10" => (a, _) => Math.Log10(a),
            "log2" => (a, _) => Math.Log2(a),
            "log1p" => (a, _) => double.LogP1(a),
            "sqrt" => (a, _) => Math.Sqrt(a),
            "exp" => (a, _) => Math.Exp(a),
            "abs" => (a, _) => Math.Abs(a),
            "sin" => (a, _) => Math.Sin(a),
            "cos" => (a, _) => Math.Cos(a),
            _ => throw Errors.BadArgument(
                "InvalidFormula",
                $"'{call.Text}' must be a term of its own: it cannot be the response or part of a calculation."
            ),
        };
    }

    private double[] Apply(Expression expression, double[] left, double[]? right, Func<double, double, double> function)
    {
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

    private Column Labels(Expression expression) =>
        (expression is Call { Function: "factor" } call ? call.Argument : expression) switch
        {
            ColumnReference reference => data.Column(reference.Name),
            var computed => Column.OfNumbers(computed.Text, Numbers(computed)),
        };

    // Sorted, so that the baseline does not depend on the order of the rows or on the culture.
    private string[] Levels(Expression expression) => levels.GetOrAdd(expression.Key(), _ =>
        {
            Column column = Labels(expression);
            int[] firsts =
            [
                .. Enumerable
                    .Range(0, data.SiteCount)
                    .Where(row => !column.IsMissing(row))
                    .DistinctBy(column.Label)
                    .Take(Limits.FactorLevels + 1),
            ];
            if (firsts.Length > Limits.FactorLevels)
            {
                throw Errors.OverLimit(
                    "TooManyLevels",
                    $"'{expression.Label()}' is a factor with more than the limit of {Limits.FactorLevels} levels. "
                        + "Group them, or leave out a column of names."
                );
            }

            return column.Kind == ColumnKind.Text
                ?
                [
                    .. firsts
                        .Select(row => column.Label(row)!)
                        .Order(StringComparer.OrdinalIgnoreCase)
                        .ThenBy(label => label, StringComparer.Ordinal),
                ]
                : [.. firsts.OrderBy(row => column.Numbers[row]).Select(row => column.Label(row)!)];
        });
}
