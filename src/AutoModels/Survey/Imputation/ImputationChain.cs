using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <summary>Redraws the unsurveyed sites and then refits the surveyed ones, again and again.</summary>
internal sealed class ImputationChain(
    SurveyEstimator estimator,
    PartialSurvey survey,
    int number,
    RandomSource random,
    Work work
) : IMarkovChain
{
    private readonly SurveyRegression regression = new(survey, estimator.Weights.Count, estimator.Settings.Firth, work);
    private readonly ImputedMap map = new(survey, estimator.Influence);
    private readonly double[] probabilities = new double[survey.SiteCount];
    private double[]? logisticField;
    private bool refitted;
    private int iteration;

    /// <summary>Each site's conditional probability, summed over the good iterations.</summary>
    public double[] ProbabilitySums { get; } = new double[survey.SiteCount];

    /// <summary>
    /// Iterations after burn-in that separated or ran away. They enter no average, and the chain goes on from its last
    /// good estimate.
    /// </summary>
    public int Failures { get; private set; }

    public List<KeptMap> Maps { get; } = [];

    private bool IsSinglePass => estimator.Settings.Method == SurveyMethod.SinglePass;

    public void Advance(bool warmUp)
    {
        if (IsSinglePass)
        {
            map.Sweep(logisticField ??= [.. regression.Field], new double[estimator.Weights.Count], random);
        }
        else
        {
            map.Sweep(regression.Field, regression.Dependence, random);
        }

        refitted = regression.TryRefit(map.Sums);
    }

    public void Record(Span<double> values)
    {
        if (Array.BinarySearch(estimator.MapIterations, ++iteration) >= 0)
        {
            Maps.Add(new(number + 1, iteration, Array.FindAll(survey.Unsurveyed, site => map.Values[site] == 1)));
        }

        if (!refitted)
        {
            Failures++;
            values.Fill(double.NaN);
            return;
        }

        regression.Predict(map.Sums, probabilities);
        Vectors.AddScaled(ProbabilitySums, 1, probabilities);

        // A single pass's map came from the logistic fit, so its total has to come from the probabilities.
        regression.Report(IsSinglePass ? survey.ExpectedTotal(probabilities) : map.Occupied, values);
    }
}
