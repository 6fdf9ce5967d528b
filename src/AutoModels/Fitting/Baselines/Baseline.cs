namespace AutoModels.Fitting.Baselines;

/// <summary>The recorded fits of a file, and how new fits are paired with them.</summary>
/// <param name="Name">The file, for messages.</param>
internal sealed record Baseline(string Name, IReadOnlyList<FitRecord> Fits)
{
    /// <summary>Records in an order that does not depend on the run, so that two versions of a file line up.</summary>
    public static FitRecord[] Record(IEnumerable<SpatialFit> fits)
    {
        FitRecord[] records = [.. fits.Select(FitRecord.Of).OrderBy(record => record.Key(), StringComparer.Ordinal)];
        return records.GroupBy(record => record.Key()).FirstOrDefault(alike => alike.Count() > 1) is not { } twins
            ? records
            : throw Errors.BadArgument(
                "IndistinctFits",
                $"{Phrase.Count(twins.Count(), "fit")} are all '{twins.First()}', with one method and neighbourhood, "
                    + "so a baseline cannot tell them apart. Give each its own label when it is fitted."
            );
    }

    /// <summary>The fit to compare with: the only one, or else the one that has the same label and question.</summary>
    public FitRecord Counterpart(FitRecord current)
    {
        FitRecord[] candidates = [.. Fits.Count == 1 ? Fits : Fits.Where(saved => Answers(saved, current))];
        return candidates is [var only]
            ? only
            : throw Errors.NotFound(
                "NoMatchingBaseline",
                $"The baseline holds {Fits.Count} fits, "
                    + $"and not exactly one of them is '{current}' with this method and neighbourhood. "
                    + "Label the fits, or save each baseline in a file of its own."
            );
    }

    /// <summary>An error that lists every difference, unless the run has just the fits that were recorded.</summary>
    public void Require(IReadOnlyList<FitRecord> run, double tolerance)
    {
        List<FitRecord> unmatched = [.. Fits];
        HashSet<string> runKeys = [.. run.Select(record => record.Key())];
        List<string> findings = [];
        foreach (FitRecord current in run)
        {
            // A fit whose question has changed is shown against the one of its label that is left over.
            FitRecord? saved = unmatched.Find(record => record.Key() == current.Key())
                ?? unmatched.Find(record => record.Label == current.Label && !runKeys.Contains(record.Key()));
            if (saved is null)
            {
                findings.Add($"Missing from the baseline: {current}");
                continue;
            }

            unmatched.Remove(saved);
            if (new BaselineComparison(saved, current, tolerance) is { IsMatch: false } comparison)
            {
                findings.Add(comparison.ToSummary());
            }
        }

        findings.AddRange(unmatched.Select(saved => $"Missing from this run: {saved}"));
        if (findings.Count > 0)
        {
            throw Errors.NoResult(
                "BaselineMismatch",
                $"This run differs from the baseline {Name}.\n\n{string.Join("\n\n", findings)}\n\n"
                    + "If the change is meant, run Assert-SpatialFit again with -UpdateBaseline."
            );
        }
    }

    // A fit that was saved with no label stands for that fit under any label.
    private static bool Answers(FitRecord saved, FitRecord current) =>
        (saved with { Label = saved.Label ?? current.Label }).Key() == current.Key();
}
