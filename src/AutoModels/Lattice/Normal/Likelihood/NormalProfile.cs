using System.Collections.Concurrent;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Lattice.Normal.Likelihood;

/// <summary>What the likelihood needs of A = I − Σ η S. None of it depends on the response.</summary>
/// <param name="Products">[X o]ᵀA⁻¹[X o], in a traditional model.</param>
internal sealed record Node(double[] Dependence, double LogDeterminant, SquareMatrix Products);

/// <summary>The best fit at one value of η.</summary>
internal sealed record Slice(double LogLikelihood, LeastSquares Fit)
{
    /// <summary>The restricted log-likelihood, up to a constant. It allows for the trend's being estimated.</summary>
    public double Restricted() =>
        Fit.Inverse.Factor() is { } factor
            ? LogLikelihood
                + (Fit.Inverse.Size * Math.Log(Fit.ResidualSquares) / 2)
                + (Cholesky.LogDeterminant(factor, Fit.Inverse.Size) / 2)
            : double.NegativeInfinity;
}

/// <summary>
/// The exact likelihood of the auto-normal model, with β and σ² profiled out. Its cost is a sparse factorisation for
/// each η. Threads may share it.
/// </summary>
internal sealed class NormalProfile(NormalProblem problem)
{
    private readonly ConcurrentStack<SparseCholesky> spareFactors = new();

    /// <summary>Null where the model is not valid.</summary>
    public Node? At(double[] dependence, Work work)
    {
        if (!dependence.AsSpan().ContainsAnyExcept(0.0))
        {
            return Build(dependence, null);
        }

        SparseCholesky room = spareFactors.TryPop(out SparseCholesky? spare) ? spare : problem.Structure.NewFactor();
        SparseCholesky? factor = problem.Structure.Factor(dependence, work, spare: room);
        Node? node = factor is null ? null : Build(dependence, factor);
        spareFactors.Push(room);
        return node;
    }

    /// <summary>The exponent is (y − m)ᵀA(y − m), where m is Xβ + o if centred and otherwise A⁻¹(Xβ + o).</summary>
    public Func<Node?, Slice?> Of(double[] map)
    {
        int last = problem.Terms.Length;
        int count = problem.Lattice.Sites.Length;
        double[] trend = problem.IsCentred ? problem.RoughTrend(map) : new double[last];
        double[] y = problem.IsCentred ? problem.Deviations(map, trend) : problem.Structure.Standardised(map);
        double[][] near = problem.Structure.Standard.Autocovariates(y);
        double[][] columns = [.. problem.Terms, y];
        SquareMatrix own = LeastSquares.Products(columns, columns);
        SquareMatrix[] cross =
        [
            .. problem.NeighbouringTerms.Zip(near, (terms, sums) => LeastSquares.Products(columns, [.. terms, sums])),
        ];
        double[] paired = Array.ConvertAll(near, sums => Vectors.Dot(y, sums));
        double withOffset = Vectors.Dot(y, problem.Offset);
        double logSpread = problem.Structure.LogSpreadSum(problem.Lattice.Sites);

        double Traditional(Node node, int i, int j) =>
            Math.Max(i, j) < last ? node.Products[i, j]
            : i != j ? own[i, j] - node.Products[i, j]
            : own[i, j] - Vectors.Dot(node.Dependence, paired) - (2 * withOffset) + node.Products[i, j];
        SquareMatrix Products(Node node) =>
            problem.IsCentred
                ? cross.Zip(node.Dependence).Aggregate(own, (sum, part) => sum + (-part.Second * part.First))
                : SquareMatrix.Of(last + 1, (i, j) => Traditional(node, i, j));
        return node =>
        {
            if (node is null || LeastSquares.Of(Products(node)) is not { ResidualSquares: > 0 } fit)
            {
                return null;
            }

            double deviance = count * (Math.Log(2 * Math.PI * fit.ResidualSquares / count) + 1);
            double[] coefficients = [.. fit.Coefficients.Zip(trend, (change, rough) => change + rough)];
            return new(((node.LogDeterminant - deviance) / 2) - logSpread, fit with { Coefficients = coefficients });
        };
    }

    private Node Build(double[] dependence, SparseCholesky? factor)
    {
        double[][] columns = problem.IsCentred ? [] : [.. problem.Terms, problem.Offset];
        double[][] solved = Array.ConvertAll(columns, column => (double[])[.. column]);
        Array.ForEach(solved, column => factor?.Solve(column));
        return new(dependence, factor?.LogDeterminant ?? 0, LeastSquares.Products(columns, solved));
    }
}
