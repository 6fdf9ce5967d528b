using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Glmm;
using AutoModels.Glmm.Effects;
using AutoModels.Glmm.Laplace;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Tests.Glmm;

public class MarginalLikelihoodTests
{
    [Theory]
    [InlineData(Family.Poisson, 0.3)]
    [InlineData(Family.Poisson, 6)]
    [InlineData(Family.Binomial, -2.5)]
    public void QuadratureAgreesWithAFineGridAndWithDifferences(Family family, double sd)
    {
        GlmmProblem problem = GlmmCases.Problem(Data(6), "count ~ 1", GlmmCases.Choices("Independent", family));
        var likelihood = new QuadratureLikelihood(problem, new(1));
        double[] at = [-0.7, sd];
        double[] nodes = [.. Enumerable.Range(-4500, 9001).Select(node => node * 0.002)];
        double Row(int row) =>
            nodes.Sum(z => Math.Exp(problem.LogProbability(row, Math.Min(30, at[0] + (sd * z))) - (z * z / 2)));
        double exact = Enumerable
            .Range(0, problem.Size)
            .Sum(row => Math.Log(Row(row) * 0.002 / Math.Sqrt(2 * Math.PI)));
        Assert.Equal(exact, likelihood.LogLikelihood(at), 1e-7);

        double[] gradient = new double[2];
        double[] expected = new double[2];
        likelihood.Evaluate(at, gradient);
        FiniteDifferences.WithGradient(point => likelihood.Evaluate(point, []), 1e-4)(at, expected);
        Assert.All(gradient.Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1e-4));
    }

    [Fact]
    public void TheEstimateOfLaplacesErrorIsExactForIndependentEffects()
    {
        GlmmProblem problem = GlmmCases.Problem(
            Data(10),
            "count ~ 1",
            GlmmCases.Choices("Independent", Family.Poisson)
        );
        double[] at = [-0.7, 1.1];
        var laplace = new LaplaceLikelihood(problem, new(1));
        double missing = new QuadratureLikelihood(problem, new(1)).LogLikelihood(at) - laplace.LogLikelihood(at);
        Assert.Equal(missing, LaplaceError.Missing(problem, new(problem, laplace.PointAt(at), new(1))), 1e-7);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    public void TheEstimateOfLaplacesErrorIsNearThatOfImportanceSampling(double range)
    {
        GlmmProblem problem = GlmmCases.Problem(Data(8), "count ~ 1", GlmmCases.Choices("Field", Family.Poisson));
        var point = new GlmmPoint([-0.7], SpatialSd: 0.8, Range: range);
        var effects = new LaplaceEffects(problem, point, new(1));
        double estimated = LaplaceError.Missing(problem, effects);
        effects.Latent.Update(point, problem.Baseline(point), effects.Mode);
        var random = new RandomSource(1);
        LatentValues drawn = effects.Latent.NewValues();
        double Ratio(int draw)
        {
            effects.Latent.Draw(GlmmCases.Normals(effects.Latent.NoiseSize, random), drawn);
            double rise = problem.Expand(drawn.Predictor).LogLikelihood - effects.Mode.LogLikelihood;
            return Math.Exp(rise - effects.Mode.Rise(drawn.Predictor));
        }

        // A ranking passes over errors in the log-likelihood of under a quarter.
        Assert.Equal(Math.Log(Enumerable.Range(0, 20_000).Average(Ratio)), estimated, 0.25);
    }

    [Fact]
    public void ASparseFieldHasTheVariancesThatItsSolvesImply()
    {
        GlmmChoices choices = GlmmCases.Choices("Field", Family.Poisson) with { MaxNeighbours = 15 };
        SpatialEffect effect = GlmmCases.Problem(Data(24), "count ~ 1", choices).Spatial;
        effect.Set(new([], SpatialSd: 0.9, Range: 5));
        var random = new RandomSource(2);
        effect.Factor([.. Enumerable.Range(0, effect.Size).Select(_ => random.NextDouble())]);
        double[] column = new double[effect.Size];
        foreach ((int site, double variance) in effect.Variances().Index())
        {
            double[] unit = new double[effect.Size];
            unit[site] = 1;
            effect.Solve(unit, new double[effect.Size], column);
            Assert.Equal(column[site], variance, 1e-10);
        }
    }

    private static SpatialData Data(int side)
    {
        var random = new RandomSource(1);
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, side * side).Select(value)];
        return GlmmCases.Table(
            ("x", Each(cell => cell % side)),
            ("y", Each(cell => cell / side)),
            ("n", Each(_ => 12)),
            ("count", Each(_ => Math.Min(12, CountDraws.Poisson(Math.Exp(random.NextNormal() - 0.7), random))))
        );
    }
}
