using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Bayes;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Tests.Lattice.Logistic;

/// <summary>
/// Replicates of a lattice of six sites make a real data set whose likelihood can still be enumerated.
/// </summary>
public class BinaryInferenceTests
{
    private const int Sites = 6;
    private static readonly double[] U = [0.9, -1, 0.4, 0, -1.3, 1.1];
    private static readonly NeighbourhoodTemplate Template = new(new() { Radius = 1.5, Power = 2 });
    private static readonly SparseRows Weights = Template.WeightsFor(Table([new double[Sites]]), null, new()).Matrix;

    [Theory]
    [InlineData(Parameterisation.Traditional)]
    [InlineData(Parameterisation.Centred)]
    [InlineData(Parameterisation.Symmetric)]
    public void MaximumLikelihoodMatchesEnumeration(Parameterisation parameterisation)
    {
        double[][] maps = Maps(30, parameterisation, [-0.5, 0.7, 0.6]);
        double MinusLogLikelihood(double[] theta) =>
            Exact(parameterisation, theta) is var p ? -maps.Sum(map => Math.Log(p[EnumeratedModel.StateOf(map)])) : 0;
        Objective objective = FiniteDifferences.WithGradient(MinusLogLikelihood);
        Minimum exact = Optimiser.Minimise(objective, [-0.5, 0.7, 0.6], new(), new());
        SquareMatrix covariance = FiniteDifferences.Hessian(objective, exact.Point, new(), 1e-3).Inverse()!;

        AutoLogisticFit fit = AutoLogisticLikelihood.Fit(Problem("obs ~ u", maps), parameterisation, new(), 1, new());
        for (int term = 0; term < 3; term++)
        {
            Coefficient row = fit.Coefficients[term];
            Assert.Equal(exact.Point[term], row.Estimate, 4 * row.MonteCarloError.Value);

            // A standard deviation from 10,000 draws has a relative error of 0.7%.
            Assert.Equal(1, row.StandardError.Value / Math.Sqrt(covariance[term, term]), 0.03);
        }

        Assert.Equal(-exact.Value, fit.LogLikelihood.Value, 4 * fit.LogLikelihoodError.Value);
    }

    [Theory]
    [InlineData(Parameterisation.Centred, BayesAlgorithm.Exchange, 0)]
    [InlineData(Parameterisation.Centred, BayesAlgorithm.Moller, 0)]
    [InlineData(Parameterisation.Traditional, BayesAlgorithm.Exchange, 0.4)]
    [InlineData(Parameterisation.Centred, BayesAlgorithm.Moller, 0.4)]
    public void ThePosteriorMatchesQuadrature(
        Parameterisation parameterisation,
        BayesAlgorithm algorithm,
        double missingShare
    )
    {
        var random = new RandomSource(2);
        double[][] maps =
        [
            .. Maps(6, parameterisation, [-0.5, 0, 0.6])
                .Select(map => map.Select(value => random.NextDouble() < missingShare ? double.NaN : value).ToArray()),
        ];
        int[][] agreeing =
        [
            .. maps.Select(map =>
                Enumerable.Range(0, 1 << Sites).Where(state => EnumeratedModel.Agrees(state, map)).ToArray()
            ),
        ];

        // The posterior means of β, η, β², η², and then each response, by the midpoint rule.
        double[] sums = new double[4 + (maps.Length * Sites)];
        double total = 0;
        foreach (
            (double beta, double eta) in Enumerable
                .Range(0, 60 * 40)
                .Select(node => (-5.9 + (node / 40 * 0.2), -0.5 + (((node % 40) + 0.5) / 20)))
        )
        {
            double[] p = Exact(parameterisation, [beta, 0, eta]),
                likelihoods = [.. agreeing.Select(states => states.Sum(state => p[state]))];
            double weight = likelihoods.Aggregate(Math.Exp(-beta * beta / 4.5), (product, next) => product * next);
            IEnumerable<double> responses = agreeing.SelectMany(
                (states, map) =>
                    Enumerable
                        .Range(0, Sites)
                        .Select(site =>
                            states.Sum(state => p[state] * EnumeratedModel.Bit(state, site)) / likelihoods[map]
                        )
            );
            Vectors.AddScaled(sums, weight, [beta, eta, beta * beta, eta * eta, .. responses]);
            total += weight;
        }

        Vectors.Scale(sums, 1 / total);
        var priors = new PriorChoices(
            new Dictionary<string, Prior>
            {
                ["Intercept"] = Prior.Normal(0, 1.5),
                ["Autocovariate"] = Prior.Uniform(-0.5, 1.5),
            }
        );
        var bayes = new BayesRequest(priors, Seed: 3, BurnIn: 200, Iterations: missingShare > 0 ? 2000 : 10_000);
        var options = new AutoLogisticOptions(AutoLogisticMethod.Bayes, parameterisation, bayes)
        {
            Algorithm = algorithm,
        };
        AutoLogisticFit fit = AutoLogisticBayes.Fit(
            new(Problem("obs ~ 1", maps), parameterisation, fillsMissing: true),
            options,
            new()
        );
        for (int term = 0; term < 2; term++)
        {
            Coefficient row = fit.Coefficients[term];
            Assert.Equal(sums[term], row.Estimate, 4 * row.MonteCarloError.Value);
            Assert.Equal(
                1,
                row.StandardError.Value / Math.Sqrt(sums[2 + term] - (sums[term] * sums[term])),
                4 / Math.Sqrt(2 * row.EffectiveSampleSize.Value)
            );
        }

        if (missingShare > 0)
        {
            Coefficient occupied = fit.Parameters["OccupiedSites"];
            Assert.Equal(sums[4..].Sum(), occupied.Estimate, 4 * occupied.MonteCarloError.Value);
            double[] prediction = Predictions.Of(fit, new(), new()).Numbers("Prediction");

            // A conditional probability's posterior SD is under 0.25.
            double tolerance = 4 * 0.25 / Math.Sqrt(occupied.EffectiveSampleSize.Value);
            Assert.All(maps.SelectMany(map => map).Index().Where(site => double.IsNaN(site.Item)), site =>
                Assert.Equal(sums[4 + site.Index], prediction[site.Index], tolerance)
            );
        }
    }

    [Fact]
    public void TheCentredGradientsAreTheNumericalOnes()
    {
        var terms = new BinaryTerms(
            Problem("obs ~ u", Maps(10, Parameterisation.Centred, [-0.5, 0.7, 0.6])),
            Parameterisation.Centred
        );
        double[] point = [-0.3, 0.5, 0.8],
            analytic = new double[3],
            numerical = new double[3];
        var draws = new JointDraws(terms, new(terms.Problem.Weights), new(), new());
        var surface = new SimulatedSurface(terms, draws, new(terms.Observed), 1, new());
        var sample = new ImportanceSample(terms, surface.At([-0.4, 0.6, 0.7], 200));
        foreach (
            Objective objective in new Objective[]
            {
                new CentredPseudoLikelihood(terms, new()).Evaluate,
                sample.Evaluate,
            }
        )
        {
            objective(point, analytic);
            FiniteDifferences.WithGradient(at => objective(at, new double[3]))(point, numerical);
            Assert.Equal(numerical, analytic, (expected, actual) => Math.Abs(expected - actual) < 1e-6);
        }
    }

    [Fact]
    public void TheCentredScoreVarianceIsUnbiased()
    {
        double[] theta = [-0.5, 0.7, 0.9],
            p = Exact(Parameterisation.Centred, theta),
            score = new double[3];
        (SquareMatrix variance, SquareMatrix expected) = (SquareMatrix.Zero(3), SquareMatrix.Zero(3));
        for (int state = 0; state < p.Length; state++)
        {
            LatticeProblem problem = Problem(
                "obs ~ u",
                [
                    [0, 1, 0, 0, 0, 0],
                ]
            );
            Array.Copy(MapOf(state), problem.Response, Sites);
            double[] working = problem.Basis.ToWorking(theta);
            var objective = new CentredPseudoLikelihood(new(problem, Parameterisation.Centred), new());
            objective.Evaluate(working, score);
            TangentRegression tangent = objective.Tangent(working);
            variance.AddOuter(p[state], score, score);
            expected +=
                p[state]
                * BinaryScoreVariance.ClosedForm(
                    new(problem, tangent.Columns, working, tangent.Offset, tangent.Solver.Information),
                    new()
                );
        }

        Assert.Equal(variance.Values, expected.Values, (exact, found) => Math.Abs(exact - found) < 1e-10);
    }

    private static double[] Exact(Parameterisation parameterisation, double[] theta) =>
        EnumeratedModel.Probabilities(
            Weights,
            [.. U.Select(u => theta[0] + (theta[1] * u))],
            theta[2],
            EnumeratedModel.Centre(parameterisation)
        );

    private static double[] MapOf(int state) =>
        [.. Enumerable.Range(0, Sites).Select(site => (double)EnumeratedModel.Bit(state, site))];

    private static double[][] Maps(int count, Parameterisation parameterisation, double[] theta)
    {
        var states = new MathNet.Numerics.Distributions.Categorical(
            Exact(parameterisation, theta),
            new RandomSource(1)
        );
        return [.. states.Samples().Take(count).Select(MapOf)];
    }

    private static SpatialData Table(double[][] maps)
    {
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, maps.Length * Sites).Select(value)];
        return RandomGrids.Table(
            ("x", Each(row => row % 3)),
            ("y", Each(row => row / 3 % 2)),
            ("u", Each(row => U[row % Sites])),
            ("plot", Each(row => row / Sites)),
            ("obs", Each(row => maps[row / Sites][row % Sites]))
        );
    }

    private static LatticeProblem Problem(string formula, double[][] maps) =>
        new(
            new(Formula.Parse(formula), Table(maps)),
            new()
            {
                Neighbourhood = Template,
                ReplicateColumn = "plot",
                Missing = MissingResponses.Impute,
            },
            Family.Logistic,
            new()
        );
}
