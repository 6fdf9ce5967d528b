using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics.Optimising;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static AutoModels.Tests.Geostatistics.FieldFixture;

namespace AutoModels.Tests.Geostatistics;

public class FieldLikelihoodTests
{
    public static TheoryData<CorrelationModel, double?, GeostatisticalMethod> Models =>
        new()
        {
            { CorrelationModel.Exponential, null, GeostatisticalMethod.MaximumLikelihood },
            { CorrelationModel.Spherical, null, GeostatisticalMethod.Reml },
            { CorrelationModel.Gaussian, null, GeostatisticalMethod.MaximumLikelihood },
            { CorrelationModel.Matern, 1.2, GeostatisticalMethod.Reml },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void ValueAndSlopesMatchTheTextbookFormula(
        CorrelationModel model,
        double? smoothness,
        GeostatisticalMethod method
    )
    {
        var textbook = new Textbook(model, smoothness, method, 40);
        var likelihood = new FieldLikelihood(
            textbook.Samples,
            textbook.Samples.Factor(null),
            method == GeostatisticalMethod.Reml,
            new(1)
        );
        Assert.True(likelihood.MoveTo(new(textbook.Correlation, 0.3, 1, 0.4)));
        double[] expected = new double[3];
        double loss = FiniteDifferences.WithGradient(p =>
            textbook.Loss(0.7 * p[0], 0.7 * Math.Exp(p[1]), Math.Exp(p[2]))
        )([0.3, 0, Math.Log(0.4)], expected);
        Assert.Equal(loss, likelihood.Loss(0.7), 1e-10);
        Assert.Equal(expected, likelihood.Slopes(0.7, new(1, Directional: false)), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void NoPointOfAGridBeatsTheFit(CorrelationModel model, double? smoothness, GeostatisticalMethod method)
    {
        var textbook = new Textbook(model, smoothness, method, 40);
        GeostatisticalFit fit = GeostatisticalFitter.Fit(
            textbook.Design,
            new(textbook.Correlation, method) { Intervals = IntervalMethod.Wald },
            new(1)
        );
        Assert.Equal(
            -textbook.Loss(fit.Variogram.Nugget, fit.Variogram.PartialSill, fit.Variogram.Range),
            fit.LogLikelihood!.Value,
            1e-9
        );
        foreach (double ratio in new[] { 0.01, 0.1, 0.3, 1 })
        {
            for (double range = 0.03; range < 3; range *= 1.15)
            {
                Assert.True(-textbook.Loss(ratio, 1, range, rescale: true) <= fit.LogLikelihood + 1e-9);
            }
        }
    }

    [Fact]
    public void TheProfileFallsByTheRightAmountAtEachLimit()
    {
        var textbook = new Textbook(CorrelationModel.Gaussian, null, GeostatisticalMethod.MaximumLikelihood, 50);
        GeostatisticalFit fit = GeostatisticalFitter.Fit(
            textbook.Design,
            new(textbook.Correlation) { Intervals = IntervalMethod.Profile },
            new(1)
        );
        foreach ((int held, Coefficient row) in fit.Parameters.Index())
        {
            foreach (double limit in new[] { row.Lower!.Value, row.Upper!.Value })
            {
                double Loss(double[] logs)
                {
                    double[] p = [.. logs.Select((log, i) => i == held ? limit : Math.Exp(log))];
                    return textbook.Loss(p[0], p[1], p[2]);
                }

                Minimum found = Optimiser.Minimise(
                    FiniteDifferences.WithGradient(Loss),
                    [.. fit.Parameters.Select(p => Math.Log(p.Estimate))],
                    new() { Tolerance = 1e-6, MaxStep = 1 },
                    new(1)
                );
                Assert.Equal(3.8415, 2 * (found.Value + fit.LogLikelihood!.Value), 0.01);
            }
        }
    }

    [Fact]
    public void ErrorsFollowTheAverageInformation()
    {
        var textbook = new Textbook(CorrelationModel.Gaussian, null, GeostatisticalMethod.Reml, 50);
        GeostatisticalFit fit = GeostatisticalFitter.Fit(
            textbook.Design,
            new(textbook.Correlation, GeostatisticalMethod.Reml) { Intervals = IntervalMethod.Wald },
            new(1)
        );
        Matrix<double> spread = textbook.At(fit.Variogram).Spread;
        Assert.Equal(
            spread.Diagonal().Select(Math.Sqrt),
            fit.Parameters.Select(row => row.StandardError!.Value),
            (a, b) => Math.Abs((a / b) - 1) < 1e-5
        );
    }

    [Fact]
    public void TheTrendHasKenwardAndRogersLimits()
    {
        var textbook = new Textbook(CorrelationModel.Gaussian, null, GeostatisticalMethod.Reml, 50);
        GeostatisticalFit fit = GeostatisticalFitter.Fit(
            textbook.Design,
            new(textbook.Correlation, GeostatisticalMethod.Reml) { Intervals = IntervalMethod.Wald },
            new(1)
        );
        Expansion at = textbook.At(fit.Variogram);
        foreach ((int term, Coefficient row) in fit.Coefficients.Index())
        {
            Vector<double> weights = at.Weights.Row(term);
            Vector<double> slopes = Vector<double>.Build.Dense(3, i => weights * at.Changes[i] * weights);
            Matrix<double> added = Matrix<double>.Build.Dense(3, 3, (i, j) =>
                weights * at.Changes[i] * at.Projection * at.Changes[j] * weights
            );
            double variance = weights * at.Covariance * weights,
                degrees = 2 * variance * variance / (slopes * at.Spread * slopes),
                reach = StudentT.InvCDF(0, 1, degrees, 0.975) * Math.Sqrt(variance + (2 * (added * at.Spread).Trace()));
            Assert.Equal(reach, row.Upper!.Value - row.Estimate, 1e-3 * reach);
        }
    }

    [Fact]
    public void WaldLimitsOfMaximumLikelihoodAreCentredOneScoringStepTowardsReml()
    {
        var textbook = new Textbook(CorrelationModel.Gaussian, null, GeostatisticalMethod.MaximumLikelihood, 50);
        GeostatisticalFit fit = GeostatisticalFitter.Fit(
            textbook.Design,
            new(textbook.Correlation) { Intervals = IntervalMethod.Wald },
            new(1)
        );
        Expansion at = textbook.At(fit.Variogram);
        Matrix<double> takenByTrend = at.Covariance.Inverse() - at.Projection;
        Vector<double> step =
            at.Spread * Vector<double>.Build.Dense(3, i => (takenByTrend * at.Changes[i]).Trace() / 2);
        foreach ((int parameter, Coefficient row) in fit.Parameters.Index().Skip(1))
        {
            double logError = row.StandardError!.Value / row.Estimate,
                centre = row.Lower!.Value * Math.Exp(1.959964 * logError);
            Assert.True(centre > 1.01 * row.Estimate);
            Assert.Equal(step[parameter] / row.Estimate, Math.Log(centre / row.Estimate), 1e-3);
            double degrees = 2 / (logError * logError),
                beyond = row.Term == "Range"
                    ? Normal.CDF(0, logError, Math.Log(centre / row.Upper!.Value))
                    : ChiSquared.CDF(degrees, degrees * centre / row.Upper!.Value);
            Assert.Equal(0.025, beyond, 1e-6);
        }
    }

    [Fact]
    public void ThreadsChangeNoBitOfALargeFit()
    {
        Design design = Design(
            "z ~ x",
            Draws(new VariogramModel(new(CorrelationModel.Exponential, 0.2, 1, 0.1, null)), Sites(310, 1), 1).Single()
        );
        double[] Estimates(int threads) =>
            GeostatisticalFitter
                .Fit(
                    design,
                    new(new(CorrelationModel.Exponential), GeostatisticalMethod.Reml)
                    {
                        Intervals = IntervalMethod.Wald,
                    },
                    new(threads)
                )
                .Parameters.Estimates();
        Assert.Equal(Estimates(1), Estimates(3));
    }

    /// <param name="Changes">The covariance's derivatives by the nugget, partial sill and range.</param>
    /// <param name="Spread">The inverse of the average information on those.</param>
    /// <param name="Weights">Those of generalised least squares.</param>
    private sealed record Expansion(
        Matrix<double> Covariance,
        Matrix<double> Projection,
        Matrix<double>[] Changes,
        Matrix<double> Spread,
        Matrix<double> Weights
    );

    /// <summary>The likelihood of z ~ x by dense inverses.</summary>
    private sealed class Textbook
    {
        private readonly Matrix<double> x;
        private readonly bool restricted;

        public Textbook(CorrelationModel model, double? smoothness, GeostatisticalMethod method, int count)
        {
            (Correlation, restricted) = (new(model, smoothness), method == GeostatisticalMethod.Reml);
            Design = FieldFixture.Design(
                "z ~ x",
                Draws(new VariogramModel(new(model, 0.1, 1, 0.3, smoothness)), Sites(count, 2), 1).Single()
            );
            Samples = new(Design, 0, new(1));
            (x, Y) = (
                Matrix<double>.Build.DenseOfColumnArrays(Design.Columns),
                Vector<double>.Build.Dense(Design.Response())
            );
        }

        public Correlation Correlation { get; }

        public Design Design { get; }

        public SampleSet Samples { get; }

        public Vector<double> Y { get; }

        public Matrix<double> Covariance(double nugget, double sill, double range) =>
            Matrix<double>.Build.Dense(Y.Count, Y.Count, (i, j) =>
                (sill * Correlation.At(Samples.Sites.Distance(i, j), range)) + (i == j ? nugget : 0)
            );

        public Matrix<double> Projection(Matrix<double> covariance)
        {
            Matrix<double> inverse = covariance.Inverse(),
                weighted = inverse * x;
            return inverse - (weighted * (x.Transpose() * weighted).Inverse() * weighted.Transpose());
        }

        public Expansion At(VariogramModel curve)
        {
            Matrix<double> covariance = Covariance(curve.Nugget, curve.PartialSill, curve.Range),
                p = Projection(covariance),
                weighted = covariance.Solve(x).Transpose();
            Matrix<double> AtRange(double change) => Covariance(0, curve.PartialSill, curve.Range + change);
            Matrix<double>[] changes =
            [
                Covariance(1, 0, curve.Range),
                Covariance(0, 1, curve.Range),
                (AtRange(1e-6) - AtRange(-1e-6)) / 2e-6,
            ];
            Matrix<double> information = Matrix<double>.Build.Dense(3, 3, (i, j) =>
                Y * p * changes[i] * p * changes[j] * p * Y / 2
            );
            return new(covariance, p, changes, information.Inverse(), (weighted * x).Solve(weighted));
        }

        /// <param name="rescale">Whether to multiply the covariance by whatever is best.</param>
        public double Loss(double nugget, double sill, double range, bool rescale = false)
        {
            Matrix<double> covariance = Covariance(nugget, sill, range);
            double freedom = Y.Count - (restricted ? 2 : 0),
                squares = Y * Projection(covariance) * Y,
                scale = rescale ? squares / freedom : 1;
            double restriction = restricted
                ? Math.Log((x.Transpose() * covariance.Solve(x)).Determinant() / (x.Transpose() * x).Determinant())
                : 0;
            return (
                    (freedom * Math.Log(2 * Math.PI * scale))
                    + covariance.Cholesky().DeterminantLn
                    + restriction
                    + (squares / scale)
                ) / 2;
        }
    }
}
