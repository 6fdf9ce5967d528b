using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <param name="Occupied">The unsurveyed rows that were drawn as present.</param>
internal sealed record KeptMap(int Chain, int Iteration, int[] Occupied);

/// <param name="Values">The coefficients, and then the number of occupied sites.</param>
/// <param name="Probabilities">Each site's probability given its neighbours, averaged over the iterations.</param>
internal sealed record SurveyEstimate(double[] Values, double[] Probabilities)
{
    public double[] Coefficients => Values[..^1];

    public double OccupiedSites => Values[^1];

    /// <summary>The values by iteration, with NaN for one that failed.</summary>
    public DrawTable? Trace { get; init; }

    public int FailedIterations { get; init; }

    /// <summary>Why the values are no estimate, or null if they are one.</summary>
    public string? Failure { get; init; }

    public KeptMap[] Maps { get; init; } = [];
}

/// <summary>One of the methods, ready to be applied to any survey of a landscape.</summary>
internal sealed record SurveyEstimator(NeighbourhoodSet Weights, SurveySettings Settings)
{
    private const string Unfilled = "The figures shown are those of the plain logistic fit.";

    /// <summary>Wᵀ, which differs from W only in an invalid model.</summary>
    public NeighbourhoodSet Influence { get; } = Weights.Transposed();

    /// <summary>The iterations whose maps are kept, from 1 and in rising order.</summary>
    public int[] MapIterations { get; init; } = [];

    /// <summary>The mean field stops when no probability moves by more.</summary>
    private double SettledWithin { get; init; } = 1e-7;

    /// <summary>
    /// A fit's method for refits by the hundred: a short run, whose own error is still small beside sampling error.
    /// </summary>
    public static SurveyEstimator ForRefits(SurveyFit fit)
    {
        SurveySettings full = fit.State.Settings;
        int most = full.Method switch
        {
            SurveyMethod.Gibbs => 100,
            SurveyMethod.SinglePass => 25,
            _ => 2000,
        };
        SurveySettings brief = full with
        {
            Chains = 1,
            BurnIn = Math.Min(full.BurnIn, 30),
            Iterations = (int)Math.Min((long)full.Chains * full.Iterations, most),
        };
        return new(fit.Neighbourhood.Set, brief) { SettledWithin = 1e-4 };
    }

    public SurveyEstimate Estimate(PartialSurvey survey, long seed, Work work)
    {
        string[] names = [.. survey.Design.Names, .. Weights.Names, ParameterName.OccupiedSites];
        var regression = new SurveyRegression(survey, Weights.Count, Settings.Firth, work.Inner());
        double[] plain = regression.PlainProbabilities(),
            values = new double[names.Length];
        regression.Report(survey.ExpectedTotal(plain), values);
        var logistic = new SurveyEstimate(values, plain);
        return regression.StartFailure is { } failure ? logistic with { Failure = $"{failure} {Unfilled}" }
            : Settings.Method == SurveyMethod.MeanField ? MeanField(survey, regression, logistic, names, work)
            : Average(survey, logistic, names, seed, work);
    }

    private string Runaway(string when) =>
        $"{when}, an autocovariate separated the surveyed sites, ran away or did not vary, "
        + "so it has no estimate. "
        + $"{Unfilled} {(Settings.Firth ? "Use" : "Add -Firth, or use")} another neighbourhood or fewer terms.";

    private SurveyEstimate Average(PartialSurvey survey, SurveyEstimate logistic, string[] names, long seed, Work work)
    {
        // With nothing to draw, every iteration would be the same.
        ChainSettings settings =
            survey.Unsurveyed.Length == 0
                ? new(seed, 1, 0, 1)
                : new(seed, Settings.Chains, Settings.BurnIn, Settings.Iterations);
        (DrawTable trace, ImputationChain[] chains) = MarkovChains.Run(
            names,
            settings,
            (number, random) => new ImputationChain(this, survey, number, random, work.Inner()),
            work
        );
        int failures = 0;
        double[] probabilities = new double[survey.SiteCount];
        List<KeptMap> maps = [];
        foreach (ImputationChain chain in chains)
        {
            failures += chain.Failures;
            Vectors.AddScaled(probabilities, 1, chain.ProbabilitySums);
            maps.AddRange(chain.Maps);
        }

        if (failures == trace.Count)
        {
            return logistic with { Failure = Runaway("In every iteration"), FailedIterations = failures };
        }

        Vectors.Scale(probabilities, 1.0 / (trace.Count - failures));
        double[] means = Array.ConvertAll(trace.Columns, column => Sample.Mean(Sample.Known(column)));
        return new(means, probabilities)
        {
            Trace = trace,
            FailedIterations = failures,
            Maps = [.. maps],
        };
    }

    private SurveyEstimate MeanField(
        PartialSurvey survey,
        SurveyRegression regression,
        SurveyEstimate logistic,
        string[] names,
        Work work
    )
    {
        var field = new MeanFieldMap(survey, logistic.Probabilities);
        double[][] sums = Weights.NewColumns(survey.SiteCount);
        double[] probabilities = new double[survey.SiteCount];
        List<double[]> visited = [];
        double change = 1;
        while (change > SettledWithin && visited.Count < Settings.Iterations)
        {
            work.Report("Iterating the mean field", visited.Count, 0);
            Weights.Autocovariates(field.Values, sums);
            if (!regression.TryRefit(sums))
            {
                return logistic with
                {
                    Failure = Runaway($"At iteration {Phrase.Whole(visited.Count + 1)}"),
                    FailedIterations = 1,
                };
            }

            regression.Predict(sums, probabilities);
            double[] values = new double[names.Length];
            regression.Report(survey.ExpectedTotal(probabilities), values);
            visited.Add(values);
            change = field.MoveTowards(probabilities);
        }

        return new(visited.Last(), probabilities)
        {
            Trace = new(names, [.. names.Select((_, term) => visited.Select(row => row[term]).ToArray())], 1),
            Failure =
                change <= SettledWithin
                    ? null
                    : $"The mean field had not settled after {Phrase.Count(visited.Count, "iteration")}: "
                        + $"a probability still moved by {Phrase.Number(change, 2)}. Raise -Iterations, "
                        + "or use -Method Gibbs.",
        };
    }
}
