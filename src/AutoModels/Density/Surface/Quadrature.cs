using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density.Masks;
using AutoModels.Formulas;
using MathNet.Numerics.Integration;

namespace AutoModels.Density.Surface;

/// <summary>
/// A density formula ready to be integrated over a mask. A column holds its value across a cell, but the coordinates
/// vary within it, so a formula that reads them gets Gauss-Legendre nodes in every cell. Node k of cell m is row k ×
/// cells + m.
/// </summary>
internal sealed class Quadrature
{
    private const int NodesAcrossMask = 64,
        MostNodesAcrossCell = 16;

    /// <param name="design">The formula on the mask's cell centres.</param>
    public Quadrature(Design design, Habitat habitat)
    {
        Design = design;
        Habitat = habitat;
        design.RequireComplete("A density model");
        IsContinuous = design.Formula.Covariates.Any(name =>
            Mask.Column(name).Name is var column && (column == Mask.XColumn || column == Mask.YColumn)
        );
        (Nodes, Weights) = IsContinuous ? GaussNodes() : (design, [1]);
    }

    public Design Design { get; }

    public Habitat Habitat { get; }

    public bool IsContinuous { get; }

    public Design Nodes { get; }

    /// <summary>The share of a cell that each of its nodes stands for.</summary>
    public double[] Weights { get; }

    private SpatialData Mask => Design.Data;

    /// <summary>The formula at points, given the cell that holds each.</summary>
    public Design At(int[] cells, double[] x, double[] y)
    {
        Column Values(Column column) =>
            column.Name == Mask.XColumn ? Column.OfNumbers(column.Name, x)
            : column.Name == Mask.YColumn ? Column.OfNumbers(column.Name, y)
            : column.Take(cells);
        Column[] columns =
        [
            .. Design
                .Formula.Covariates.Append(Mask.XColumn!)
                .Select(Mask.Column)
                .DistinctBy(column => column.Name)
                .Select(Values),
        ];
        return Design.On(new($"the points within {Mask.Name}", columns, new()));
    }

    /// <summary>The expected number in each cell. Scalar, so that draws are the same on any processor.</summary>
    public double[] ExpectedCounts(ReadOnlySpan<double> coefficients)
    {
        double[] predictor = Nodes.LinearPredictor(coefficients),
            counts = new double[Habitat.CellCount];
        for (int node = 0; node < predictor.Length; node++)
        {
            int cell = node % counts.Length;
            counts[cell] += Habitat.Areas[cell] * Weights[node / counts.Length] * Math.Exp(predictor[node]);
        }

        return counts;
    }

    private (Design Nodes, double[] Weights) GaussNodes()
    {
        int count = Habitat.CellCount,
            order = Math.Clamp((int)Math.Ceiling(NodesAcrossMask / Math.Sqrt(count)), 2, MostNodesAcrossCell);
        var rule = new GaussLegendreRule(-0.5, 0.5, order);
        int[] cells = new int[count * order * order];
        double[] x = new double[cells.Length],
            y = new double[cells.Length];
        for (int node = 0; node < cells.Length; node++)
        {
            int cell = node % count;
            cells[node] = cell;
            x[node] = Habitat.X[cell] + (Habitat.Width * rule.GetAbscissa(node / count % order));
            y[node] = Habitat.Y[cell] + (Habitat.Height * rule.GetAbscissa(node / count / order));
        }

        return (
            At(cells, x, y),
            [.. Enumerable.Range(0, order * order).Select(k => rule.GetWeight(k % order) * rule.GetWeight(k / order))]
        );
    }
}
