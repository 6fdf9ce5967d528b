using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Glmm;

/// <summary>GLMM problems on grids, with their covariances written out densely from the definitions.</summary>
internal static class GlmmCases
{
    public static SpatialData Table(params (string Name, double[] Values)[] columns) =>
        new("test", [.. columns.Select(column => Column.OfNumbers(column.Name, column.Values))], new("x", "y"));

    /// <summary>
    /// A square grid less a column, which splits it, and less the neighbours of a corner, which leaves an island.
    /// </summary>
    public static (double[] X, double[] Y) BrokenGrid(int side)
    {
        int[] cells =
        [
            .. Enumerable.Range(0, side * side).Where(cell => cell % side != side - 3 && cell != 1 && cell != side),
        ];
        return (
            Array.ConvertAll(cells, cell => (double)(cell % side)),
            Array.ConvertAll(cells, cell => (double)(cell / side))
        );
    }

    public static GlmmProblem Problem(SpatialData data, string formula, GlmmChoices choices)
    {
        var design = new Design(Formula.Parse(formula), data);
        return new(design, GlmmModel.Choose(design, choices, new(1)), new(1));
    }

    public static GlmmChoices Choices(string effects, Family family) =>
        new(
            family,
            Array.ConvertAll(effects.Split('+'), Enum.Parse<GlmmEffect>),
            Trials: family == Family.Binomial ? "n" : null,
            Neighbourhood: effects == "Bym" ? NeighbourhoodTemplate.FirstOrder() : null
        );

    public static Matrix<double> Covariance(string effects, double[] x, double[] y, GlmmPoint point)
    {
        Matrix<double> distances = CreateMatrix.Dense(x.Length, x.Length, (i, j) =>
            double.Hypot(x[i] - x[j], y[i] - y[j])
        );
        Matrix<double> spatial =
            effects == "Bym"
                ? ScaledIntrinsic(distances)
                : distances.Map(
                    distance => effects == "Independent" ? 0 : Math.Exp(-distance / point.Range),
                    Zeros.Include
                );
        return (point.SpatialSd * point.SpatialSd * spatial)
            + (point.IndependentSd * point.IndependentSd * CreateMatrix.DenseIdentity<double>(x.Length));
    }

    public static double[] Normals(int count, RandomSource random) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];

    // The pseudo-inverse of the graph's Laplacian has each component's sum fixed at 0. Two sites share a component if
    // its null space joins them.
    private static Matrix<double> ScaledIntrinsic(Matrix<double> distances)
    {
        int n = distances.RowCount;
        Matrix<double> links = distances.Map(distance => distance == 1 ? 1.0 : 0, Zeros.Include);
        var parts = (CreateMatrix.DenseOfDiagonalVector(links.RowSums()) - links).Evd(Symmetricity.Symmetric);
        Matrix<double> Spectral(Func<double, double> function) =>
            parts.EigenVectors
            * CreateMatrix.DiagonalOfDiagonalArray([.. parts.EigenValues.Select(value => function(value.Real))])
            * parts.EigenVectors.Transpose();
        Matrix<double> inverse = Spectral(value => value > 1e-9 ? 1 / value : 0),
            together = Spectral(value => value > 1e-9 ? 0 : 1);
        double[] typical =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    Math.Exp(
                        Enumerable.Range(0, n).Where(j => together[i, j] > 1e-6).Average(j => Math.Log(inverse[j, j]))
                    )
                ),
        ];
        return CreateMatrix.Dense(n, n, (i, j) =>
            together[i, i] > 0.99 ? (i == j ? 1 : 0) : inverse[i, j] / typical[i]
        );
    }
}
