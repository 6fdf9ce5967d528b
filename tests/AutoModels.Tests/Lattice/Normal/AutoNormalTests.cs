using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Normal;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Lattice.Normal;

/// <summary>
/// The sparse, profiled and interpolated arithmetic against the model's definition, written out in dense matrices.
/// </summary>
public class AutoNormalTests
{
    private const string ModelFormula = "z ~ u + offset(v)";

    public static TheoryData<Parameterisation, string?> Forms =>
        new()
        {
            { Parameterisation.Traditional, null },
            { Parameterisation.Centred, null },
            { Parameterisation.Traditional, "factor" },
            { Parameterisation.Centred, "factor" },
        };

    [Theory]
    [MemberData(nameof(Forms))]
    public void MaximumLikelihoodIsTheTopOfTheDenseLikelihoodAndHasItsCurvature(
        Parameterisation form,
        string? varianceColumn
    )
    {
        var dense = new DenseModel(form, varianceColumn);
        AutoNormalFit fit = dense.Fit(AutoNormalMethod.MaximumLikelihood);
        Coefficient[] rows = [.. fit.Coefficients, .. fit.Parameters];
        double[] estimate = [.. rows.Select(row => row.Estimate)],
            gradient = new double[rows.Length];
        Objective objective = FiniteDifferences.WithGradient(point => -dense.LogLikelihood(point));
        Assert.Equal(-objective(estimate, gradient), fit.LogLikelihood!.Value, 1e-7);
        SquareMatrix covariance = FiniteDifferences.Hessian(objective, estimate, new(), 1e-4).Inverse()!;
        Assert.InRange(covariance.QuadraticForm(gradient), 0, 1e-9);
        Assert.All(rows.Index(), row =>
            Assert.Equal(1, row.Item.StandardError!.Value / Math.Sqrt(covariance[row.Index, row.Index]), 1e-3)
        );
    }

    [Fact]
    public void AMeanThatDwarfsTheNoiseGivesASharpPeakThatIsStillFound()
    {
        var dense = new DenseModel(Parameterisation.Traditional, null, intercept: 1000);
        AutoNormalFit fit = dense.Fit(AutoNormalMethod.MaximumLikelihood);
        Assert.Equal(
            dense.LogLikelihood([.. fit.Coefficients.Estimates(), fit.Parameters[0].Estimate]),
            fit.LogLikelihood!.Value,
            1e-4
        );
        Assert.Equal(DenseModel.Truth[2], fit.Dependence[0], 4 * fit.Coefficients[^1].StandardError!.Value);
        Assert.InRange(fit.Coefficients[^1].StandardError!.Value, 0, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void PseudoLikelihoodIsTheTopOfTheSumOfConditionals(Parameterisation form, string? varianceColumn)
    {
        var dense = new DenseModel(form, varianceColumn);
        AutoNormalFit fit = dense.Fit(AutoNormalMethod.PseudoLikelihood);
        double[] gradient = new double[4];
        Assert.Equal(
            FiniteDifferences.WithGradient(dense.LogPseudoLikelihood)(
                [.. fit.Coefficients.Estimates(), fit.Parameters[0].Estimate],
                gradient
            ),
            fit.LogPseudoLikelihood!.Value,
            1e-8
        );
        Assert.All(gradient, slope => Assert.Equal(0, slope, 1e-3));

        double[] eigenvalues = [.. dense.Weights.Evd().EigenValues.Select(value => value.Real)];
        Assert.Equal(1 / eigenvalues.Min(), fit.ValidRange!.Lower, 1e-8);
        Assert.Equal(1 / eigenvalues.Max(), fit.ValidRange.Upper, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void DrawsGivenSomeSitesHaveTheDenseConditionalMoments(Parameterisation form, string? varianceColumn)
    {
        const int Draws = 3000;
        var dense = new DenseModel(form, varianceColumn);
        double[] held = [.. dense.Data.Numbers("z").Select((value, site) => site % 3 == 0 ? value : double.NaN)];
        int[] free = [.. Enumerable.Range(0, held.Length).Where(site => site % 3 != 0)];
        (Vector<double> mean, Matrix<double> precision) = dense.Joint(DenseModel.Truth);
        Matrix<double> covariance = CreateMatrix
            .Dense(free.Length, free.Length, (i, j) => precision[free[i], free[j]])
            .Inverse();
        Vector<double> pull =
            precision * CreateVector.Dense(held.Length, site => site % 3 == 0 ? held[site] - mean[site] : 0);
        Vector<double> shift = covariance * CreateVector.Dense(free.Length, i => pull[free[i]]);

        IMapSampler sampler = dense.Model.Samplers(new(9, Draws), held, new())();
        double[][] maps = [.. Enumerable.Range(0, Draws).Select(_ => new double[held.Length])];
        Assert.All(maps.Index(), map => sampler.Draw(map.Index, map.Item));
        Assert.Equal(held[0], maps[0][0]);
        foreach ((int i, int site) in free.Index())
        {
            double[] values = Array.ConvertAll(maps, map => map[site]);
            Assert.Equal(mean[site] - shift[i], Sample.Mean(values), 4 * Math.Sqrt(covariance[i, i] / Draws));
            Assert.Equal(1, Sample.Variance(values) / covariance[i, i], 4 * Math.Sqrt(2.0 / Draws));
        }
    }

    private sealed class DenseModel
    {
        public static readonly double[] Truth = [2, 0.7, 0.08, 1.5];
        private readonly Parameterisation form;
        private readonly string? varianceColumn;
        private readonly Vector<double> factors;

        public DenseModel(Parameterisation form, string? varianceColumn, double? intercept = null)
        {
            (this.form, this.varianceColumn) = (form, varianceColumn);
            SpatialData grid = RandomGrids.Ragged(new(4), leastSide: 7);
            grid = grid.WithColumns(
                Column.OfNumbers("factor", [.. grid.Numbers("v").Select(value => 0.3 + (4 * value))])
            );
            NeighbourhoodWeight weights = new NeighbourhoodTemplate(new() { Radius = 1.5, Power = 1 }).WeightsFor(
                grid,
                null,
                new()
            );
            Model = new(
                new(ModelFormula, Family.Normal, form, weights, [intercept ?? Truth[0], Truth[1], Truth[2]])
                {
                    Variance = Truth[3],
                    VarianceColumn = varianceColumn,
                }
            );
            Data = Model.Simulate(new(new(1, 1)), new()).Single();
            factors = CreateVector.Dense(grid.SiteCount, site =>
                varianceColumn is null ? 1 : grid.Numbers(varianceColumn)[site]
            );
            Weights = CreateMatrix.Dense(grid.SiteCount, grid.SiteCount, (n, m) =>
                weights.Matrix.EntriesOf(n).FirstOrDefault(entry => entry.Neighbour == m).Weight
                * Math.Sqrt(factors[n] / factors[m])
            );
        }

        public AutoNormalModel Model { get; }

        public SpatialData Data { get; }

        public Matrix<double> Weights { get; }

        private Vector<double> Response => CreateVector.DenseOfArray(Data.Numbers("z"));

        public AutoNormalFit Fit(AutoNormalMethod method) =>
            AutoNormalFitter.Fit(
                new(Formula.Parse(ModelFormula), Data),
                new() { Neighbourhood = Model.Neighbourhood },
                form,
                method,
                varianceColumn,
                new()
            );

        public (Vector<double> Mean, Matrix<double> Precision) Joint(double[] point)
        {
            Matrix<double> filter = CreateMatrix.DenseIdentity<double>(factors.Count) - (point[2] * Weights);
            return (
                form == Parameterisation.Centred ? Trend(point) : filter.Solve(Trend(point)),
                filter.MapIndexed((n, _, value) => value / (point[3] * factors[n]))
            );
        }

        public double LogLikelihood(double[] point)
        {
            (Vector<double> mean, Matrix<double> precision) = Joint(point);
            return (
                    precision.Cholesky().DeterminantLn
                    - (factors.Count * Math.Log(2 * Math.PI))
                    - ((Response - mean) * (precision * (Response - mean)))
                ) / 2;
        }

        public double LogPseudoLikelihood(double[] point) =>
            (
                Response
                - Trend(point)
                - (point[2] * Weights * (form == Parameterisation.Centred ? Response - Trend(point) : Response))
            )
                .Select(
                    (residual, site) =>
                        MathNet.Numerics.Distributions.Normal.PDFLn(0, Math.Sqrt(point[3] * factors[site]), residual)
                )
                .Sum();

        private Vector<double> Trend(double[] point) =>
            point[0]
            + (point[1] * CreateVector.DenseOfArray(Data.Numbers("u")))
            + CreateVector.DenseOfArray(Data.Numbers("v"));
    }
}
