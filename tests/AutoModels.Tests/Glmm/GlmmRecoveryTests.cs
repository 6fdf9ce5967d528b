using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Priors;
using AutoModels.Fitting.Responses;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm;
using AutoModels.Glmm.Bayes;
using AutoModels.Glmm.Laplace;
using AutoModels.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Glmm;

/// <summary>Fits data that were drawn, by dense algebra, from known parameters.</summary>
public class GlmmRecoveryTests
{
    private const double Intercept = -0.4,
        Slope = 0.5;

    [Theory]
    [InlineData("Bym", Family.Poisson)]
    [InlineData("Bym", Family.Binomial)]
    [InlineData("Independent", Family.Binomial)]
    [InlineData("Field", Family.Binomial)]
    public void LaplaceRecoversTheParametersAndCoversTheRisks(string effects, Family family)
    {
        const int Replicates = 40;
        (double[] x, double[] y) = GlmmCases.BrokenGrid(15);
        var truth = new GlmmPoint(
            [],
            SpatialSd: effects == "Independent" ? 0 : 0.7,
            Range: 1.5,
            IndependentSd: effects == "Field" ? 0 : 0.4
        );
        Matrix<double> root = Root(effects, x, y, truth);
        List<SpatialGlmmFit> fits = [];
        List<double> covered = [];
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            (GlmmProblem problem, double[] risks) = Draw(effects, family, x, y, root, 40, new(7, replicate));
            fits.Add(GlmmLaplace.Fit(problem, new(1)));
            covered.Add(Coverage(fits[^1], risks));
        }

        Assert.All(fits, fit => Assert.True(fit.Converged));
        (string Name, double Value)[] known =
        [
            ("Intercept", Intercept),
            ("a", Slope),
            ("PartialSill", Math.Pow(truth.SpatialSd, 2)),
            ("Nugget", Math.Pow(truth.IndependentSd, 2)),
        ];
        foreach ((string name, double value) in known.Where(parameter => parameter.Value != 0))
        {
            Coefficient[] rows = [.. fits.Select(fit => fit.Coefficients[name] ?? fit.Parameters[name])];
            double[] estimates = [.. rows.Select(row => row.Estimate)];
            Assert.Equal(
                value,
                Sample.Mean(estimates),
                4 * Sample.StandardDeviation(estimates) / Math.Sqrt(Replicates)
            );

            // Honest 95% limits miss more than 7 times in 40 with probability 0.0007.
            Assert.InRange(rows.Count(row => !(row.Lower <= value && value <= row.Upper)), 0, 7);
        }

        Assert.Equal(0.95, covered.Average(), 4 * Sample.StandardDeviation([.. covered]) / Math.Sqrt(Replicates));
    }

    // With parameters drawn from the prior, exact posterior intervals cover at exactly their level, however little the
    // data say.
    [Theory]
    [InlineData("Bym", Family.Poisson)]
    [InlineData("Field", Family.Logistic)]
    public void BayesIsCalibratedOnSparseData(string effects, Family family)
    {
        const int Replicates = 60;
        (double[] x, double[] y) = GlmmCases.BrokenGrid(7);
        var priors = new Dictionary<string, Prior>
        {
            ["Intercept"] = Prior.Normal(Intercept, 1e-3),
            ["a"] = Prior.Normal(Slope, 1e-3),
        };
        priors["SpatialSd"] = Prior.Uniform(0, 2);
        priors[effects == "Bym" ? "IndependentSd" : "Range"] = Prior.Uniform(0.2, 1);
        double[] ranks = new double[Replicates],
            covered = new double[Replicates];
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            var random = new RandomSource(11, replicate);
            double other = 0.2 + (0.8 * random.NextDouble());
            var truth = new GlmmPoint(
                [],
                SpatialSd: 2 * random.NextDouble(),
                Range: other,
                IndependentSd: effects == "Bym" ? other : 0
            );
            (GlmmProblem problem, double[] risks) = Draw(effects, family, x, y, Root(effects, x, y, truth), 1, random);
            SpatialGlmmFit fit = GlmmBayes.Fit(problem, new(new(priors), replicate, 1, 150, 600), new(1));
            ranks[replicate] = fit.State.Sample.Draws.Average(draw => draw.Point.SpatialSd < truth.SpatialSd ? 1.0 : 0);
            covered[replicate] = Coverage(fit, risks);
        }

        Assert.Equal(0.5, Sample.Mean(ranks), 4 * Math.Sqrt(1.0 / 12 / Replicates));
        Assert.Equal(1.0 / 12, Sample.Variance(ranks), 4 * Math.Sqrt(1.0 / 180 / Replicates));
        Assert.Equal(0.95, Sample.Mean(covered), 4 * Sample.StandardDeviation(covered) / Math.Sqrt(Replicates));
    }

    private static Matrix<double> Root(string effects, double[] x, double[] y, GlmmPoint truth) =>
        GlmmCases.Covariance(effects, x, y, truth).Cholesky().Factor;

    private static (GlmmProblem Problem, double[] Risks) Draw(
        string effects,
        Family family,
        double[] x,
        double[] y,
        Matrix<double> root,
        double size,
        RandomSource random
    )
    {
        double[] a = GlmmCases.Normals(x.Length, random);
        double[] risks =
        [
            .. (root * CreateVector.Dense(GlmmCases.Normals(x.Length, random)))
                .Select((effect, site) => Intercept + (Slope * a[site]) + effect)
                .Select(link => family == Family.Poisson ? Math.Exp(link) : LogisticCurve.Probability(link)),
        ];
        SpatialData data = GlmmCases.Table(
            ("x", x),
            ("y", y),
            ("a", a),
            ("n", [.. x.Select(_ => size)]),
            ("count", [.. risks.Select(risk => family.DrawCount(size * risk, size, random))])
        );
        return (
            GlmmCases.Problem(
                data,
                family == Family.Poisson ? "count ~ a + offset(log(n))" : "count ~ a",
                GlmmCases.Choices(effects, family)
            ),
            risks
        );
    }

    private static double Coverage(SpatialGlmmFit fit, double[] risks)
    {
        SpatialData predicted = Predictions.Of(fit, new(), new(1));
        return risks
            .Index()
            .Average(site =>
                predicted.Numbers("Lower")[site.Index] <= site.Item
                && site.Item <= predicted.Numbers("Upper")[site.Index]
                    ? 1.0
                    : 0
            );
    }
}
