using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Glm;
using AutoModels.Glm.Counts;
using AutoModels.Numerics;

namespace AutoModels.Tests.Glm;

public class CountSolverTests
{
    [Theory]
    [InlineData(0.8, true)]
    [InlineData(0.2, true)]
    [InlineData(0.2, false)]
    public void SmallSkewedSamplesAllConverge(double theta, bool truncated)
    {
        const int Sites = 30;
        var truth = new CountDistribution(theta, truncated);
        var model = new GlmState(Family.NegativeBinomial, Link.Log, null, null, truncated);
        string Failure(int seed)
        {
            var random = new RandomSource(seed);
            double[] term = [.. Enumerable.Range(0, Sites).Select(_ => random.NextNormal())];
            double[] counts = Array.ConvertAll(term, value => truth.Draw(Math.Exp(2 + (0.5 * value)), random));
            var basis = new OrthogonalBasis(["Intercept", "a"], [Vectors.Filled(Sites, 1), term], null, new(1));
            var found = GlmEstimate.Refit(new(model, basis, null, null, null), counts, new(1));
            return found.Converged ? "" : $"seed {seed}: {found.Outcome} at theta {found.Theta}. ";
        }

        string failures = string.Concat(Enumerable.Range(0, 300).Select(Failure));
        Assert.True(failures.Length == 0, failures);
    }
}
