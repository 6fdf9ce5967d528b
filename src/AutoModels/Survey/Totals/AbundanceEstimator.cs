using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Glm.Prediction;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Survey.Imputation;

namespace AutoModels.Survey.Totals;

/// <summary>Totals from a fit to a partial survey. Surveyed sites count as observed.</summary>
internal static class AbundanceEstimator
{
    private const int FewestCounts = 10,
        Sweeps = 100;

    /// <param name="count">The number of bootstrap surveys, or null for the default.</param>
    public static AbundanceEstimate Estimate(SpatialFit fit, string? countColumn, int? count, long? seed, Work work)
    {
        double[] response = PresenceFits.Response(fit, "give a number of occupied sites");
        List<string> warnings = [];
        double[]? counts = countColumn is null ? null : Counts(fit.Data, countColumn, response, warnings);
        OccupiedTotal occupancy =
            fit.Result.Draws is null || !response.Contains(double.NaN)
                ? Bootstrapped(
                    fit,
                    response,
                    count ?? SurveyBootstrap.DefaultReplicates,
                    seed ?? RandomSource.FreshSeed(),
                    work
                )
            : count is null && seed is null ? Posterior(fit)
            : throw Errors.Conflict(
                "A Bayesian fit's total comes from its posterior, with no new draws. Leave out -Count and -Seed."
            );
        if (!fit.Converged)
        {
            warnings.Add("The fit did not converge, so its total is doubtful. See the fit's Warnings.");
        }

        (Coefficient Mean, Coefficient Total)? animals = counts is null ? null : Animals(occupancy.Row, counts);
        return new(fit, response, occupancy, animals?.Mean, animals?.Total, [.. occupancy.Warnings, .. warnings]);
    }

    private static OccupiedTotal Posterior(SpatialFit fit) =>
        new(fit.Parameters[ParameterName.OccupiedSites] ?? throw NoTotal(fit), fit.StandardErrorMethod, fit.Seed, []);

    private static OccupiedTotal Bootstrapped(SpatialFit fit, double[] response, int count, long seed, Work work)
    {
        if (!response.Contains(double.NaN))
        {
            double found = response.Sum();
            var exact = new Coefficient(ParameterName.OccupiedSites, found)
            {
                StandardError = 0,
                Lower = found,
                Upper = found,
            };
            return new(
                exact,
                "none for the occupied sites, since every site was surveyed",
                null,
                SurveyDoubts.OfCensus(fit)
            );
        }

        if (fit is not (SurveyFit or GlmFit { Link: Link.Logit }))
        {
            throw NoTotal(fit);
        }

        fit.RequireValid();
        var survey = PartialSurvey.Of(fit.Design, work);
        fit.Design.RequireComplete("Counting the unsurveyed sites", survey.Unsurveyed);
        bool uneven = SurveyEffort.IsUneven(survey, fit.ReplicateColumn);
        if (fit is SurveyFit auto)
        {
            auto.RequireEstimate("give a total");
            var estimator = SurveyEstimator.ForRefits(auto);
            double? Total(PartialSurvey again, long key, Work inner) =>
                estimator.Estimate(again, key, inner) is { Failure: null } found ? found.OccupiedSites : null;
            return new TotalRehearsal(
                survey,
                held => MapSources.Of(auto, new SamplerChoice(Sweeps), held, work),
                Total
            ).Run(auto.Parameters[0].Estimate, uneven, count, seed, work);
        }

        double[] probabilities = GlmPrediction.Means((GlmFit)fit, fit.Design, work);
        static double? PlainTotal(PartialSurvey again, long key, Work inner) =>
            new SurveyRegression(again, neighbourhoods: 0, firth: false, inner) is { StartFailure: null } found
                ? again.ExpectedTotal(found.PlainProbabilities())
                : null;
        return new TotalRehearsal(survey, held => MapSources.Independent(probabilities, held), PlainTotal).Run(
            survey.ExpectedTotal(probabilities),
            uneven,
            count,
            seed,
            work
        );
    }

    private static AutoModelsException NoTotal(SpatialFit fit) =>
        Errors.NotForThisModel(
            $"This fit ({fit.Model}) cannot give a number of occupied sites. "
                + "Use Invoke-GibbsMple, Invoke-AutoLogisticFit -Method Bayes, or Invoke-GlmFit with the logit link."
        );

    // The counts at the occupied surveyed sites. Those at unsurveyed sites are never read, so a rehearsal cannot see
    // them.
    private static double[] Counts(SpatialData data, string name, double[] response, List<string> warnings)
    {
        double[] values = data.Numbers(name);
        int[] surveyed = [.. Enumerable.Range(0, response.Length).Where(site => !double.IsNaN(response[site]))];
        foreach (
            int site in surveyed.Where(site =>
                values[site] < 0 || double.IsInfinity(values[site]) || (response[site] == 0 && values[site] > 0)
            )
        )
        {
            string fault =
                values[site] > 0 && response[site] == 0
                    ? "where the response says that the species is absent"
                    : "which is no count";
            throw Errors.BadData(
                "InvalidCount",
                $"'{name}' is {Phrase.Exact(values[site])} on {data.Where(site)}, {fault}. Correct it, "
                    + "or leave it missing."
            );
        }

        int[] occupied = Array.FindAll(surveyed, site => response[site] == 1),
            uncounted = Array.FindAll(occupied, site => double.IsNaN(values[site]));
        double[] counts = [.. occupied.Except(uncounted).Select(site => values[site])];
        if (counts.Length < 2)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"'{name}' is known at {Phrase.Count(counts.Length, "occupied surveyed site")}. "
                    + "The mean count and its error need two or more."
            );
        }

        if (uncounted.Length > 0)
        {
            warnings.Add(
                $"{Phrase.Count(uncounted.Length, "occupied site has", "occupied sites have")} no '{name}', "
                    + $"the first on {data.Where(uncounted[0])}. "
                    + "Such a site is given the mean count."
            );
        }

        if (counts.Length < FewestCounts && counts.Length < response.Count(value => value != 0))
        {
            warnings.Add(
                $"The mean count rests on only {Phrase.Count(counts.Length, "site")}, "
                    + "so the interval for the abundance is rough."
            );
        }

        return counts;
    }

    // K c̄, with variance K² var(c̄) + c̄² var(K). The m sites that were counted are known, which takes the share m/K
    // off var(c̄).
    private static (Coefficient Mean, Coefficient Total) Animals(Coefficient occupied, double[] counts)
    {
        (double sites, double mean, double seen) = (occupied.Estimate, Sample.Mean(counts), counts.Sum());
        double meanError = Math.Sqrt(
            Sample.Variance(counts) / counts.Length * Math.Max(0, 1 - (counts.Length / sites))
        );
        double error = double.Hypot(sites * meanError, mean * (occupied.StandardError ?? 0)),
            t = Tails.T95(counts.Length - 1);

        // Counts are skewed and what was seen is certain, so the limits are lognormal in the unseen part.
        static double Factor(double t, double error, double size) =>
            size > 0 ? Math.Exp(t * Math.Sqrt(double.LogP1(Math.Pow(error / size, 2)))) : 1;
        double unseen = Math.Max(0, sites - counts.Length) * mean,
            spread = Factor(t, error, unseen),
            meanSpread = Factor(t, meanError, mean);
        return (
            new(nameof(AbundanceEstimate.MeanCount), mean)
            {
                StandardError = meanError,
                Lower = mean / meanSpread,
                Upper = mean * meanSpread,
            },
            new(nameof(AbundanceEstimate.Abundance), seen + unseen)
            {
                StandardError = error,
                Lower = seen + (unseen / spread),
                Upper = seen + (unseen * spread),
            }
        );
    }
}
