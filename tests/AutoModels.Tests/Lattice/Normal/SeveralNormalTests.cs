using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Normal;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Lattice.Normal;

/// <summary>Two overlapping neighbourhoods, and profile limits, against the model in dense matrices.</summary>
public class SeveralNormalTests
{
    [Theory]
    [InlineData(Parameterisation.Traditional)]
    [InlineData(Parameterisation.Centred)]
    public void MaximumLikelihoodIsTheTopOfTheDenseLikelihoodAndHasItsCurvature(Parameterisation form)
    {
        var dense = new DenseModel(form, [0.2, -0.08]);
        AutoNormalFit fit = dense.Fit(AutoNormalMethod.MaximumLikelihood);
        double[] gradient = new double[fit.Rows.Length];
        Objective objective = FiniteDifferences.WithGradient(point => -dense.LogLikelihood(point), 1e-6);
        Assert.Equal(-objective(fit.Estimates, gradient), fit.LogLikelihood!.Value, 1e-7);
        SquareMatrix covariance = FiniteDifferences.Hessian(objective, fit.Estimates, new(), 1e-4).Inverse()!;
        Assert.InRange(covariance.QuadraticForm(gradient), 0, 1e-7);
        Assert.All(fit.Rows.Index(), row =>
            Assert.Equal(1, row.Item.StandardError!.Value / covariance.Deviation(row.Index), 2e-3)
        );
    }

    [Theory]
    [InlineData(Parameterisation.Traditional)]
    [InlineData(Parameterisation.Centred)]
    public void PseudoLikelihoodIsTheLeastSumOfSquaredConditionalResiduals(Parameterisation form)
    {
        var dense = new DenseModel(form, [0.1, -0.05]);
        AutoNormalFit fit = dense.Fit(AutoNormalMethod.PseudoLikelihood);
        double[] gradient = new double[fit.Coefficients.Count];
        double squares = FiniteDifferences.WithGradient(dense.Squares)(fit.Coefficients.Estimates(), gradient);
        Assert.Equal(squares, fit.Deviance!.Value, 1e-8);
        Assert.All(gradient, slope => Assert.Equal(0, slope, 1e-3));
    }

    [Theory]
    [InlineData(new[] { 0.255 })]
    [InlineData(new[] { 0.2, -0.08 })]
    public void LimitsLieWhereTheDenseRestrictedLikelihoodHasFallenBy192(double[] truth)
    {
        var dense = new DenseModel(Parameterisation.Centred, truth);
        AutoNormalFit fit = dense.Fit(AutoNormalMethod.MaximumLikelihood);
        static double Highest(Func<double, double> height, double from, double to)
        {
            double[] scan = [.. Enumerable.Range(0, 13).Select(step => double.Lerp(from, to, step / 12.0))];
            return -Optimiser.MinimiseByScan(value => -height(value), scan, 1, 1e-4, new()).Value;
        }

        double Profile(double first) =>
            truth.Length == 1
                ? dense.Restricted([first])
                : Highest(second => dense.Restricted([first, second]), -0.3, 0.1);
        Coefficient row = fit.Coefficients[2];
        double top = Highest(Profile, row.Lower!.Value, row.Upper!.Value);
        Assert.Equal(Tails.Z95, Math.Sqrt(2 * (top - Profile(row.Lower.Value))), 0.01);
        Assert.Equal(Tails.Z95, Math.Sqrt(2 * (top - Profile(row.Upper.Value))), 0.01);
    }

    private sealed class DenseModel
    {
        private const string ModelFormula = "z ~ u";
        private readonly Parameterisation form;
        private readonly NeighbourhoodWeight weights;
        private readonly SpatialData data;
        private readonly Matrix<double>[] parts;
        private readonly Matrix<double> terms;
        private readonly Vector<double> response;

        public DenseModel(Parameterisation form, double[] dependence)
        {
            this.form = form;
            const int Side = 8;
            double[] sites = [.. Enumerable.Range(0, Side * Side).Select(site => (double)site)];
            SpatialData grid = SpatialData
                .OfPoints(
                    "grid",
                    [.. sites.Select(site => site % Side)],
                    [.. sites.Select(site => Math.Floor(site / Side))]
                )
                .WithColumns(Column.OfNumbers("u", [.. sites.Select(Math.Sin)]));
            Neighbourhood[] templates =
            [
                new NeighbourhoodTemplate(new() { Order = 1 }),
                new NeighbourhoodTemplate(new() { Order = 2 }),
            ];
            string[] names = ["rook", "queen"];
            weights = new NamedNeighbourhoods(names[..dependence.Length], templates[..dependence.Length]).WeightsFor(
                grid,
                null,
                new()
            );
            var model = new AutoNormalModel(new(ModelFormula, Family.Normal, form, weights, [0.5, 0.7, .. dependence]));
            data = model.Simulate(new(new(1, 1)), new()).Single();
            parts = Array.ConvertAll(weights.Set.Matrices, matrix =>
                CreateMatrix.Dense(sites.Length, sites.Length, (n, m) => matrix.NeighboursOf(n).Contains(m) ? 1.0 : 0)
            );
            terms = CreateMatrix.DenseOfColumnArrays(Vectors.Filled(sites.Length, 1), data.Numbers("u"));
            response = CreateVector.DenseOfArray(data.Numbers("z"));
        }

        public AutoNormalFit Fit(AutoNormalMethod method) =>
            AutoNormalFitter.Fit(
                new(Formula.Parse(ModelFormula), data),
                new() { Neighbourhood = weights },
                form,
                method,
                null,
                new()
            );

        public double LogLikelihood(double[] point)
        {
            Matrix<double> filter = Filter(point[2..^1]);
            Vector<double> trend = terms * CreateVector.DenseOfArray(point[..2]);
            Vector<double> gap = response - (form == Parameterisation.Centred ? trend : filter.Solve(trend));
            double spread = response.Count * Math.Log(2 * Math.PI * point[^1]);
            return (filter.Cholesky().DeterminantLn - spread - (gap * (filter * gap) / point[^1])) / 2;
        }

        public double Squares(double[] point)
        {
            Matrix<double> filter = Filter(point[2..]);
            Vector<double> trend = terms * CreateVector.DenseOfArray(point[..2]);
            Vector<double> residuals =
                (filter * response) - (form == Parameterisation.Centred ? filter * trend : trend);
            return residuals * residuals;
        }

        public double Restricted(double[] dependence)
        {
            Matrix<double> filter = Filter(dependence);
            if (new SquareMatrix(response.Count, filter.ToRowMajorArray()).Factor() is null)
            {
                return -1e9;
            }

            Matrix<double> information = terms.TransposeThisAndMultiply(filter * terms);
            Vector<double> gap =
                response - (terms * information.Solve(terms.TransposeThisAndMultiply(filter * response)));
            double squares = (response.Count - 2) * Math.Log(gap * (filter * gap));
            return (filter.Cholesky().DeterminantLn - Math.Log(information.Determinant()) - squares) / 2;
        }

        private Matrix<double> Filter(double[] dependence) =>
            parts
                .Zip(dependence)
                .Aggregate(CreateMatrix.DenseIdentity<double>(response.Count), (sum, part) =>
                    sum - (part.Second * part.First)
                );
    }
}
