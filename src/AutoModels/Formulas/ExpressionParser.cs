using System.Globalization;

namespace AutoModels.Formulas;

/// <summary>Reads a formula into a tree with R's precedence. Nothing in it is ever run as script.</summary>
internal sealed class ExpressionParser
{
    // Loosest first. A sign binds more tightly than all of these, and a power more tightly still.
    private static readonly string[][] Operators =
    [
        ["<=", ">=", "==", "!=", "<", ">"],
        ["+", "-"],
        ["*", "/"],
        [":"],
    ];

    private readonly string text;
    private int at,
        depth,
        operations;

    private ExpressionParser(string text) => this.text = text;

    public static (Expression? Response, Expression Terms) Parse(string text)
    {
        if (text.Length > Limits.FormulaLength)
        {
            throw Errors.OverLimit(
                "FormulaTooLarge",
                $"The formula is longer than the limit of {Phrase.Count(Limits.FormulaLength, "character")}."
            );
        }

        var parser = new ExpressionParser(text);
        Expression? response = parser.Take("~") ? null : parser.Binary(0);
        if (response is not null && !parser.Take("~"))
        {
            throw parser.Expected("'~' between the response and the terms, as in 'obs ~ alt + pine'");
        }

        Expression terms = parser.Binary(0);
        return parser.SkipSpaces() == text.Length
            ? (response, terms)
            : throw parser.Expected("an operator such as '+' (put backticks round a name with spaces or signs)");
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

    private Expression Binary(int level)
    {
        if (level == Operators.Length)
        {
            return Signed();
        }

        int start = SkipSpaces();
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

        if (Skip(StartsName, 1))
        {
            Skip(ContinuesName);
            string name = Since(start);
            return Take("(")
                ? Bracketed(start, ExpressionEvaluator.FunctionNamed(name))
                : new ColumnReference(name, name);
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
        Expression inside = Binary(0);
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
            $"The formula '{text}' cannot be read "
                + $"{(at < text.Length ? $"at character {at + 1}, '{text[at]}'" : "at its end")}: expected {what}."
                + text.AsSpan(at) switch
                {
                    ['.', ..] => " A dot does not stand for the other columns: name each.",
                    ['|', ..] => " Formulas have no 'or', and no random terms. For a group, use factor(name).",
                    ['"' or '\'', ..] =>
                        " Formulas hold no text. Use a text column as a factor, and put backticks round an odd name.",
                    _ => "",
                }
        );
}
