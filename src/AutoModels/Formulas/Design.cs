using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Formulas;

/// <summary>
/// A formula's terms as columns of numbers, one entry a row of the table and NaN where a covariate is missing.
/// </summary>
internal sealed class Design
{
    public const string Intercept = "Intercept";
    private readonly ExpressionEvaluator evaluator,
        original;
    private readonly Factors factors;
    private readonly List<string> names = [];
    private readonly List<double[]> columns = [];
    private readonly double[][] withGaps;

    /// <summary>
    /// The design of a model to be fitted. As in R, a factor's levels are those of the rows that can enter the fit.
    /// </summary>
    public Design(Formula formula, SpatialData data)
        : this(formula, data, null, FittedRows(formula, data)) { }

    private Design(Formula formula, SpatialData data, Design? fitted, Func<int, bool> isFitted)
    {
        Formula = formula;
        evaluator = new(data, fitted?.original);
        original = fitted?.original ?? evaluator;
        factors = fitted?.factors ?? new(evaluator, isFitted);
        if (formula.HasIntercept)
        {
            names.Add(Intercept);
            columns.Add(Vectors.Filled(data.SiteCount, 1));
        }

        HashSet<string> spanned = formula.HasIntercept ? [""] : [];
        foreach (Term term in formula.Terms)
        {
            AddTerm(term, spanned);
        }

        foreach (Expression offset in formula.Offsets)
        {
            Vectors.AddScaled(Offset ??= new double[data.SiteCount], 1, evaluator.Numbers(offset));
        }

        if (names.CountBy(name => name).FirstOrDefault(group => group.Value > 1).Key is { } repeated)
        {
            throw Errors.BadArgument(
                "RepeatedTermName",
                $"Two terms of '{formula}' would both be named '{repeated}'. Rename one column."
            );
        }

        withGaps = [.. columns.Append(Offset ?? []).Where(column => Vectors.CountMissing(column) > 0)];
    }

    public Formula Formula { get; }

    public SpatialData Data => evaluator.Data;

    public IReadOnlyList<string> Names => names;

    /// <summary>Some of these are the table's own arrays: do not write to them.</summary>
    public IReadOnlyList<double[]> Columns => columns;

    public double[]? Offset { get; }

    /// <summary>The response, with NaN for missing.</summary>
    public double[] Response() => Values(Formula.RequireResponse());

    /// <summary>
    /// The response, or null if the table has nothing in a column that it reads, as at sites that are only to be
    /// predicted.
    /// </summary>
    public double[]? KnownResponse() =>
        Formula.RequireResponse().Columns().All(name => Data.FindColumn(name) is { IsEmpty: false })
            ? Response()
            : null;

    /// <summary>The same terms on another table, with this table's factor levels and scales.</summary>
    public Design On(SpatialData newData) => new(Formula, Formula.Relocated(newData, original.Data), this, _ => true);

    /// <summary>
    /// The design of a model whose coefficients are given, which has every level whatever responses are known.
    /// </summary>
    public static Design OfGivenModel(Formula formula, SpatialData data) => new(formula, data, null, _ => true);

    /// <summary>The design of a model that fits only some rows, whose factors have only those rows' levels.</summary>
    public static Design Among(Formula formula, SpatialData data, Func<int, bool> mayBeFitted)
    {
        Func<int, bool> isKnown = FittedRows(formula, data);
        return new(formula, data, null, row => isKnown(row) && mayBeFitted(row));
    }

    /// <inheritdoc cref="Extrapolation.Doubts"/>
    public IEnumerable<string> Extrapolations(SpatialData newData) =>
        Extrapolation.Doubts(Formula, original.Data, newData);

    public bool IsComplete(int row)
    {
        foreach (double[] column in withGaps)
        {
            if (double.IsNaN(column[row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>"'alt' is missing on line 7 of deer.csv", for a row that is not complete.</summary>
    public string DescribeGap(int row)
    {
        if (Formula.Covariates.FirstOrDefault(name => Data.Column(name).IsMissing(row)) is { } missing)
        {
            return $"'{missing}' is missing on {Data.Where(row)}";
        }

        Expression factor = Formula
            .Terms.SelectMany(term => term.Parts)
            .First(part => factors.Of(part, evaluator)?.Codes[row] < 0);
        return $"'{factor.Label()}' is '{Factors.Labels(factor, evaluator).Label(row)}' on {Data.Where(row)}, "
            + "a level that no fitted site has";
    }

    /// <param name="purpose">What needs the covariates, to start a sentence: "Simulating".</param>
    public void RequireComplete(string purpose, IEnumerable<int>? rows = null)
    {
        foreach (int row in (rows ?? Enumerable.Range(0, Data.SiteCount)).Where(row => !IsComplete(row)))
        {
            throw Errors.BadData(
                "MissingCovariate",
                $"{purpose} needs each site's covariates, but {DescribeGap(row)}. "
                    + "Fill it in, remove the row, or leave the term out."
            );
        }
    }

    /// <summary>
    /// Xβ plus the offset, from the first coefficients given. Scalar, so that it is the same on any processor.
    /// </summary>
    public double[] LinearPredictor(ReadOnlySpan<double> coefficients)
    {
        double[] sum = Offset is null ? new double[Data.SiteCount] : [.. Offset];
        for (int term = 0; term < columns.Count; term++)
        {
            double[] column = columns[term];
            for (int row = 0; row < sum.Length; row++)
            {
                sum[row] += coefficients[term] * column[row];
            }
        }

        return sum;
    }

    private static Func<int, bool> FittedRows(Formula formula, SpatialData data)
    {
        Column[] needed =
        [
            .. formula.Covariates.Concat(formula.Response?.Columns() ?? []).Select(data.FindColumn).OfType<Column>(),
        ];
        return row => !Array.Exists(needed, column => column.IsMissing(row));
    }

    private double[] Values(Expression part) => Extremes.Squarable(Data, part.Label(), evaluator.Numbers(part));

    // As in R, a factor drops its first level when the rest of the term is already in the model. So does a logical
    // piece, which is a factor of false and true.
    private List<(string Name, double[] Values)> Code(Expression part, Term term, HashSet<string> spanned)
    {
        Factor? factor = factors.Of(part, evaluator);
        if (factor is null && !evaluator.IsLogical(part))
        {
            return [(part.Label(), Values(part))];
        }

        bool dropFirst = !spanned.Add(new Term([.. term.Parts.Where(other => other != part)]).Key);
        if (factor is not null)
        {
            return Indicators(part, factor, dropFirst);
        }

        double[] holds = evaluator.Numbers(part);
        return dropFirst
            ? [(part.Label(), holds)]
            : [($"not({part.Label()})", Array.ConvertAll(holds, value => 1 - value)), (part.Label(), holds)];
    }

    private void AddTerm(Term term, HashSet<string> spanned)
    {
        List<(string Name, double[] Values)>? products = null;
        foreach (Expression part in term.Parts)
        {
            List<(string Name, double[] Values)> own = Code(part, term, spanned);
            if (columns.Count + (own.Count * (products?.Count ?? 1)) > Limits.ModelTerms)
            {
                throw Errors.OverLimit(
                    "FormulaTooLarge",
                    $"With '{term.Text}' the model has more than the limit of {Limits.ModelTerms} coefficients."
                );
            }

            products = products is not { } earlier
                ? own
                : [.. own.SelectMany(b => earlier.Select(a => ($"{a.Name}:{b.Name}", Product(a.Values, b.Values))))];
        }

        spanned.Add(term.Key);
        names.AddRange(products!.Select(product => product.Name));
        columns.AddRange(products!.Select(product => product.Values));
    }

    private static List<(string Name, double[] Values)> Indicators(Expression part, Factor factor, bool dropFirst) =>
        factor.Levels.Length < 2
            ? throw Errors.BadData(
                "CollinearTerms",
                $"'{part.Label()}' has fewer than two levels, so it explains nothing. Remove the term."
            )
            :
            [
                .. factor
                    .Levels.Index()
                    .Skip(dropFirst ? 1 : 0)
                    .Select(level => (part.Label() + level.Item, Array.ConvertAll(factor.Codes, code => code < 0
                                    ? double.NaN
                                : code == level.Index ? 1
                                : 0))),
            ];

    private static double[] Product(double[] left, double[] right)
    {
        double[] product = new double[left.Length];
        Vectors.Multiply(left, right, product);
        return product;
    }
}
