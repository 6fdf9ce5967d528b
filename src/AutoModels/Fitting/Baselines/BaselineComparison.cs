using AutoModels.Fitting.Baselines;

namespace AutoModels.Fitting;

/// <summary>Whether a fit still says what a saved one said.</summary>
public sealed class BaselineComparison
{
    /// <param name="tolerance">
    /// The largest change allowed, as a share of the saved value or, if that is larger, of its standard error.
    /// </param>
    internal BaselineComparison(FitRecord baseline, FitRecord current, double tolerance)
    {
        Label = current.Label;
        Formula = current.Formula;
        Tolerance = tolerance;
        DataChanged = baseline.DataHash != current.DataHash;
        Differences = [.. ChangedFacts(baseline, current), .. MovedNumbers(baseline, current).OfType<FitDifference>()];
    }

    public string? Label { get; }

    public string Formula { get; }

    public bool IsMatch => Differences.Length == 0;

    public double Tolerance { get; }

    /// <summary>Whether the tables differ. That alone does not fail the comparison.</summary>
    public bool DataChanged { get; }

    public FitDifference[] Differences { get; }

    public string ToSummary() =>
        new Summary(ToString())
            .Add(new TextTable(["Quantity", "Baseline", "Current", "Change"], Differences.Select(Cells)))
            .ToString();

    public override string ToString()
    {
        string outcome = IsMatch
            ? "matches the baseline"
            : $"{Phrase.Quoted(Differences.Select(row => row.Quantity), 4)} moved";
        string aboutData = DataChanged ? "; the data have changed" : "";
        return Labels.Prefixed(Label, $"{Formula}: {outcome} (tolerance {Phrase.Exact(Tolerance)}{aboutData})");
    }

    private static IEnumerable<FitDifference> ChangedFacts(FitRecord baseline, FitRecord current) =>
        Facts(baseline)
            .Zip(Facts(current))
            .Where(pair => !Equals(pair.First.Value, pair.Second.Value))
            .Select(pair => new FitDifference(pair.First.Name, pair.First.Value, pair.Second.Value, null));

    private static (string Name, object? Value)[] Facts(FitRecord fit) =>
        [
            .. fit.Question(),
            (nameof(fit.SiteCount), fit.SiteCount),
            (nameof(fit.Converged), fit.Converged),
            (nameof(fit.IsValid), fit.IsValid),
        ];

    private static string[] Cells(FitDifference row) =>
        [
            row.Quantity,
            Cell(row.Baseline),
            Cell(row.Current),
            row.Change is double change ? $"{Phrase.Number(100 * change, 2)}%" : "",
        ];

    private static string Cell(object? value) =>
        value is double number ? Phrase.Number(number, 7) : value?.ToString() ?? "(none)";

    private IEnumerable<FitDifference?> MovedNumbers(FitRecord baseline, FitRecord current)
    {
        // A later release may report more figures for the same question, and that is no change.
        bool isSameQuestion = baseline.Question().SequenceEqual(current.Question());
        foreach (string term in baseline.Estimates.Keys.Union(isSameQuestion ? [] : current.Estimates.Keys))
        {
            RecordedEstimate? before = baseline.Estimates.GetValueOrDefault(term);
            RecordedEstimate? after = current.Estimates.GetValueOrDefault(term);
            yield return Moved(term, before?.Estimate, after?.Estimate, before?.StandardError);
            yield return Moved($"{term} (standard error)", before?.StandardError, after?.StandardError);
        }

        yield return Moved(nameof(current.LogLikelihood), baseline.LogLikelihood, current.LogLikelihood);
        yield return Moved(
            nameof(current.LogPseudoLikelihood),
            baseline.LogPseudoLikelihood,
            current.LogPseudoLikelihood
        );
    }

    private FitDifference? Moved(string quantity, double? before, double? after, double? standardError = null)
    {
        double? change = (after - before) / Math.Max(Math.Abs(before ?? 0), standardError ?? 0);
        return before.Equals(after) || (change is double known && Math.Abs(known) <= Tolerance)
            ? null
            : new(quantity, before, after, change);
    }
}
