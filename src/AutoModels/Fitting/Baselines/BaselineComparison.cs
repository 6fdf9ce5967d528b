using AutoModels.Data.Tables;

namespace AutoModels.Fitting;

/// <summary>Whether a fit still says what a saved one said.</summary>
public sealed class BaselineComparison
{
    /// <param name="tolerance">
    /// The largest change allowed, as a share of the saved value or, if that is larger, of its standard error.
    /// </param>
    internal BaselineComparison(SpatialFit baseline, SpatialFit current, double tolerance)
    {
        Formula = current.Formula;
        Tolerance = tolerance;
        DataChanged = DataHash.Of(baseline.Inputs) != DataHash.Of(current.Inputs);
        Coefficient[] before = baseline.Rows,
            after = current.Rows;
        IEnumerable<FitDifference> facts = Facts(baseline)
            .Zip(Facts(current))
            .Where(pair => !Equals(pair.First.Value, pair.Second.Value))
            .Select(pair => new FitDifference(pair.First.Name, pair.First.Value, pair.Second.Value, null));
        IEnumerable<FitDifference?> numbers = before
            .Concat(after)
            .Select(row => row.Term)
            .Distinct()
            .SelectMany(term =>
            {
                Coefficient? old = Array.Find(before, row => row.Term == term),
                    now = Array.Find(after, row => row.Term == term);
                return new[]
                {
                    Moved(term, old?.Estimate, now?.Estimate, old?.StandardError),
                    Moved($"{term} (standard error)", old?.StandardError, now?.StandardError),
                };
            });
        FitDifference?[] likelihoods =
        [
            Moved(nameof(current.LogLikelihood), baseline.LogLikelihood, current.LogLikelihood),
            Moved(nameof(current.LogPseudoLikelihood), baseline.LogPseudoLikelihood, current.LogPseudoLikelihood),
        ];
        Differences = [.. facts, .. numbers.Concat(likelihoods).OfType<FitDifference>()];
    }

    public string Formula { get; }

    public bool IsMatch => Differences.Length == 0;

    public double Tolerance { get; }

    /// <summary>Whether the tables differ. That alone does not fail the comparison.</summary>
    public bool DataChanged { get; }

    public FitDifference[] Differences { get; }

    public string ToSummary()
    {
        static string[] Cells(FitDifference row) =>
            [
                row.Quantity,
                Cell(row.Baseline),
                Cell(row.Current),
                row.Change is double change ? $"{Phrase.Number(100 * change, 2)}%" : "",
            ];
        return new Summary(ToString())
            .Add(new TextTable(["Quantity", "Baseline", "Current", "Change"], Differences.Select(Cells)))
            .ToString();
    }

    public override string ToString() =>
        $"{Formula}: "
        + $"{(IsMatch ? "matches the baseline" : $"{Phrase.Quoted(Differences.Select(row => row.Quantity), 4)} moved")} "
        + "(tolerance "
        + $"{Phrase.Exact(Tolerance)}{(DataChanged ? "; the data have changed" : "")})";

    /// <summary>
    /// The saved fit to compare with: the only one, or else the one of the same model, formula, method and
    /// neighbourhood.
    /// </summary>
    internal static SpatialFit Counterpart(IReadOnlyList<SpatialFit> saved, SpatialFit current) =>
        (saved.Count == 1 ? [.. saved] : saved.Where(fit => Identity(fit).SequenceEqual(Identity(current))).ToArray())
            is [var only]
            ? only
            : throw Errors.NotFound(
                "NoMatchingBaseline",
                $"The baseline holds {saved.Count} fits, "
                    + $"and not exactly one of them is '{current}' with this method and neighbourhood. "
                    + "Save each baseline in a file of its own."
            );

    /// <summary>What was asked of a fit, whatever data it was given.</summary>
    internal static (string Name, object? Value)[] Identity(SpatialFit fit) =>
        [
            (nameof(fit.Model), fit.Model),
            (nameof(fit.Formula), string.Concat(fit.Formula.Where(letter => letter != ' '))),
            (nameof(fit.Method), fit.Method),
            (Detail.Neighbourhood, fit.Weights?.Description),
        ];

    private static (string Name, object? Value)[] Facts(SpatialFit fit) =>
        [
            .. Identity(fit),
            (nameof(fit.SiteCount), fit.SiteCount),
            (nameof(fit.Converged), fit.Converged),
            (nameof(fit.IsValid), fit.IsValid),
        ];

    private static string Cell(object? value) =>
        value is double number ? Phrase.Number(number, 7) : value?.ToString() ?? "(none)";

    private FitDifference? Moved(string quantity, double? before, double? after, double? standardError = null)
    {
        double? change = (after - before) / Math.Max(Math.Abs(before ?? 0), standardError ?? 0);
        return before.Equals(after) || (change is double known && Math.Abs(known) <= Tolerance)
            ? null
            : new(quantity, before, after, change);
    }
}
