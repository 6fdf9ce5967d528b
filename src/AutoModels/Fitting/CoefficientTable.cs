using System.Collections;

namespace AutoModels.Fitting;

/// <summary>Estimates that can be enumerated, or indexed by position or name.</summary>
public sealed class CoefficientTable : IReadOnlyList<Coefficient>
{
    private readonly IReadOnlyList<Coefficient> rows;

    internal CoefficientTable(IReadOnlyList<Coefficient> rows) => this.rows = rows;

    public int Count => rows.Count;

    public Coefficient this[int index] => rows[index];

    /// <summary>The row of that name, whatever its case, spaces and backticks, or null.</summary>
    public Coefficient? this[string term] =>
        IndexOfTerm([.. rows.Select(row => row.Term)], term) is >= 0 and int index ? rows[index] : null;

    public IEnumerator<Coefficient> GetEnumerator() => rows.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(", ", rows);

    internal double[] Estimates() => [.. rows.Select(row => row.Estimate)];

    /// <summary>Where a name that the user typed stands among a model's terms, or -1.</summary>
    internal static int IndexOfTerm(IReadOnlyList<string> terms, string typed)
    {
        static string Bare(string name) => string.Concat(name.Where(letter => letter is not (' ' or '`')));
        List<string> names = [.. terms];
        int exact = names.IndexOf(typed);
        return exact >= 0
            ? exact
            : names.FindIndex(name => string.Equals(Bare(name), Bare(typed), StringComparison.OrdinalIgnoreCase));
    }
}
