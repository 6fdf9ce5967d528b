using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Responses;
using AutoModels.Numerics;

namespace AutoModels.Survey.Totals;

/// <summary>What a method makes of a survey: the number of occupied sites, and each unsurveyed site's chance.</summary>
internal sealed record MapEstimate(double Total, double[] Probabilities);

/// <summary>
/// What one rehearsal estimated, and what its landscape held. Without a count model there are no animals.
/// </summary>
internal sealed record TotalTrial(double Sites, double TrueSites, double Animals, double TrueAnimals);

/// <summary>Surveys that are rehearsed on landscapes whose totals are known, which show a method's error.</summary>
/// <param name="counts">Null if only occupied sites are wanted.</param>
internal sealed class TotalRehearsal(DrawRequest request, CountRehearsal? counts, Work work)
{
    /// <summary>Draws the map and the survey, and applies the method again.</summary>
    /// <param name="sources">Makes sources of maps that hold the given responses.</param>
    /// <param name="method">Takes a survey and a seed, and returns null if it fails.</param>
    public TotalTrial[] Refitting(
        PartialSurvey survey,
        SurveyLayout layout,
        Func<double[], Func<MapSource>> sources,
        Func<PartialSurvey, long, Work, MapEstimate?> method
    )
    {
        // A new random sample would flatter a survey that is not one. Such a survey keeps its sites, and the whole map
        // is drawn afresh.
        int[] open = Array.FindAll(survey.Order, survey.Design.IsComplete);
        double[] held = layout.IsRandom ? survey.Response : survey.Observing(survey.Response, open).Response;
        return Run(sources(held), (number, draw) =>
        {
            var random = new RandomSource(request.Seed, number, 1);
            double[] map = draw(random);
            int[] shuffled = [.. open];
            random.Permute(shuffled.AsSpan());
            PartialSurvey again = survey.Observing(
                map,
                layout.IsRandom ? shuffled.AsSpan(0, survey.Unsurveyed.Length) : survey.Unsurveyed
            );
            return method(again, (long)random.NextBits(), work.Inner()) is { } found
                ? Trial(number, map, again.Response, found, keepsCounts: layout.IsRandom)
                : null;
        });
    }

    /// <summary>For a fit whose own draws of the map carry its error, so that only the counts need a refit.</summary>
    public TotalTrial[] GivenData(HiddenMap hidden)
    {
        double total = hidden
            .Known.Select((value, site) => double.IsNaN(value) ? hidden.Probabilities[site] : value)
            .Sum();
        var estimate = new MapEstimate(total, hidden.Probabilities);
        return Run(hidden.NewSampler, (number, draw) =>
            Trial(number, draw(new(request.Seed, number, 1)), hidden.Known, estimate, keepsCounts: false)
        );
    }

    /// <summary>The errors are root mean squares, so that a method's bias widens its interval.</summary>
    public static Coefficient OccupiedSites(PartialSurvey survey, double total, TotalTrial[] trials)
    {
        double Spread(Func<double, double> scale) =>
            Math.Sqrt(trials.Average(trial => Math.Pow(scale(trial.Sites) - scale(trial.TrueSites), 2)));
        double reach = Tails.T95(trials.Length) * Spread(survey.Angle);
        return new(ParameterName.OccupiedSites, total)
        {
            StandardError = Spread(sites => sites),
            Lower = survey.Total(survey.Angle(total) - reach),
            Upper = survey.Total(survey.Angle(total) + reach),
        };
    }

    private double[]? Trial(int number, double[] map, double[] seen, MapEstimate found, bool keepsCounts)
    {
        var random = new RandomSource(request.Seed, number, 2);
        (double estimate, double truth) = counts?.Run(map, seen, found.Probabilities, keepsCounts, random, work.Inner())
            ?? (1, 1);
        return double.IsFinite(Math.Log(estimate / truth)) ? [found.Total, map.Sum(), estimate, truth] : null;
    }

    private TotalTrial[] Run<TSource>(Func<TSource> newSource, Func<int, TSource, double[]?> trial)
    {
        TotalTrial[] good =
        [
            .. Bootstrap
                .Replicates(request, newSource, trial, work)
                .OfType<double[]>()
                .Select(values => new TotalTrial(values[0], values[1], values[2], values[3])),
        ];
        return good.Length >= 2
            ? good
            : throw Errors.NoResult(
                "BootstrapFailed",
                $"Only {good.Length} of {Phrase.Count(request.Count, "rehearsed survey")} could be fitted. "
                    + "The data say too little for this model: use fewer terms."
            );
    }
}
