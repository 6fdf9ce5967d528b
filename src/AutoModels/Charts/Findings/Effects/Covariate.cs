using AutoModels.Data.Tables;
using AutoModels.Formulas;

namespace AutoModels.Charts.Findings.Effects;

/// <summary>A column that a formula reads, with the values that it has at the sites.</summary>
internal sealed class Covariate
{
    private Covariate(Design design, ColumnReference reference, int[] rows)
    {
        Reference = reference;
        Values = design.Data.Column(reference.Name).Take(rows);
        Terms = [.. design.Formula.Terms.Where(term => term.Parts.Any(Reads))];
        Spread = new(Values.Numbers);
        bool isFactor = Terms
            .SelectMany(term => term.Parts)
            .Any(part => part is Call { Function: "factor" } && Reads(part));
        if (Values.Kind != ColumnKind.Number || isFactor || Presences.AreAll(Values.Numbers))
        {
            int[] firsts = [.. Enumerable.Range(0, rows.Length).DistinctBy(Values.Label)];
            int RowOf(string level) => Array.Find(firsts, row => Values.Label(row) == level);
            Levels = Values.Take(Array.ConvertAll(Values.SortedLabels(firsts), RowOf));
        }
    }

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
    public static Covariate[] Of(Design design, int[] rows) =>
        [
            .. design
                .Formula.Terms.SelectMany(term => term.Parts)
                .SelectMany(References)
                .DistinctBy(reference => reference.Name, StringComparer.OrdinalIgnoreCase)
                .Select(reference => new Covariate(design, reference, rows)),
        ];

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

    private static IEnumerable<ColumnReference> References(Expression expression) =>
        expression switch
        {
            ColumnReference column => [column],
            Call call => References(call.Argument),
            Operation operation => References(operation.Left).Concat(References(operation.Right)),
            _ => [],
        };

    private bool IsNamed(string name) => string.Equals(name, Reference.Name, StringComparison.OrdinalIgnoreCase);

    private bool Reads(Expression part) => part.Columns().Any(IsNamed);
}
