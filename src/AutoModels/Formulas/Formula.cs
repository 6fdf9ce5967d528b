using AutoModels.Data;
using AutoModels.Data.Tables;

namespace AutoModels.Formulas;

/// <summary>A main effect, or with several parts an interaction.</summary>
internal sealed record Term(IReadOnlyList<Expression> Parts)
{
    public string Key => string.Join(':', Parts.Select(part => part.Key()).Order(StringComparer.Ordinal));

    /// <summary>The term as it can be typed in a formula.</summary>
    public string Text => string.Join(':', Parts.Select(part => part.Text));
}

/// <summary>A model formula in R's style, expanded into its terms.</summary>
internal sealed class Formula
{
    private readonly List<Expression> offsets = [];

    private Formula(string text)
    {
        Text = text.Trim();
        (Response, Expression right) = ExpressionParser.Parse(text);
        Terms = [.. Expand(right, adding: true).OrderBy(term => term.Parts.Count)];
        if (Terms.FirstOrDefault(term => term.Key == Response?.Key()) is { } repeated)
        {
            throw Invalid($"'{repeated.Text}' is both the response and a term. Remove the term.");
        }
    }

    public string Text { get; }

    public Expression? Response { get; }

    public bool HasIntercept { get; private set; } = true;

    /// <summary>Main effects first, then interactions, each in the order typed.</summary>
    public IReadOnlyList<Term> Terms { get; }

    public IReadOnlyList<Expression> Offsets => offsets;

    /// <summary>The columns that the terms and offsets read.</summary>
    public IEnumerable<string> Covariates =>
        Terms.SelectMany(term => term.Parts).Concat(Offsets).SelectMany(part => part.Columns()).Distinct();

    public static Formula Parse(string text) => new(text);

    /// <summary>The formula that -Response and -Covariate stand for.</summary>
    public static Formula OfColumns(string? response, IReadOnlyList<string> covariates) =>
        new(
            $"{(response is null ? "" : ExpressionParser.Quote(response))} ~ "
                + $"{(covariates.Count == 0 ? "1" : string.Join(" + ", covariates.Select(ExpressionParser.Quote)))}"
        );

    /// <summary>Whether a term or offset reads one of a table's coordinates, as a trend does.</summary>
    public bool UsesCoordinates(SpatialData table) =>
        Covariates.Any(name =>
            table.FindColumn(name)?.Name is { } found && (found == table.XColumn || found == table.YColumn)
        );

    /// <summary>New sites in the coordinates of the fitted ones, if a term depends on those.</summary>
    public SpatialData Relocated(SpatialData newData, SpatialData fitted) =>
        UsesCoordinates(fitted) ? newData.LocatedLike(fitted) : newData;

    public Expression RequireResponse() =>
        Response
        ?? throw Errors.BadArgument(
            "NoResponse",
            $"The formula '{Text}' has no response. Put its column before the '~'."
        );

    public override string ToString() => Text;

    private List<Term> Expand(Expression expression, bool adding)
    {
        switch (expression)
        {
            case Constant { Value: 0 or 1 } constant:
                HasIntercept = constant.Value == 1 == adding;
                return [];
            case Call { Function: Call.Negation, Argument: Constant constant }:
                return Expand(constant, !adding);
            case Call { Function: Call.Brackets } brackets:
                return Expand(brackets.Argument, adding);
            case Call { Function: "offset" } offset when adding:
                offsets.Add(offset.Argument);
                return [];
            case Operation { Operator: "+" } sum:
                return Distinct([.. Expand(sum.Left, adding), .. Expand(sum.Right, adding)]);
            case Operation { Operator: "-" } difference:
                return
                [
                    .. Expand(difference.Left, adding)
                        .ExceptBy(Expand(difference.Right, !adding).Select(term => term.Key), term => term.Key),
                ];
            case Operation { Operator: ":" or "*" } crossing:
                List<Term> left = Crossed(crossing.Left),
                    right = Crossed(crossing.Right);
                IEnumerable<Term> products = left.SelectMany(a =>
                    right.Select(b => new Term([.. a.Parts.UnionBy(b.Parts, part => part.Key())]))
                );
                return Distinct(crossing.Operator == "*" ? left.Concat(right).Concat(products) : products);
            case Operation { Operator: "^", Left: Call { Function: Call.Brackets, Argument: Operation } }:
                throw Invalid(
                    $"'{expression.Text}' could be arithmetic or a set of interactions. "
                        + $"Write I({expression.Text}) for the first, or a*b for the second."
                );
            case ColumnReference or Call { Function: not (Call.Negation or "offset") } or Operation { Operator: "^" }:
                return [new([expression])];
            default:
                throw Invalid($"'{expression.Text}' is not a term. For arithmetic, write it inside I().");
        }
    }

    private List<Term> Crossed(Expression side)
    {
        int before = offsets.Count;
        List<Term> terms = Expand(side, adding: true);
        return terms.Count > 0 && offsets.Count == before
            ? terms
            : throw Invalid($"'{side.Text}' cannot be part of an interaction. For arithmetic, write it inside I().");
    }

    private List<Term> Distinct(IEnumerable<Term> terms)
    {
        List<Term> distinct = [.. terms.DistinctBy(term => term.Key).Take(Limits.ModelTerms + 1)];
        return distinct.Count <= Limits.ModelTerms
            ? distinct
            : throw Errors.OverLimit(
                "FormulaTooLarge",
                $"The formula '{Text}' expands to more than the limit of {Limits.ModelTerms} terms."
            );
    }

    private AutoModelsException Invalid(string reason) =>
        Errors.BadArgument("InvalidFormula", $"In the formula '{Text}', {reason}");
}
