using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Simulation;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;
using MathNet.Numerics.LinearAlgebra;
using static AutoModels.Tests.Geostatistics.FieldFixture;

namespace AutoModels.Tests.Geostatistics;

public class VecchiaTests
{
    private static readonly CovarianceLayout Layout = new(2, Directional: true);
    private static readonly VariogramModel Truth = new(new(CorrelationModel.Exponential, 0.1, 1, 0.2, null));

    // The nugget, the logs of two partial sills and ranges, the angle in radians and the log of the ratio.
    private static readonly double[] At = [0.2, 0.1, -2, -0.7, -0.9, 0.6, -0.8];

    public static TheoryData<CorrelationModel, double?, bool> Models =>
        new()
        {
            { CorrelationModel.Exponential, null, false },
            { CorrelationModel.Spherical, null, true },
            { CorrelationModel.Gaussian, null, false },
            { CorrelationModel.Matern, 1.5, true },
            { CorrelationModel.Matern, 2.5, false },
            { CorrelationModel.Matern, 0.8, true },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void WithEveryEarlierSampleItIsTheDenseLikelihood(
        CorrelationModel model,
        double? smoothness,
        bool restricted
    )
    {
        SampleSet samples = Samples(41);
        FieldCovariance shape = Shape(new(model, smoothness), At);
        FieldLikelihood dense = Likelihood(samples, null, restricted),
            sparse = Likelihood(samples, 40, restricted);
        Assert.IsType<SparseFactor>(sparse.Factor);
        Assert.True(dense.MoveTo(shape) && sparse.MoveTo(shape));
        Assert.Equal(dense.Loss(0.7), sparse.Loss(0.7), 1e-9);
        Assert.Equal(dense.Slopes(0.7, Layout), sparse.Slopes(0.7, Layout), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void SlopesAreThoseOfTheApproximateLikelihood(CorrelationModel model, double? smoothness, bool restricted)
    {
        var correlation = new Correlation(model, smoothness);
        FieldLikelihood likelihood = Likelihood(Samples(301), 7, restricted);
        double[] expected = new double[At.Length];
        FiniteDifferences.WithGradient(at =>
            likelihood.MoveTo(Shape(correlation, at)) ? likelihood.Loss(0.7) : double.NaN
        )(At, expected);
        likelihood.MoveTo(Shape(correlation, At));
        Assert.Equal(expected, likelihood.Slopes(0.7, Layout), (a, b) => Math.Abs(a - b) < 1e-5 * (1 + Math.Abs(a)));
    }

    [Fact]
    public void TheInformationIsHalfTheTraceOfTheTextbook()
    {
        SampleSet samples = Samples(30);
        var correlation = new Correlation(CorrelationModel.Exponential);
        Matrix<double> Moved(int parameter, double step) =>
            Dense(
                Shape(correlation, [.. At.Select((value, i) => i == parameter ? value + step : value)]),
                samples.Sites
            );
        Matrix<double> inverse = Moved(0, 0).Inverse();
        Matrix<double>[] changes = [.. At.Select((_, i) => inverse * (Moved(i, 1e-6) - Moved(i, -1e-6)) / 2e-6)];
        FieldLikelihood likelihood = Likelihood(samples, 29, restricted: false);
        likelihood.MoveTo(Shape(correlation, At));
        Assert.Equal(
            SquareMatrix.Of(At.Length, (i, j) => (changes[i] * changes[j]).Trace() / 2).Values,
            likelihood.Information(1, Layout).Values,
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    [Fact]
    public void PrecisionsAndVariancesAreThoseOfTheFactor()
    {
        Locations sites = Locations.Of(Sites(120, 4));
        Matrix<double> Whitening(SparseFactor factor)
        {
            Assert.Equal(-1, factor.Factor(Truth.Covariance, new(1)));
            double[][] columns = Matrix<double>.Build.DenseIdentity(120).ToColumnArrays();
            Array.ForEach(columns, column => factor.Whiten(column));
            return Matrix<double>.Build.DenseOfColumnArrays(columns);
        }

        var whole = new SparseFactor(new(sites, 6, new(1)));
        Matrix<double> w = Whitening(whole),
            precision = w.Transpose() * w;
        foreach (int[] block in new int[][] { [17], [.. Enumerable.Range(40, 30)] })
        {
            double[] expected = SquareMatrix.Of(block.Length, (i, j) => precision[block[i], block[j]]).Values;
            Assert.Equal(expected, whole.Precision(new(1))(block).Values, (a, b) => Math.Abs(a - b) < 1e-9);
        }

        var extension = new SparseFactor(new(sites, 6, new(1), given: 20));
        Matrix<double> root = Whitening(extension).SubMatrix(20, 100, 20, 100).Inverse();
        Assert.Equal((root * root.Transpose()).Diagonal(), extension.Variances(new(2)), (a, b) =>
            Math.Abs((a / b) - 1) < 0.005
        );
    }

    // The targets are the whole of a square gap, where each one's nearest samples lie on one edge.
    [Fact]
    public void KrigingInAGapIsFarNearerToExactThanFromTheNearestSamples()
    {
        SpatialData all = Draws(Truth, Sites(1200, 5), 1).Single();
        ILookup<bool, int> inGap = Enumerable
            .Range(0, all.SiteCount)
            .ToLookup(row =>
                Math.Abs(all.Numbers("x")[row] - 0.5) < 0.3 && Math.Abs(all.Numbers("y")[row] - 0.5) < 0.3
            );
        var field = new KnownField(Design("z ~ x", all.Take([.. inGap[false]])), Truth);
        var options = new KrigingOptions { NewData = all.Take([.. inGap[true]]) };
        SpatialData exact = KrigingTable.Of(field, options, new(1)),
            local = KrigingTable.Of(field, options with { MaxNeighbours = 60 }, new(1)),
            sparse = KrigingTable.Of(field with { Neighbours = 15 }, options, new(1));
        double Apart(SpatialData other) =>
            Vectors.RootMeanSquare([.. exact.Numbers("Prediction").Zip(other.Numbers("Prediction"), (a, b) => a - b)]);
        Assert.InRange(Apart(sparse), 0, Apart(local) / 5);
        Assert.Equal(exact.Numbers("Variance"), sparse.Numbers("Variance"), (a, b) => Math.Abs((a / b) - 1) < 0.03);
    }

    // Under the exact covariance, each whitened draw has a chi-squared sum of squares.
    [Theory]
    [InlineData(CorrelationModel.Exponential, 0)]
    [InlineData(CorrelationModel.Spherical, 0.3)]
    [InlineData(CorrelationModel.Gaussian, 0.05)]
    public void DrawsHaveTheModelsCovariance(CorrelationModel model, double nugget)
    {
        const int Count = 400,
            Fields = 50;
        Locations sites = Locations.Of(Sites(Count, 6));
        var covariance = new FieldCovariance(nugget, [new(new(model), 1, 0.3, 70, 0.3)]);
        var exact = new DenseFactor(sites);
        exact.Factor(covariance, new(1));
        var sampler = new FieldSampler(null, sites, covariance, 30, new(1));
        double meanSquare = Enumerable
            .Range(0, Fields)
            .Average(number =>
            {
                double[] draw = sampler.Draw(new(3, number));
                exact.Whiten(draw);
                return Vectors.Dot(draw, draw) / Count;
            });
        Assert.Equal(1, meanSquare, 4 * Math.Sqrt(2.0 / Count / Fields));
    }

    private static SampleSet Samples(int count) =>
        new(Design("z ~ x", Draws(Truth, Sites(count, 2), 1).Single()), 0, new(1));

    private static FieldLikelihood Likelihood(SampleSet samples, int? neighbours, bool restricted) =>
        new(samples, samples.Factor(neighbours, new(1)), restricted, new(2));

    private static FieldCovariance Shape(Correlation correlation, double[] at) =>
        new FieldModel(correlation, Layout, [], Compass.Flat).At([
            at[0],
            .. at[1..5].Select(Math.Exp),
            double.RadiansToDegrees(at[5]),
            Math.Exp(at[6]),
        ]);

    // Rotates and shrinks each separation, as gstat does.
    private static Matrix<double> Dense(FieldCovariance covariance, Locations sites) =>
        Matrix<double>.Build.Dense(sites.Count, sites.Count, (i, j) => (i == j ? covariance.Nugget : 0)
            + covariance.Structures.Sum(structure =>
            {
                Point apart = Point.Of(sites, i) - Point.Of(sites, j);
                (double sine, double cosine) = double.SinCosPi(structure.Angle / 180);
                double along = (apart.X * sine) + (apart.Y * cosine),
                    across = ((apart.X * cosine) - (apart.Y * sine)) / structure.Ratio;
                return structure.PartialSill * Math.Exp(-double.Hypot(along, across) / structure.Range);
            }));
}
