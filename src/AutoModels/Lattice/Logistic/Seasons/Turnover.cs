using AutoModels.Fitting;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>Persistence and colonisation in plain words.</summary>
internal static class Turnover
{
    /// <summary>
    /// The fitted probabilities, averaged over the rows with one kind of past, beside what happened there.
    /// </summary>
    public static Detail[] Rates(AutoLogisticFit fit)
    {
        AutoLogisticModel model = fit.ToModel();
        int[] earlier = model.Panel!.Earlier;
        double[] response = fit.Design.Response();
        double[] scored = fit.Observations();
        double[] fitted = model.ConditionalMeans(response, fit.Coefficients.Estimates());
        double[] near = fit.Neighbourhood.Matrix.Reweighted((_, _, _) => 1).Multiply(response);
        int[] rows = [.. Enumerable.Range(0, scored.Length).Where(row => !double.IsNaN(scored[row] + fitted[row]))];
        int[] occupied = Array.FindAll(rows, row => response[earlier[row]] == 1);
        int[] empty = Array.FindAll(rows, row => response[earlier[row]] == 0);
        int[] exposed = Array.FindAll(empty, row => near[earlier[row]] > 0);
        int[] remote = Array.FindAll(empty, row => near[earlier[row]] == 0);

        string Chance(int[] group) => Phrase.Number(100 * group.Average(row => fitted[row]), 3) + "%";
        string Seen(int[] group) =>
            $"In the data that happened {Phrase.Whole(group.Count(row => response[row] == 1))} times "
            + $"out of {Phrase.Whole(group.Length)}.";
        string? persistence =
            occupied.Length == 0
                ? null
                : $"An occupied site stays occupied in the next season with an average chance of {Chance(occupied)}. "
                    + Seen(occupied);
        string spread =
            exposed.Length == 0 || remote.Length == 0
                ? ""
                : $" The chance is {Chance(exposed)} where a neighbour was occupied, "
                    + $"and {Chance(remote)} where none was.";
        string? colonisation =
            empty.Length == 0
                ? null
                : $"An empty site is colonised by the next season with an average chance of {Chance(empty)}. "
                    + Seen(empty)
                    + spread;
        return [.. Detail.Optional("Persistence", persistence), .. Detail.Optional("Colonisation", colonisation)];
    }

    /// <summary>The odds ratios of the usual two lags, where they are in no other term.</summary>
    public static IEnumerable<string> Effects(AutoLogisticFit fit)
    {
        string own = $"previous({fit.Design.Formula.RequireResponse().Label()})";
        if (OddsRatio(fit, own) is { } persistence)
        {
            yield return $"Having been occupied the season before multiplies a site's odds by {persistence}.";
        }

        if (OddsRatio(fit, $"neighbours({own})") is { } spread)
        {
            bool unweighted = !fit.Neighbourhood.Matrix.Weights.AsSpan().ContainsAnyExcept(1.0);
            yield return $"Each {(unweighted ? "neighbour" : "unit of neighbours' weight")} that was occupied the "
                + $"season before multiplies the odds by {spread}, with the neighbours' present state held fixed.";
        }
    }

    private static string? OddsRatio(AutoLogisticFit fit, string lag)
    {
        bool Reads(Formulas.Term term) =>
            term.Parts.SelectMany(part => part.Columns()).Contains(lag, StringComparer.OrdinalIgnoreCase);
        if (fit.Design.Formula.Terms.Count(Reads) != 1 || fit.Coefficients[lag] is not Coefficient row)
        {
            return null;
        }

        static string Odds(double value) => Phrase.Number(Math.Exp(value), 3);
        return row is { Lower: double lower, Upper: double upper }
            ? $"{Odds(row.Estimate)} (95% limits {Odds(lower)} to {Odds(upper)})"
            : Odds(row.Estimate);
    }
}
