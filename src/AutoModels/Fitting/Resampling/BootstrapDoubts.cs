namespace AutoModels.Fitting.Resampling;

/// <summary>The warnings that any bootstrap may give.</summary>
internal static class BootstrapDoubts
{
    public const string Approximate =
        "The bootstrap is approximate, because its data were drawn by Gibbs sweeps. "
        + "Check that a larger -Sweeps gives the same.";

    private const int EnoughReplicates = 200;

    /// <param name="values">Each coefficient's estimates in the refits.</param>
    /// <param name="kept">The terms whose limits do not come from the refits.</param>
    public static IEnumerable<string> Of(
        Coefficient[] coefficients,
        double[][] values,
        string[] kept,
        int refits,
        int failed
    )
    {
        if (failed > 0)
        {
            yield return $"{Phrase.Whole(failed)} of {Phrase.Count(refits + failed, "bootstrap replicate")} "
                + "could not be refitted. "
                + "They have empty rows in Replicates and are not in the errors, which may therefore be too small.";
        }

        if (refits < EnoughReplicates)
        {
            yield return $"95% limits from {Phrase.Count(refits, "replicate")} are rough. "
                + $"Use -Count {EnoughReplicates} or more.";
        }

        string[] lopsided =
        [
            .. coefficients.Where((_, term) => ReplicateShape.IsFarFromNormal(values[term])).Select(row => row.Term),
        ];
        if (lopsided.Length > 0)
        {
            yield return $"The bootstrap estimates of {Phrase.Quoted(lopsided)} are far from normal. "
                + "Quote the limits, not the standard error, and look at Replicates.";
        }

        string[] shifted =
        [
            .. coefficients
                .Where((row, term) => !kept.Contains(row.Term) && ReplicateShape.IsShifted(values[term], row.Estimate))
                .Select(row => row.Term),
        ];
        if (shifted.Length > 0)
        {
            yield return $"The bootstrap estimates of {Phrase.Quoted(shifted)} centre more than half a "
                + "standard error from the value that they were drawn "
                + "with. The estimate is biased here, and its limits may not cover the truth.";
        }
    }
}
