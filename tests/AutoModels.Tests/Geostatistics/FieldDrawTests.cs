using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Numerics;
using static AutoModels.Tests.Geostatistics.FieldFixture;

namespace AutoModels.Tests.Geostatistics;

public class FieldDrawTests
{
    private const int Count = 6000;
    private static readonly VariogramModel Model = new(new(CorrelationModel.Exponential, 0.2, 0.6, 0.3, null));

    [Fact]
    public void DrawsHaveTheModelsCovariance()
    {
        SpatialData sites = Sites(5, 1);
        double[][] draws = [.. Draws(Model, sites, Count).Select(draw => draw.Numbers("z"))];
        for (int i = 0; i < 5; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                AssertMean(
                    (0.6 * Math.Exp(-Locations.Of(sites).Distance(i, j) / 0.3)) + (i == j ? 0.2 : 0),
                    draws.Select(z => z[i] * z[j])
                );
            }
        }
    }

    // With six samples and a target far outside them, most of the variance comes from the trend.
    [Fact]
    public void ConditionalDrawsHaveTheKrigingMeanAndVariance()
    {
        GeostatisticalFit fit = GeostatisticalFitter.Fit(
            Design("z ~ x", Draws(Model, Sites(6, 1), 1).Single()),
            Model,
            null,
            new(1)
        );
        SpatialData targets = Sites(2, 2).WithColumns(Column.OfNumbers("x", [0.5, 3])),
            kriged = KrigingTable.Of(fit.Field, new() { NewData = targets }, new(1));
        double[][] draws = [.. Draws(fit, targets, Count, conditional: true).Select(draw => draw.Numbers("z"))];
        foreach ((int site, double mean) in kriged.Numbers("Prediction").Index())
        {
            AssertMean(mean, draws.Select(z => z[site]));
            AssertMean(kriged.Numbers("Variance")[site], draws.Select(z => Math.Pow(z[site] - mean, 2)));
        }
    }

    // With three samples and a distant target, the Lagrange term is far larger than the Monte Carlo error.
    [Fact]
    public void TheBackTransformIsUnbiased()
    {
        SpatialData sites = Sites(3, 1),
            target = Sites(1, 2).WithColumns(Column.OfNumbers("x", [5]));
        AssertMean(
            Math.Exp(0.8 / 2),
            Draws(Model, sites, Count)
                .Select(draw =>
                    KrigingTable
                        .Of(
                            new(Design("log(exp(z)) ~ 1", draw), Model),
                            new() { NewData = target, BackTransform = true },
                            new(1)
                        )
                        .Numbers("Prediction")[0]
                )
        );
    }

    [Fact]
    public void ASmoothFieldCanBeDrawnWhereItsCovarianceIsSingular()
    {
        SpatialData sites = Sites(200, 1);
        double[] z = Draws(new VariogramModel(new(CorrelationModel.Gaussian, 0, 1, 5, null)), sites, 1)
            .Single()
            .Numbers("z");
        Assert.InRange(z.Max() - z.Min(), 1e-3, 2);
    }

    private static void AssertMean(double expected, IEnumerable<double> draws)
    {
        double[] values = [.. draws];
        Assert.Equal(expected, Sample.Mean(values), 4 * Sample.StandardDeviation(values) / Math.Sqrt(values.Length));
    }
}
