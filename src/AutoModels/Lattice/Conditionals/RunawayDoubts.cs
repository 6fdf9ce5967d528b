using AutoModels.Fitting;

namespace AutoModels.Lattice.Conditionals;

/// <summary>What a pseudo-likelihood fit says when its own maps are far from the data.</summary>
internal static class RunawayDoubts
{
    private const string Opening = "Maps drawn from the fitted model";

    /// <summary>The warning for the draws from which standard errors were made.</summary>
    public static string OfErrors(double simulatedMean, double observedMean) =>
        $"{Opening} have a mean response of {Phrase.Number(simulatedMean, 2)}, "
        + $"where the data have {Phrase.Number(observedMean, 2)}. The model describes the data poorly, "
        + "and its simulated standard errors are doubtful. Try a smaller neighbourhood.";

    /// <summary>Whether a warning is the one of <see cref="OfErrors"/>.</summary>
    public static bool IsOfErrors(string warning) => warning.StartsWith(Opening, StringComparison.Ordinal);

    /// <summary>A fit of presences, with a fuller warning in place of that one, and a mark on its validity.</summary>
    /// <param name="isWhole">Whether the totals are of the whole map, and not of some patches.</param>
    public static FitResult Marked(FitResult result, double drawnTotal, double observedTotal, bool isWhole)
    {
        string where = isWhole ? "" : " in the patches that were tried";
        string warning =
            $"This fit runs away: maps drawn from it have about {Phrase.Whole((long)Math.Round(drawnTotal))} "
            + $"occupied sites{where}, where the data have {Phrase.Whole((long)Math.Round(observedTotal))}. "
            + "It suits each site given its neighbours, but not the map as a whole, so do not trust its errors, or "
            + "what is simulated or predicted at new sites. "
            + "Use -Method MaximumLikelihood, whose maps match the data, or a smaller neighbourhood.";
        return result with
        {
            Warnings = [.. result.Warnings.Where(other => !IsOfErrors(other)), warning],
            Details = [.. result.Details.Select(Noted)],
        };
    }

    private static Detail Noted(Detail detail) =>
        detail.Label == Detail.Validity
            ? detail with
            {
                Text = detail.Text + "; but its own maps RUN AWAY from the data",
            }
            : detail;
}
