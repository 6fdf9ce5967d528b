using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Priors;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm;
using AutoModels.Glmm.Bayes;
using AutoModels.Glmm.Effects;
using AutoModels.Glmm.Laplace;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Glmm;

public class GlmmAlgebraTests
{
    private static readonly (double[] X, double[] Y) Sites = GlmmCases.BrokenGrid(7);

    public static TheoryData<string> Effects => ["Independent", "Field", "Independent+Field", "Bym"];

    [Theory]
    [MemberData(nameof(Effects))]
    public void TheNormalApproximationAgreesWithDenseAlgebra(string effects)
    {
        // In a BYM model the whole of the smaller component has no data.
        GlmmProblem problem = GlmmCases.Problem(
            Data(hideBeyond: effects == "Bym" ? 4 : 9),
            "count ~ a",
            GlmmCases.Choices(effects, Family.Poisson)
        );
        var point = new GlmmPoint([], SpatialSd: 0.8, Range: 2, IndependentSd: problem.Model.Independent ? 0.5 : 0);
        int n = problem.Size;
        var random = new RandomSource(3);
        Quadratic quadratic = problem.Expand(GlmmCases.Normals(n, random));
        double[] baseline = GlmmCases.Normals(n, random),
            precisions = [0.3, 2];
        var latent = new LatentGaussian(problem, problem.Columns, precisions, new(1));
        Assert.True(latent.Update(point, baseline, quadratic));

        Matrix<double> effectsOnly = GlmmCases.Covariance(effects, Sites.X, Sites.Y, point),
            z = CreateMatrix.DenseOfColumnArrays(problem.Columns);
        Matrix<double> prior =
            effectsOnly + (z * CreateMatrix.DenseOfDiagonalArray(precisions).Inverse() * z.Transpose());
        Matrix<double> weights = CreateMatrix.DenseOfDiagonalArray(quadratic.Weight),
            identity = CreateMatrix.DenseIdentity<double>(n);
        Matrix<double> posterior = prior * (identity + (weights * prior)).Inverse();
        Vector<double> push =
            CreateVector.Dense(quadratic.Score)
            - (weights * (CreateVector.Dense(baseline) - CreateVector.Dense(quadratic.Centre)));
        Assert.True(
            (
                CreateVector.Dense(baseline) + (posterior * push) - CreateVector.Dense(latent.Mean.Predictor)
            ).InfinityNorm() < 1e-6
        );
        double logDeterminant = Math.Log((identity + (weights * prior)).Determinant() * precisions[0] * precisions[1]);
        Assert.Equal(
            quadratic.Rise(baseline) + (((push * posterior * push) - logDeterminant) / 2),
            latent.LogMarginal,
            1e-6
        );
        Assert.True(
            (
                (effectsOnly * (identity + (weights * effectsOnly)).Inverse()).Diagonal()
                - CreateVector.Dense(latent.Variances())
            ).InfinityNorm() < 1e-7
        );

        Matrix<double> map = CreateMatrix.DenseOfColumnVectors(
            Enumerable
                .Range(0, latent.NoiseSize)
                .Select(unit =>
                {
                    LatentValues drawn = latent.NewValues();
                    latent.Draw([.. Enumerable.Range(0, latent.NoiseSize).Select(i => i == unit ? 1.0 : 0)], drawn);
                    return CreateVector.Dense(drawn.Predictor) - CreateVector.Dense(latent.Mean.Predictor);
                })
        );
        Assert.True((map.TransposeAndMultiply(map) - posterior).InfinityNorm() < 1e-6);
        double[] pulled = new double[latent.NoiseSize];
        latent.PullBack(quadratic.Score, pulled);
        Assert.True(
            (
                map.TransposeThisAndMultiply(CreateVector.Dense(quadratic.Score)) - CreateVector.Dense(pulled)
            ).InfinityNorm() < 1e-8
        );

        (double[] first, double[] second) = (
            GlmmCases.Normals(latent.NoiseSize, random),
            GlmmCases.Normals(latent.NoiseSize, random)
        );
        (LatentValues wanted, LatentValues found) = (latent.NewValues(), latent.NewValues());
        latent.Draw(first, wanted);
        latent.Draw(second, found);
        latent.Draw(
            [
                .. CreateVector.Dense(second)
                    + CreateVector.Dense(latent.Signature(first, wanted))
                    - CreateVector.Dense(latent.Signature(second, found)),
            ],
            found
        );
        Assert.True((CreateVector.Dense(wanted.Predictor) - CreateVector.Dense(found.Predictor)).InfinityNorm() < 1e-8);
    }

    [Theory]
    [InlineData("Independent", Family.Binomial)]
    [InlineData("Independent+Field", Family.Binomial)]
    [InlineData("Field", Family.Poisson)]
    [InlineData("Bym", Family.Poisson)]
    public void TheLaplaceGradientAgreesWithDifferences(string effects, Family family)
    {
        GlmmChoices choices = GlmmCases.Choices(effects, family) with
        {
            Exposure = family == Family.Poisson ? "share" : null,
        };
        var likelihood = new LaplaceLikelihood(GlmmCases.Problem(Data(hideBeyond: 5), "count ~ a", choices), new(1));
        double[] at = [.. Enumerable.Range(0, likelihood.Size).Select(i => 0.3 + (0.1 * i))],
            gradient = new double[at.Length],
            expected = new double[at.Length];
        likelihood.Evaluate(at, gradient);
        FiniteDifferences.WithGradient(point => likelihood.Evaluate(point, []), 1e-4)(at, expected);
        Assert.All(gradient.Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1e-4));
    }

    [Theory]
    [MemberData(nameof(Effects))]
    public void ABayesianFitPredictsTheSameSpatialEffectAtItsSitesGivenAsNewData(string effects)
    {
        SpatialData data = Data(hideBeyond: 9);
        SpatialGlmmFit fit = GlmmBayes.Fit(
            GlmmCases.Problem(data, "count ~ a", GlmmCases.Choices(effects, Family.Poisson)),
            new(PriorChoices.None, 1, 2, 50, 50),
            new(1)
        );
        int[] rows = [5, 0, 5, 30];
        SpatialData own = Predictions.Of(fit, new(), new(1)),
            again = Predictions.Of(fit, new() { NewData = data.Take(rows) }, new(2));
        Assert.Equal(effects != "Independent", own.FindColumn("SpatialEffect") is not null);
        foreach (
            string name in effects switch
            {
                "Independent" => [],
                "Field" => ["SpatialEffect", "Prediction"],
                _ => new[] { "SpatialEffect" },
            }
        )
        {
            Assert.All(rows.Index(), row =>
                Assert.Equal(own.Numbers(name)[row.Item], again.Numbers(name)[row.Index], 1e-3)
            );
        }
    }

    private static SpatialData Data(double hideBeyond)
    {
        var random = new RandomSource(1);
        double[] Each(Func<double, double> value) => [.. Sites.X.Select(value)];
        return GlmmCases.Table(
            ("x", Sites.X),
            ("y", Sites.Y),
            ("a", Each(_ => random.NextNormal())),
            ("share", Each(_ => random.NextDouble())),
            ("n", Each(_ => 9)),
            ("count", Each(x => x > hideBeyond ? double.NaN : random.Next(10)))
        );
    }
}
