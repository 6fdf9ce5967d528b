using System.Globalization;

namespace AutoModels.Formulas;

/// <summary>Reads a formula into a tree with R's precedence. Nothing in it is ever run as script.</summary>
internal sealed class ExpressionParser
{
    // Loosest first. A sign binds more tightly than all of these, and a power more tightly still.
    private static readonly string[][] Operators =
    [
        ["||", "|"],
        ["&&", "&"],
        ["<=", ">=", "==", "!=", "<", ">"],
        ["+", "-"],
        ["*", "/"],
        [":"],
    ];

    // A formula has no logic, so it starts at the comparisons.
    private const int Comparisons = 2;

    private readonly string text;
    private readonly bool isFormula;
    private int at,
        depth,
        operations;

    private ExpressionParser(string text, bool isFormula)
    {
        this.text = text;
        this.isFormula = isFormula;
        if (text.Length > Limits.FormulaLength)
        {
            throw Errors.OverLimit(
                "FormulaTooLarge",
                $"The {Kind} is longer than the limit of {Phrase.Count(Limits.FormulaLength, "character")}."
            );
        }
    }

    private string Kind => isFormula ? "formula" : "expression";

    private int Loosest => isFormula ? Comparisons : 0;

    /// <summary>A calculation on a table's columns, which may also hold logic, text and totals.</summary>
    public static Expression ParseCalculation(string text) => new ExpressionParser(text, isFormula: false).Rest();

    public static (Expression? Response, Expression Terms) Parse(string text)
    {
        var parser = new ExpressionParser(text, isFormula: true);
        Expression? response = parser.Take("~") ? null : parser.Binary(Comparisons);
        if (response is not null && !parser.Take("~"))
        {
            throw parser.Expected("'~' between the response and the terms, as in 'obs ~ alt + pine'");
        }

        return (response, parser.Rest());
    }

    /// <summary>A column's name as it must be typed in a formula.</summary>
    public static string Quote(string name) =>
        name.Length > 0 && StartsName(name[0]) && name.All(ContinuesName)
            ? name
            : $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    private static bool StartsName(char letter) => char.IsLetter(letter) || letter == '_';

    private static bool ContinuesName(char letter) =>
        char.IsLetterOrDigit(letter)
        || letter is '_' or '.'
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private Expression Rest()
    {
        Expression whole = Binary(Loosest);
        return SkipSpaces() == text.Length
            ? whole
            : throw Expected("an operator such as '+' (put backticks round a name with spaces or signs)");
    }

    private Expression Binary(int level)
    {
        if (level == Operators.Length)
        {
            return Signed();
        }

        int start = SkipSpaces();
        if (level == Comparisons && !isFormula && Take(Call.Not))
        {
            Expression denied = Binary(level + (text.AsSpan(SkipSpaces()).StartsWith('!') ? 1 : 0));
            return new Call(Since(start), Call.Not, denied);
        }

        Expression left = Binary(level + 1);
        while (Array.Find(Operators[level], Take) is { } symbol)
        {
            if (++operations > Limits.ModelTerms)
            {
                throw Errors.OverLimit(
                    "FormulaTooLarge",
                    $"The formula has more than the limit of {Limits.ModelTerms} operators."
                );
            }

            Expression right = Binary(level + 1);
            left = new Operation(Since(start), symbol, left, right);
        }

        return left;
    }

    private Expression Signed()
    {
        if (++depth > Limits.FormulaDepth)
        {
            throw Errors.OverLimit(
                "FormulaTooLarge",
                $"The formula is nested deeper than the limit of {Limits.FormulaDepth} levels."
            );
        }

        int start = SkipSpaces();
        Expression result;
        if (Take("-"))
        {
            Expression negated = Signed();
            result = new Call(Since(start), Call.Negation, negated);
        }
        else
        {
            result = Take("+") ? Signed() : Atom();
            if (Take("^"))
            {
                Expression exponent = Signed();
                result = new Operation(Since(start), "^", result, exponent);
            }
        }

        depth--;
        return result;
    }

    private Expression Atom()
    {
        int start = SkipSpaces();
        if (Take("("))
        {
            return Bracketed(start, Call.Brackets);
        }

        if (Take("`"))
        {
            do
            {
                int close = text.IndexOf('`', at);
                at = close >= 0 ? close + 1 : throw Expected("a closing backtick");
            } while (Skip(letter => letter == '`', 1));
            return new ColumnReference(
                Since(start),
                text[(start + 1)..(at - 1)].Replace("``", "`", StringComparison.Ordinal)
            );
        }

        if (!isFormula && Skip(letter => letter is '"' or '\'', 1))
        {
            int close = text.IndexOf(text[start], at);
            at = close >= 0 ? close + 1 : throw Expected("a closing quote");
            return new TextConstant(Since(start), text[(start + 1)..close]);
        }

        if (Skip(StartsName, 1))
        {
            Skip(ContinuesName);
            string name = Since(start);
            if (!Take("("))
            {
                return new ColumnReference(name, name);
            }

            Call call = Bracketed(start, Functions.Named(name, isFormula));
            return call.Function is LagReference.Previous or LagReference.Neighbours
                ? new LagReference(call.Text, call.Function, call.Argument)
                : call;
        }

        if (Skip(letter => char.IsAsciiDigit(letter) || letter == '.') && Skip(letter => letter is 'e' or 'E', 1))
        {
            Skip(letter => letter is '+' or '-', 1);
            Skip(char.IsAsciiDigit);
        }

        if (double.TryParse(Since(start), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return new Constant(Since(start), value);
        }

        at = start;
        throw Expected("a column name, a number or '('");
    }

    private Call Bracketed(int start, string function)
    {
        Expression inside = Binary(Loosest);
        return Take(")") ? new(Since(start), function, inside) : throw Expected("')'");
    }

    private bool Take(string symbol)
    {
        bool found = text.AsSpan(SkipSpaces()).StartsWith(symbol, StringComparison.Ordinal);
        at += found ? symbol.Length : 0;
        return found;
    }

    private bool Skip(Func<char, bool> matches, int most = int.MaxValue)
    {
        int start = at;
        while (at < text.Length && at - start < most && matches(text[at]))
        {
            at++;
        }

        return at > start;
    }

    private int SkipSpaces()
    {
        Skip(char.IsWhiteSpace);
        return at;
    }

    private string Since(int start) => text[start..at].TrimEnd();

    private AutoModelsException Expected(string what) =>
        Errors.BadArgument(
            "InvalidFormula",
            $"The {Kind} '{text}' cannot be read "
                + $"{(at < text.Length ? $"at character {at + 1}, '{text[at]}'" : "at its end")}: expected {what}."
                + text.AsSpan(at) switch
                {
                    ['=', ..] => " To compare, write ==.",
                    _ when !isFormula => " Compare with ==, !=, < and >, and join conditions with & and |. "
                        + "PowerShell's -eq and -and have no meaning here.",
                    ['.', ..] => " A dot does not stand for the other columns: name each.",
                    ['|', ..] => " Formulas have no 'or', and no random terms. For a group, use factor(name).",
                    ['"' or '\'', ..] =>
                        " Formulas hold no text. Use a text column as a factor, and put backticks round an odd name.",
                    _ => "",
                }
        );
}
