namespace AutoModels.Formulas;

/// <summary>A piece of a formula.</summary>
/// <param name="Text">The piece as the user typed it.</param>
internal abstract record Expression(string Text)
{
    /// <summary>The columns that the piece reads.</summary>
    public IEnumerable<string> Columns() =>
        this switch
        {
            ColumnReference column => [column.Name],
            Call call => call.Argument.Columns(),
            Operation operation => operation.Left.Columns().Concat(operation.Right.Columns()),
            _ => [],
        };

    /// <summary>The name of the term: as typed, less any I() or backticks round the whole.</summary>
    public string Label() =>
        this switch
        {
            ColumnReference column => column.Name,
            Call { Function: "I" } call => call.Argument.Label(),
            _ => Text,
        };

    /// <summary>The same for every spelling of one quantity.</summary>
    public string Key() =>
        this switch
        {
            ColumnReference column => $"`{column.Name}`",
            Call { Function: "I" or Call.Brackets } call => call.Argument.Key(),
            Call call => $"{call.Function}({call.Argument.Key()})",
            Operation operation => $"({operation.Left.Key()}{operation.Operator}{operation.Right.Key()})",
            _ => Text,
        };
}

internal sealed record ColumnReference(string Text, string Name) : Expression(Text);

internal sealed record Constant(string Text, double Value) : Expression(Text);

internal sealed record Call(string Text, string Function, Expression Argument) : Expression(Text)
{
    public const string Brackets = "(";
    public const string Negation = "-";
}

internal sealed record Operation(string Text, string Operator, Expression Left, Expression Right) : Expression(Text);
