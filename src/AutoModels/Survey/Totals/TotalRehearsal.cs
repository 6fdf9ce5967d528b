using AutoModels.Fitting;
using AutoModels.Fitting.Resampling;
using AutoModels.Numerics;

namespace AutoModels.Survey.Totals;

/// <summary>The number of occupied sites, with how its error was found.</summary>
internal sealed record OccupiedTotal(Coefficient Row, string Method, long? Seed, IReadOnlyList<string> Warnings);

/// <summary>
/// The error of an estimated number of occupied sites, from surveys rehearsed on maps whose totals are known.
/// </summary>
/// <param name="sources">Makes sources of maps that hold the given responses.</param>
/// <param name="estimate">The total from a survey and a seed, or null if the method fails on it.</param>
internal sealed class TotalRehearsal(
    PartialSurvey survey,
    Func<double[], Func<MapSource>> sources,
    Func<PartialSurvey, long, Work, double?> estimate
)
{
    private const int FewestReplicates = 50;

    /// <param name="uneven">Whether the survey is too uneven to be a simple random sample.</param>
    public OccupiedTotal Run(double total, bool uneven, int count, long seed, Work work)
    {
        // A new random sample would flatter a survey that is not one. Such a survey keeps its sites, and the whole map
        // is drawn afresh.
        int[] unknowable = Array.FindAll(survey.Order, site => !survey.Design.IsComplete(site)),
            open = [.. survey.Order.Except(unknowable)];
        double[] held = uneven ? survey.Observing(survey.Response, open).Response : survey.Response;
        double[]?[] trials = Bootstrap.Replicates(
            new(seed, count),
            sources(held),
            (number, draw) =>
            {
                var random = new RandomSource(seed, number, 1);
                double[] map = draw(random);
                int[] shuffled = [.. open];
                random.Permute(shuffled.AsSpan());
                PartialSurvey again = survey.Observing(
                    map,
                    uneven ? survey.Unsurveyed : shuffled.AsSpan(0, survey.Unsurveyed.Length)
                );
                return estimate(again, (long)random.NextBits(), work.Inner()) is double found
                    ? [found, map.Sum()]
                    : null;
            },
            work
        );

        (double Estimate, double Truth)[] good = [.. trials.OfType<double[]>().Select(trial => (trial[0], trial[1]))];
        if (good.Length < 2)
        {
            throw Errors.NoResult(
                "BootstrapFailed",
                $"Only {good.Length} of {Phrase.Count(count, "rehearsed survey")} could be fitted. "
                    + "The data say too little for this model: use fewer terms."
            );
        }

        // Root mean square errors, so that a method's bias widens its interval.
        double reach =
            Tails.T95(good.Length)
            * Math.Sqrt(good.Average(trial => Math.Pow(survey.Angle(trial.Estimate) - survey.Angle(trial.Truth), 2)));
        var row = new Coefficient(ParameterName.OccupiedSites, total)
        {
            StandardError = Math.Sqrt(good.Average(trial => Math.Pow(trial.Estimate - trial.Truth, 2))),
            Lower = survey.Total(survey.Angle(total) - reach),
            Upper = survey.Total(survey.Angle(total) + reach),
        };
        string how = uneven
            ? "the same sites, on maps drawn from the model"
            : "new random samples, on maps that keep the observed sites";
        return new(
            row,
            $"bootstrap of {Phrase.Count(good.Length, "survey")}: {how}",
            seed,
            [.. Doubts(count, good.Length, uneven)]
        );
    }

    private static IEnumerable<string> Doubts(int count, int good, bool uneven)
    {
        if (uneven)
        {
            yield return "The surveyed sites are not spread like a random sample, "
                + "so the total and its error rest on the model being right for the parts that were missed.";
        }

        if (good < count)
        {
            yield return $"{Phrase.Whole(count - good)} of {Phrase.Count(count, "rehearsed survey")} "
                + "could not be fitted. They are not in the error, "
                + "which may therefore be too small.";
        }

        if (good < FewestReplicates)
        {
            yield return $"An error from {Phrase.Count(good, "rehearsed survey")} is rough. "
                + $"Use -Count {FewestReplicates} or more.";
        }
    }
}
