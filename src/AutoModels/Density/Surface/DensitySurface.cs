using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Masks;
using AutoModels.Numerics;

namespace AutoModels.Density.Surface;

/// <summary>
/// The expected number in each cell of one layer of a population, as a function of the working coefficients θ. It
/// belongs to one thread at a time.
/// </summary>
internal sealed class DensitySurface
{
    private readonly double[][] columns;
    private readonly double[] logAreas;
    private readonly double[] atNode;

    /// <param name="columns">The working terms at the nodes.</param>
    public DensitySurface(Quadrature quadrature, double[][] columns)
        : this(quadrature, columns, Array.ConvertAll(quadrature.Habitat.Areas, Math.Log)) { }

    private DensitySurface(Quadrature quadrature, double[][] columns, double[] logAreas)
    {
        Quadrature = quadrature;
        this.columns = columns;
        this.logAreas = logAreas;
        atNode = new double[Habitat.CellCount];
        Counts = new double[Habitat.CellCount];
        LogCounts = new double[Habitat.CellCount];
        Slopes = quadrature.IsContinuous ? Array.ConvertAll(columns, _ => new double[Habitat.CellCount]) : columns;
        ExpectedGradient = new double[Size];
    }

    public Quadrature Quadrature { get; }

    public Habitat Habitat => Quadrature.Habitat;

    public int Size => columns.Length;

    public double[] Counts { get; }

    public double[] LogCounts { get; }

    /// <summary>The derivative of each cell's log count by each coefficient.</summary>
    public double[][] Slopes { get; }

    /// <summary>E(N), the sum of the counts.</summary>
    public double Expected { get; private set; }

    public double[] ExpectedGradient { get; }

    public DensitySurface Copy() => new(Quadrature, columns, logAreas);

    /// <summary>The same surface with no room in some cells.</summary>
    public DensitySurface Without(Func<int, bool> isLeftOut) =>
        new(Quadrature, columns, [.. logAreas.Select((area, cell) => isLeftOut(cell) ? double.MinValue : area)]);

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
        target.Fill(Math.Log(Quadrature.Weights[node]));
        Vectors.AddScaled(target, 1, logAreas);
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
        for (int node = 0; node < Quadrature.Weights.Length; node++)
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
            LogCounts[cell] = Math.Log(Counts[cell]);
            atNode[cell] = 1 / Counts[cell];
        }

        foreach (double[] slope in Slopes)
        {
            Vectors.Multiply(slope, atNode, slope);
        }
    }
}
