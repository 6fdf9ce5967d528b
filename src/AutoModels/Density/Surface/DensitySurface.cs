using AutoModels.Density.Capture.Integrals;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Density.Surface;

/// <summary>
/// The expected number in each cell as a function of the working coefficients θ. It belongs to one thread at a time.
/// </summary>
internal sealed class DensitySurface
{
    private readonly double[][] columns;
    private readonly double[] atNode;

    public DensitySurface(Quadrature quadrature, Work work)
        : this(quadrature, new(quadrature.Nodes, null, work), null) { }

    private DensitySurface(Quadrature quadrature, OrthogonalBasis basis, double[][]? columns)
    {
        (Quadrature, Basis, this.columns) = (quadrature, basis, columns ?? basis.Columns);
        (atNode, Counts, LogCounts) = (
            new double[Habitat.CellCount],
            new double[Habitat.CellCount],
            new double[Habitat.CellCount]
        );
        Slopes = quadrature.IsContinuous
            ? Array.ConvertAll(this.columns, _ => new double[Habitat.CellCount])
            : this.columns;
        ExpectedGradient = new double[Size];
    }

    public Quadrature Quadrature { get; }

    public Habitat Habitat => Quadrature.Habitat;

    public OrthogonalBasis Basis { get; }

    public int Size => Basis.Size;

    public double[] Counts { get; }

    public double[] LogCounts { get; }

    /// <summary>The derivative of each cell's log count by each coefficient.</summary>
    public double[][] Slopes { get; }

    /// <summary>E(N), the sum of the counts.</summary>
    public double Expected { get; private set; }

    public double[] ExpectedGradient { get; }

    public DensitySurface Copy() => new(Quadrature, Basis, columns);

    /// <summary>The same surface over another region.</summary>
    public DensitySurface Over(Data.SpatialData region)
    {
        var quadrature = new Quadrature(Quadrature.Design.On(region));
        return new(quadrature, Basis, Basis.Express(quadrature.Nodes.Columns));
    }

    /// <summary>
    /// The θ that adds 1 to the log density everywhere, or comes nearest to that in a model with no intercept.
    /// </summary>
    public double[] Level() => Array.ConvertAll(columns, column => Sample.Mean(column));

    public void MoveTo(ReadOnlySpan<double> theta)
    {
        if (Quadrature.IsContinuous)
        {
            IntegrateCells(theta);
        }
        else
        {
            LogCountsAt(0, theta, LogCounts);
            CellKernels.Exp(LogCounts, 0, Counts);
        }

        Expected = CellKernels.Sum(Counts);
        for (int term = 0; term < Size; term++)
        {
            ExpectedGradient[term] = Vectors.Dot(Counts, Slopes[term]);
        }
    }

    private void LogCountsAt(int node, ReadOnlySpan<double> theta, Span<double> target)
    {
        target.Fill(Math.Log(Quadrature.Areas[node]));
        if (Quadrature.Nodes.Offset is { } offset)
        {
            Vectors.AddScaled(target, 1, offset.AsSpan(node * target.Length));
        }

        for (int term = 0; term < Size; term++)
        {
            Vectors.AddScaled(target, theta[term], columns[term].AsSpan(node * target.Length));
        }
    }

    private void IntegrateCells(ReadOnlySpan<double> theta)
    {
        Array.Clear(Counts);
        Array.ForEach(Slopes, Array.Clear);
        double[] product = LogCounts;
        for (int node = 0; node < Quadrature.Areas.Length; node++)
        {
            LogCountsAt(node, theta, atNode);
            CellKernels.Exp(atNode, 0, atNode);
            Vectors.AddScaled(Counts, 1, atNode);
            for (int term = 0; term < Size; term++)
            {
                Vectors.Multiply(atNode, columns[term].AsSpan(node * atNode.Length), product);
                Vectors.AddScaled(Slopes[term], 1, product);
            }
        }

        for (int cell = 0; cell < Counts.Length; cell++)
        {
            (LogCounts[cell], atNode[cell]) = (Math.Log(Counts[cell]), 1 / Counts[cell]);
        }

        foreach (double[] slope in Slopes)
        {
            Vectors.Multiply(slope, atNode, slope);
        }
    }
}
