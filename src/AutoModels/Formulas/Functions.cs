namespace AutoModels.Formulas;

/// <summary>The functions that formulas and calculations may call.</summary>
internal static class Functions
{
    public const string IsMissing = "is.na";

    private static readonly string[] Shared =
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
        Call.AsNumeric,
    ];
    private static readonly string[] OfFormulas =
    [
        .. Shared,
        "factor",
        "offset",
        LagReference.Previous,
        LagReference.Neighbours,
    ];
    private static readonly string[] OfCalculations =
    [
        .. Shared,
        "floor",
        "round",
        "sum",
        "mean",
        "min",
        "max",
        IsMissing,
    ];

    /// <summary>The function's own spelling, or an error that lists those that there are.</summary>
    public static string Named(string typed, bool inFormula)
    {
        string[] known = inFormula ? OfFormulas : OfCalculations;
        string name = typed.Replace("neighbors", LagReference.Neighbours, StringComparison.OrdinalIgnoreCase);
        string advice = name switch
        {
            "cbind" => " Make the successes the response, and name the totals with -Trials.",
            "poly" => " Write the powers as terms: x + x^2.",
            _ => "",
        };
        return Array.Find(known, function => string.Equals(function, name, StringComparison.OrdinalIgnoreCase))
            ?? throw Errors.BadArgument(
                "InvalidFormula",
                $"{(inFormula ? "Formulas" : "Expressions")} have no function '{typed}'. "
                    + $"They have {Phrase.List(known, known.Length)}.{advice}"
            );
    }

    /// <summary>A function that takes one value at a time, or null for any other.</summary>
    public static Func<double, double>? OfValue(string name) =>
        name switch
        {
            Call.Negation => value => -value,
            Call.Not => value => value == 0 ? 1 : 0,
            "log" => Math.Log,
            "log10" => Math.Log10,
            "log2" => Math.Log2,
            "log1p" => double.LogP1,
            "sqrt" => Math.Sqrt,
            "exp" => Math.Exp,
            "abs" => Math.Abs,
            "sin" => Math.Sin,
            "cos" => Math.Cos,
            "floor" => Math.Floor,
            "round" => value => Math.Round(value, MidpointRounding.AwayFromZero),
            _ => null,
        };

    /// <summary>A function that sums up a column's known values, or null for any other.</summary>
    public static Func<double[], double>? OfColumn(string name) =>
        name switch
        {
            "sum" => Enumerable.Sum,
            "mean" => Enumerable.Average,
            "min" => Enumerable.Min,
            "max" => Enumerable.Max,
            _ => null,
        };

    public static Func<double, double, double> Operator(Operation operation) =>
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
}
