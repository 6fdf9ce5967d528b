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

    /// <summary>The name of the term: as typed, less any I(), as.numeric() or backticks round the whole.</summary>
    public string Label() =>
        this switch
        {
            ColumnReference column => column.Name,
            Call { Function: "I" or Call.AsNumeric } call => call.Argument.Label(),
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

internal record ColumnReference(string Text, string Name) : Expression(Text);

/// <summary>
/// previous(v) or neighbours(v). A model of seasons works it out, and adds it to the table as a column of this name.
/// </summary>
internal sealed record LagReference(string Text, string Function, Expression Argument)
    : ColumnReference(Text, $"{Function}({Argument.Label()})")
{
    public const string Previous = "previous";
    public const string Neighbours = "neighbours";
}

/// <summary>Text in quotes, which a condition may compare with a column.</summary>
internal sealed record TextConstant(string Text, string Value) : Expression(Text);

internal sealed record Constant(string Text, double Value) : Expression(Text);

internal sealed record Call(string Text, string Function, Expression Argument) : Expression(Text)
{
    public const string Brackets = "(";
    public const string Negation = "-";
    public const string Not = "!";
    public const string AsNumeric = "as.numeric";
}

internal sealed record Operation(string Text, string Operator, Expression Left, Expression Right) : Expression(Text);
