using AutoModels.Data.Columns;
using AutoModels.Formulas;

namespace AutoModels.Charts.Findings.Effects;

/// <summary>
/// A column that a formula reads, with the values that it has at the sites. A term that is worked out from several
/// columns, as a share is, or that is true or false, counts as a column of its own.
/// </summary>
internal sealed class Covariate
{
    private Covariate(ColumnReference reference, Column values, Term[] terms)
    {
        Reference = reference;
        Values = values;
        Terms = terms;
        Spread = new(values.Numbers);
        bool isFactor = terms
            .SelectMany(term => term.Parts)
            .Any(part => part is Call { Function: "factor", Argument: ColumnReference column } && IsNamed(column.Name));
        if (values.Kind != ColumnKind.Number || isFactor || Presences.AreAll(values.Numbers))
        {
            int[] firsts = [.. Enumerable.Range(0, values.Length).DistinctBy(values.Label)];
            int RowOf(string level) => Array.Find(firsts, row => values.Label(row) == level);
            Levels = values.Take(Array.ConvertAll(values.SortedLabels(firsts), RowOf));
        }
    }

    /// <summary>For a term that counts as a column: its place in the design.</summary>
    public int? Position { get; private init; }

    public ColumnReference Reference { get; }

    public string Name => Words.Variable(Reference);

    /// <summary>Its values in the rows that have every covariate.</summary>
    public Column Values { get; }

    public Spread Spread { get; }

    public Term[] Terms { get; }

    /// <summary>One row for each category, in the formula's order, or null if the column is a quantity.</summary>
    public Column? Levels { get; }

    public bool Varies => Levels?.Length > 1 || !Spread.IsConstant;

    /// <summary>The other columns that share a term with it.</summary>
    public IEnumerable<string> Partners =>
        Terms
            .SelectMany(term => term.Parts)
            .SelectMany(part => part.Columns())
            .Where(name => !IsNamed(name))
            .Distinct();

    /// <summary>Whether its one term is the column itself, or scaled, so that all steps are alike.</summary>
    public bool IsLinear =>
        Terms is [{ Parts: [ColumnReference or Call { Function: "scale" or "I", Argument: ColumnReference }] }];

    /// <summary>The covariates of the formula's terms, in the order typed.</summary>
    public static Covariate[] Of(Design design, int[] rows)
    {
        IEnumerable<Covariate> In(Term term) =>
            AsColumn(design, term, rows) is { } whole
                ? [whole]
                : term.Parts.SelectMany(References).Select(reference => OfColumn(design, reference, rows));
        return
        [
            .. design
                .Formula.Terms.SelectMany(In)
                .DistinctBy(one => one.Reference.Name, StringComparer.OrdinalIgnoreCase),
        ];
    }

    public string LevelName(int level) =>
        (Levels!.Kind == ColumnKind.Boolean || Reference is LagReference { Function: LagReference.Previous })
        && Presences.AreAll(Levels.Numbers)
            ? (Levels.Numbers[level] == 1 ? "yes" : "no")
            : Levels.Label(level)!;

    /// <summary>One row with its median, or its commonest category.</summary>
    public Column Usual()
    {
        if (Levels is null)
        {
            return Holding(Spread.Quantile(0.5));
        }

        IEnumerable<int> rows = Enumerable.Range(0, Values.Length);
        return Values.Take([rows.GroupBy(Values.Label).MaxBy(level => level.Count())!.First()]);
    }

    public Column Holding(params double[] values) => Column.OfNumbers(Values.Name, values);

    private static Term[] TermsWith(Design design, string column) =>
        [
            .. design.Formula.Terms.Where(term =>
                term.Parts.SelectMany(part => part.Columns()).Contains(column, StringComparer.OrdinalIgnoreCase)
            ),
        ];

    private static Covariate OfColumn(Design design, ColumnReference reference, int[] rows) =>
        new(reference, design.Data.Column(reference.Name).Take(rows), TermsWith(design, reference.Name));

    private static Covariate? AsColumn(Design design, Term term, int[] rows)
    {
        if (term.Parts is not [var part and not ColumnReference])
        {
            return null;
        }

        string[] columns = [.. part.Columns().Distinct()];
        int position = design.Names.ToList().IndexOf(part.Label());
        if (position < 0 || columns.Any(column => TermsWith(design, column).Length > 1))
        {
            return null;
        }

        Column values = Column.OfNumbers(part.Label(), design.Columns[position]).Take(rows);
        bool isLogical = Presences.AreAll(values.Numbers);
        var reference = new ColumnReference(part.Text, part.Label());
        return columns.Length > 1 || isLogical
            ? new(reference, isLogical ? values with { Kind = ColumnKind.Boolean } : values, [new([reference])])
            {
                Position = position,
            }
            : null;
    }

    private static IEnumerable<ColumnReference> References(Expression expression) =>
        expression switch
        {
            ColumnReference column => [column],
            Call call => References(call.Argument),
            Operation operation => References(operation.Left).Concat(References(operation.Right)),
            _ => [],
        };

    private bool IsNamed(string name) => string.Equals(name, Reference.Name, StringComparison.OrdinalIgnoreCase);
}
