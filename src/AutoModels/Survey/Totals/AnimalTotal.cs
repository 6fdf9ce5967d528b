using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Survey.Totals;

/// <summary>The number of animals, and their mean number at an occupied site.</summary>
internal sealed record AnimalTotal(Coefficient MeanCount, Coefficient Abundance)
{
    /// <summary>
    /// With one mean for every site: K c̄, with variance K² var(c̄) + c̄² var(K). The m sites that were counted are
    /// known, which takes the share m/K off var(c̄).
    /// </summary>
    public static AnimalTotal OfMean(Coefficient occupied, double[] counts)
    {
        double sites = occupied.Estimate;
        double mean = Sample.Mean(counts);
        double seen = counts.Sum();
        double meanError = Math.Sqrt(
            Sample.Variance(counts) / counts.Length * Math.Max(0, 1 - (counts.Length / sites))
        );
        double error = double.Hypot(sites * meanError, mean * (occupied.StandardError ?? 0));
        double t = Tails.T95(counts.Length - 1);

        // Counts are skewed and what was seen is certain, so the limits are lognormal in the unseen part.
        double Factor(double spread, double size) =>
            size > 0 ? Math.Exp(t * Math.Sqrt(double.LogP1(Math.Pow(spread / size, 2)))) : 1;
        double unseen = Math.Max(0, sites - counts.Length) * mean;
        return new(
            Row(nameof(MeanCount), 0, mean, meanError, Factor(meanError, mean)),
            Row(nameof(Abundance), seen, unseen, error, Factor(error, unseen))
        );
    }

    /// <summary>With the errors that the same method made in rehearsals, on the log scale.</summary>
    /// <param name="seen">The animals that were counted, which the total cannot be below.</param>
    public static AnimalTotal OfTrials(double total, double sites, double seen, TotalTrial[] trials)
    {
        Coefficient Rehearsed(string name, double estimate, double least, Func<TotalTrial, double> ratio)
        {
            double logError = Math.Sqrt(trials.Average(trial => Math.Pow(Math.Log(ratio(trial)), 2)));
            Coefficient row = Row(
                name,
                0,
                estimate,
                estimate * logError,
                Math.Exp(Tails.T95(trials.Length) * logError)
            );
            return row with { Lower = Math.Max(Math.Min(least, estimate), row.Lower!.Value) };
        }

        static double Ratio(TotalTrial trial) => trial.Animals / trial.TrueAnimals;
        return new(
            Rehearsed(nameof(MeanCount), total / sites, 1, trial => Ratio(trial) * trial.TrueSites / trial.Sites),
            Rehearsed(nameof(Abundance), total, seen, Ratio)
        );
    }

    private static Coefficient Row(string name, double certain, double doubtful, double error, double factor) =>
        new(name, certain + doubtful)
        {
            StandardError = error,
            Lower = certain + (doubtful / factor),
            Upper = certain + (doubtful * factor),
        };
}
