using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Tests.Geostatistics;

public class ProfileLimitTests
{
    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void APoissonCountHasItsClosedFormDevianceAtEachLimit(int side)
    {
        static double Loss(double mean) => mean - 3 - (3 * Math.Log(mean / 3));
        double limit = ProfileLimit.Find(Loss, 3, side, side < 0 ? 1e-9 : 100, 1e-6).Value;
        Assert.Equal(side, Math.Sign(limit - 3));
        Assert.Equal(3.841459, 2 * Loss(limit), 1e-4);
    }

    [Fact]
    public void ALikelihoodThatLevelsOffHasNoLimit() =>
        Assert.Null(ProfileLimit.Find(value => 1 - Math.Exp(-value), 0, 1, 50, 1e-3));

    // A limit that is too short leaves out some covariance whose deviance is under 3.84. A fine grid finds those with
    // no search.
    [Theory]
    [InlineData(CorrelationModel.Exponential, null)]
    [InlineData(CorrelationModel.Matern, 2.5)]
    [InlineData(CorrelationModel.Gaussian, null)]
    [InlineData(CorrelationModel.Spherical, null)]
    public void LimitsTakeInEveryCovarianceThatFitsWellEnough(CorrelationModel model, double? smoothness)
    {
        List<string> missed = [];
        int tested = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var truth = new VariogramModel(new(model, seed % 3 * 0.1, 1, 0.03 * (1 + (seed % 5)), smoothness));
            SpatialData data = FieldFixture.Draws(truth, FieldFixture.Sites(40, seed), seed + 1).Last();
            GeostatisticalMethod method =
                seed % 2 == 0 ? GeostatisticalMethod.Reml : GeostatisticalMethod.MaximumLikelihood;
            GeostatisticalFit fit = GeostatisticalFitter.Fit(
                FieldFixture.Design("z ~ 1", data),
                new(new(model, smoothness), method) { Intervals = IntervalMethod.Profile },
                new(1)
            );
            foreach (double[] values in fit.Variogram.PartialSill > 0 ? WellFitting(fit, method) : [])
            {
                tested++;
                missed.AddRange(
                    fit.Parameters.Where((row, i) => values[i] < 0.99 * row.Lower || values[i] > 1.01 * row.Upper)
                        .Select(row => $"{row.Term} of field {seed}")
                );
            }
        }

        Assert.True(tested > 1000);
        Assert.Equal("", string.Join(", ", missed.Distinct()));
    }

    // The floor is three Monte Carlo errors below 92%. The true axis is far from 0 and 180, so no limit wraps round.
    [Fact]
    public void TheLimitsOfAnAngleCoverWithFewSamples()
    {
        const int Fields = 80;
        var truth = new VariogramModel(
            new(CorrelationModel.Exponential, 0.3, 1, 0.2, null) { Angle = 90, Ratio = 0.4 }
        );
        var options = new FieldOptions(new(CorrelationModel.Exponential)) { Anisotropic = true };
        int covered = FieldFixture
            .Draws(truth, FieldFixture.Sites(50, 1), Fields)
            .Select(data => GeostatisticalFitter.Fit(FieldFixture.Design("z ~ 1", data), options, new(1)))
            .Select(fit => fit.Parameters["Angle"]!)
            .Count(angle => !(angle.Lower > 90 || angle.Upper < 90));
        Assert.InRange(covered, (0.92 * Fields) - (3 * Math.Sqrt(0.92 * 0.08 * Fields)), Fields);
    }

    private static IEnumerable<double[]> WellFitting(GeostatisticalFit fit, GeostatisticalMethod method)
    {
        var samples = new SampleSet(fit.Design, 0, new(1));
        var likelihood = new FieldLikelihood(
            samples,
            samples.Factor(null),
            method == GeostatisticalMethod.Reml,
            new(1)
        );
        Correlation correlation = fit.Variogram.Covariance.Widest.Correlation;
        for (double range = 0.005; range < 10; range *= 1.2)
        {
            for (double ratio = 1e-5; ratio < 100; ratio *= 1.5)
            {
                for (int step = -8; step <= 8 && likelihood.MoveTo(new(correlation, ratio, 1, range)); step++)
                {
                    double sill = likelihood.BestVariance * Math.Exp(0.07 * step);
                    if (2 * (fit.LogLikelihood + likelihood.Loss(sill)) < 3.8)
                    {
                        yield return [ratio * sill, sill, range];
                    }
                }
            }
        }
    }
}
