using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// The one summary of posterior draws: a row for each quantity, and warnings when the chains are poor.
/// </summary>
internal sealed class PosteriorSummary
{
    public PosteriorSummary(DrawTable draws)
    {
        Rows = [.. Enumerable.Range(0, draws.Names.Length).Select(quantity => Summarise(draws, quantity))];
        List<string> warnings = [.. DisagreementWarning(Rows)];
        Converged = warnings.Count == 0;
        if (Rows.Where(row => row.EffectiveSampleSize < ChainDiagnostics.EnoughDraws).ToArray() is [_, ..] thin)
        {
            warnings.Add(
                $"The effective sample size is under {ChainDiagnostics.EnoughDraws} for "
                    + $"{Phrase.Quoted(thin.Select(row => row.Term))} (as low as "
                    + $"{Phrase.Whole((long)thin.Min(row => row.EffectiveSampleSize)!)}), so the limits are rough. "
                    + "Raise -Iterations."
            );
        }

        if (Array.TrueForAll(Rows, row => row.RHat is null))
        {
            Converged = false;
            warnings.Add(
                "The chains never moved, or are too short to judge. Raise -Iterations, "
                    + "and check that the priors allow the data."
            );
        }

        Warnings = warnings;
    }

    /// <summary>
    /// The posterior mean, SD and 95% limits, with their diagnostics, in the order of the draws' names.
    /// </summary>
    public Coefficient[] Rows { get; }

    public IReadOnlyList<string> Warnings { get; }

    public bool Converged { get; }

    public static Coefficient Summarise(DrawTable draws, int quantity) =>
        ChainDiagnostics.Attach(Coefficient.OfDraws(draws.Names[quantity], draws.Known(quantity)), draws, quantity);

    /// <summary>One warning if any R-hat is too high, or else none.</summary>
    public static IEnumerable<string> DisagreementWarning(IEnumerable<Coefficient> rows) =>
        rows.Where(row => row.RHat > ChainDiagnostics.WorstRHat).ToArray() is [_, ..] unsettled
            ?
            [
                $"The chains disagree about {Phrase.Quoted(unsettled.Select(row => row.Term))}: R-hat reaches "
                    + $"{Phrase.Number(unsettled.Max(row => row.RHat)!.Value, 3)}, "
                    + $"and should be under {Phrase.Exact(ChainDiagnostics.WorstRHat)}. "
                    + "Raise -Iterations and -BurnIn.",
            ]
            : [];

    /// <summary>
    /// Fills in a result from draws whose quantities are laid out as its rows are.
    /// </summary>
    public static FitResult Report(FitResult result, DrawTable draws, int coefficientCount, ChainSettings settings)
    {
        var summary = new PosteriorSummary(draws);
        return result.WithRows(summary.Rows, coefficientCount) with
        {
            Covariance = SquareMatrix.Covariance([
                .. Enumerable.Range(0, draws.Count).Select(draw => draws.Row(draw)[..coefficientCount]),
            ]),
            StandardErrorMethod = $"posterior SD, with 95% credible limits, from {settings.Describe(draws)}",
            Converged = summary.Converged,
            Warnings = [.. result.Warnings, .. summary.Warnings],
            Seed = settings.Seed,
            Draws = draws,
        };
    }
}
