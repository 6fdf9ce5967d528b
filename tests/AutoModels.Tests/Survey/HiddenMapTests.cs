using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;
using AutoModels.Survey.Occupancy;

namespace AutoModels.Tests.Survey;

/// <summary>Partial surveys and repeat visits, against a likelihood found by listing every map.</summary>
public class HiddenMapTests
{
    private static readonly BayesRequest Seeded = new(PriorChoices.None, Seed: 1);

    [Theory]
    [InlineData(Parameterisation.Traditional, 1, false)]
    [InlineData(Parameterisation.Centred, 1, false)]
    [InlineData(Parameterisation.Symmetric, 2, false)]
    [InlineData(Parameterisation.Traditional, 2, true)]
    [InlineData(Parameterisation.Centred, 1, true)]
    public void TheLikelihoodMatchesEnumeration(Parameterisation parameterisation, int directions, bool misses)
    {
        var survey = new EnumeratedSurvey(80, parameterisation, directions, misses, skipped: 0.35);
        Minimum exact = survey.Maximise(survey.Truth);
        SquareMatrix covariance = FiniteDifferences
            .Hessian(FiniteDifferences.WithGradient(survey.MinusLogLikelihood), exact.Point, new(), 1e-3)
            .Inverse()!;

        SpatialFit fit = Fit(
            survey,
            new(AutoLogisticMethod.MaximumLikelihood, parameterisation, Seeded),
            directions,
            misses
        );
        Assert.Empty(fit.Warnings);
        for (int term = 0; term < exact.Point.Length; term++)
        {
            // A last Newton step of a fifth of a standard error, on information that is 4% out, adds to the noise.
            Coefficient row = fit.Rows[term];
            Assert.Equal(
                exact.Point[term],
                row.Estimate,
                (4 * row.MonteCarloError.Value) + (0.01 * covariance.Deviation(term))
            );

            // The search stops when a standard error's own Monte Carlo error is under 2.5%.
            Assert.Equal(1, row.StandardError.Value / covariance.Deviation(term), 0.1);
        }

        Assert.Equal(-exact.Value, fit.LogLikelihood.Value, 4 * fit.LogLikelihoodError.Value);
        Assert.Equal((-2 * fit.LogLikelihood.Value) + (2 * exact.Point.Length), fit.Aic.Value, 1e-9);
        CheckMap(survey, fit, covariance);
    }

    // The limits of η have only Monte Carlo error. Those of β take the likelihood at a given η for quadratic, which
    // is too rough to test in this way when so few sites have imperfect visits.
    [Theory]
    [InlineData(Parameterisation.Traditional, false, 0)]
    [InlineData(Parameterisation.Centred, true, 2)]
    public void LimitsAreWhereTheExactProfileHasFallen(Parameterisation parameterisation, bool misses, int firstTerm)
    {
        var survey = new EnumeratedSurvey(40, parameterisation, 1, misses, skipped: 0.45);
        Minimum exact = survey.Maximise(survey.Truth);
        SpatialFit fit = Fit(survey, new(AutoLogisticMethod.MaximumLikelihood, parameterisation, Seeded), 1, misses);
        for (int term = firstTerm; term < 3; term++)
        {
            foreach (double limit in new[] { fit.Rows[term].Lower.Value, fit.Rows[term].Upper.Value })
            {
                double[] start = [.. exact.Point];
                start[term] = limit;

                // A limit's Monte Carlo error is about 0.06 of a standard error.
                Assert.Equal(Tails.Z95, Math.Sqrt(2 * (survey.Maximise(start, term).Value - exact.Value)), 0.25);
            }
        }
    }

    // The chains walk in bent coordinates and keep their draws at uneven steps. Neither may change the posterior.
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void ThePosteriorMatchesImportanceSampling(int directions, bool misses)
    {
        var survey = new EnumeratedSurvey(20, Parameterisation.Traditional, directions, misses, skipped: 0.4);
        double MinusLogPosterior(double[] theta) => survey.MinusLogLikelihood(theta) + (Vectors.Dot(theta, theta) / 2);
        Objective objective = FiniteDifferences.WithGradient(MinusLogPosterior);
        double[] mode = Optimiser.Minimise(objective, survey.Truth, new(), new()).Point;
        var proposal = new StudentProposal(mode, FiniteDifferences.Hessian(objective, mode, new(), 1e-3).Inverse()!, 6);
        var random = new RandomSource(1);
        double[][] points = [.. Enumerable.Range(0, 3000).Select(_ => proposal.Draw(random))];
        double[] weights = Array.ConvertAll(points, point =>
            Math.Exp(MinusLogPosterior(mode) - MinusLogPosterior(point) - proposal.LogDensity(point))
        );
        Vectors.Scale(weights, 1 / weights.Sum());

        var standard = new PriorChoices(
            new Dictionary<string, Prior>
            {
                ["Coefficients"] = Prior.Normal(0, 1),
                ["Autocovariate"] = Prior.Normal(0, 1),
            }
        );
        var options = new AutoLogisticOptions(
            AutoLogisticMethod.Bayes,
            Parameterisation.Traditional,
            new(standard, 1, Iterations: 2500)
        );
        SpatialFit fit = Fit(survey, options, directions, misses);
        for (int term = 0; term < mode.Length; term++)
        {
            double[] values = Array.ConvertAll(points, point => point[term]);
            double mean = Vectors.Dot(weights, values);
            double sd = Math.Sqrt(Vectors.Dot(weights, Array.ConvertAll(values, value => Math.Pow(value - mean, 2))));
            Coefficient row = fit.Rows[term];
            double noise = Math.Sqrt(Vectors.Dot(weights, weights) + (1 / row.EffectiveSampleSize.Value));
            Assert.Equal(mean, row.Estimate, 4 * noise * sd);
            Assert.Equal(1, row.StandardError.Value / sd, 4 * noise / Math.Sqrt(2));
        }
    }

    private static void CheckMap(EnumeratedSurvey survey, SpatialFit fit, SquareMatrix covariance)
    {
        double[] estimates = fit.Estimates[..^1];
        (double[] chances, double variance) = survey.Given(estimates);
        double[] predicted = Predictions.Of(fit, new(), new()).Numbers("Prediction");

        // A conditional probability's SD is under 0.25, and it is averaged over 2,000 maps.
        Assert.All(chances.Index().Where(site => site.Item is > 1e-9 and < 1 - 1e-9), site =>
            Assert.Equal(site.Item, predicted[site.Index], 4 * 0.25 / Math.Sqrt(2000))
        );

        double[] gradient = new double[estimates.Length];
        FiniteDifferences.WithGradient(theta => survey.Given(theta).Chances.Sum())(estimates, gradient);
        Coefficient total = fit.Parameters["OccupiedSites"];
        Assert.Equal(chances.Sum(), total.Estimate, 4 * Math.Sqrt(variance / 2000));
        Assert.Equal(1, total.StandardError.Value / Math.Sqrt(variance + covariance.QuadraticForm(gradient)), 0.1);
    }

    private static SpatialFit Fit(EnumeratedSurvey survey, AutoLogisticOptions options, int directions, bool misses)
    {
        Neighbourhood neighbourhood =
            directions == 1
                ? NeighbourhoodTemplate.FirstOrder()
                : new NamedNeighbourhoods(
                    ["Across", "Up"],
                    [
                        new NeighbourhoodTemplate(new() { Directions = [LatticeDirection.EastWest] }),
                        new NeighbourhoodTemplate(new() { Directions = [LatticeDirection.NorthSouth] }),
                    ]
                );
        var formula = Formula.Parse("seen ~ u");
        var lattice = new LatticeOptions { Neighbourhood = neighbourhood, ReplicateColumn = "plot" };
        var model = new OccupancyOptions(Formula.Parse("~ wind"), new(null, "plot"), options.Parameterisation)
        {
            Neighbourhood = neighbourhood,
        };
        return misses
            ? OccupancyFitter.Fit(formula, survey.Table, model, options, new())
            : AutoLogisticFitter.Fit(new(formula, survey.Table), lattice, options, new());
    }
}
