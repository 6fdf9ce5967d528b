namespace AutoModels.Fitting.Validation;

/// <summary>How well probabilities foretell presences and absences.</summary>
internal static class BinaryScores
{
    public static double Brier(double[] observed, double[] probability) =>
        observed.Select((value, site) => Math.Pow(value - probability[site], 2)).Average();

    /// <summary>The mean of −log P(what was observed).</summary>
    public static double LogLoss(double[] observed, double[] probability) =>
        observed.Select((value, site) => -Math.Log(value == 1 ? probability[site] : 1 - probability[site])).Average();

    /// <summary>
    /// The chance that an occupied site outranks an empty one, with ties as a half. Null unless there are both.
    /// </summary>
    public static double? Auc(double[] observed, double[] probability)
    {
        double[] sorted = [.. probability],
            present = [.. observed];
        Array.Sort(sorted, present);
        double presences = 0,
            absences = 0,
            wins = 0;
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            double tiedPresences = present[start];
            for (end = start + 1; end < sorted.Length && sorted[end] == sorted[start]; end++)
            {
                tiedPresences += present[end];
            }

            double tiedAbsences = end - start - tiedPresences;
            wins += tiedPresences * (absences + (tiedAbsences / 2));
            presences += tiedPresences;
            absences += tiedAbsences;
        }

        return presences > 0 && absences > 0 ? wins / (presences * absences) : null;
    }
}
