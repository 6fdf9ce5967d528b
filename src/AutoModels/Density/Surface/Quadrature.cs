using AutoModels.Data;
using AutoModels.Data.Tables;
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
    public Quadrature(Design design)
    {
        Design = design;
        Habitat = new(design.Data);
        design.RequireComplete("A density model");
        IsContinuous = design.Formula.Covariates.Any(name =>
            Mask.Column(name).Name is var column && (column == Mask.XColumn || column == Mask.YColumn)
        );
        (Nodes, Areas) = IsContinuous ? GaussNodes() : (design, [Habitat.CellArea]);
    }

    public Design Design { get; }

    public Habitat Habitat { get; }

    public bool IsContinuous { get; }

    public Design Nodes { get; }

    /// <summary>The area that each of a cell's nodes stands for.</summary>
    public double[] Areas { get; }

    private SpatialData Mask => Design.Data;

    public static Quadrature Of(Formula formula, SpatialData mask) =>
        formula.Response is null
            ? new(new(formula, mask))
            : throw Errors.BadArgument(
                "InvalidFormula",
                $"The formula '{formula}' has a response, and a density formula has none. Start it with the '~', "
                    + "as in '~ elev'."
            );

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
            counts[node % counts.Length] += Areas[node / counts.Length] * Math.Exp(predictor[node]);
        }

        return counts;
    }

    private (Design Nodes, double[] Areas) GaussNodes()
    {
        int count = Habitat.CellCount,
            order = Math.Clamp((int)Math.Ceiling(NodesAcrossMask / Math.Sqrt(count)), 2, MostNodesAcrossCell);
        var rule = new GaussLegendreRule(-0.5, 0.5, order);
        int[] cells = new int[count * order * order];
        double[] x = new double[cells.Length],
            y = new double[cells.Length];
        for (int node = 0; node < cells.Length; node++)
        {
            int cell = cells[node] = node % count;
            x[node] = Habitat.X[cell] + (Habitat.Grid.X.Spacing * rule.GetAbscissa(node / count % order));
            y[node] = Habitat.Y[cell] + (Habitat.Grid.Y.Spacing * rule.GetAbscissa(node / count / order));
        }

        return (
            At(cells, x, y),
            [
                .. Enumerable
                    .Range(0, order * order)
                    .Select(k => Habitat.CellArea * rule.GetWeight(k % order) * rule.GetWeight(k / order)),
            ]
        );
    }
}
