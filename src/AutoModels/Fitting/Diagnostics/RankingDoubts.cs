namespace AutoModels.Fitting.Diagnostics;

/// <summary>Warnings that a ranking may rest on something other than how well its models fit.</summary>
internal static class RankingDoubts
{
    // A difference in the criterion that users take for evidence, and one that is too small to speak of at all.
    private const double Telling = 2;
    private const double Trifling = 0.5;

    /// <param name="order">The fits, best first.</param>
    public static IEnumerable<string> Of(SpatialFit[] order)
    {
        if (order.Any(fit => fit.IsContinuous != order[0].IsContinuous))
        {
            yield return "Some of these fits score the response by a normal density and others by probabilities. "
                + "Those are on one scale only for counts that are mostly large, and never for presence data.";
        }

        IEnumerable<string?> unlike = order.SelectMany(
            (better, place) => order.Skip(place + 1).Select(worse => OfApproximations(better, worse))
        );
        if (unlike.FirstOrDefault(doubt => doubt is not null) is { } first)
        {
            yield return first;
        }
    }

    private static string? OfApproximations(SpatialFit better, SpatialFit worse)
    {
        Criterion ahead = FitRanking.CriterionOf(better);
        Criterion behind = FitRanking.CriterionOf(worse);
        static double? Error(Criterion score) => score.Approximation is null ? 0 : score.Approximation.Error;
        static bool IsUnsure(Criterion score) => score.Approximation is { Error: null } or { IsRough: true };
        double? favour = Error(behind) - Error(ahead);
        bool isTelling =
            favour is double known
            && (Math.Abs(known) > Telling || known > Math.Max(Trifling, behind.Value - ahead.Value));
        bool isUnlike =
            ahead.Approximation?.Name != behind.Approximation?.Name && (IsUnsure(ahead) || IsUnsure(behind));
        if (!isTelling && !isUnlike)
        {
            return null;
        }

        static string How(Criterion score) => score.Approximation is { } used ? $"by {used.Name}" : "exact";
        string size = isTelling
            ? $"The approximation's error favours the {(favour > 0 ? "first" : "second")} "
                + $"by roughly {Phrase.Number(Math.Abs(favour!.Value), 2)}."
            : "Part of their difference is the approximation's error, which may be enough to change their order.";
        return $"The {ahead.Name} of {FitRanking.Name(better)} is {How(ahead)}, "
            + $"and that of {FitRanking.Name(worse)} is {How(behind)}. {size} "
            + (ahead.Approximation ?? behind.Approximation)!.Remedy;
    }
}
