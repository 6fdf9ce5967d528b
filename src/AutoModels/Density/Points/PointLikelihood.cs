using AutoModels.Data;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Points;

/// <summary>The likelihood of points that were all seen. It needs only the sum of their terms.</summary>
internal sealed class PointLikelihood : DensityLikelihood
{
    private readonly double[] termSums;
    private readonly double offsetSum;

    private PointLikelihood(DensitySurface surface, int count, double[] termSums, double offsetSum, int? ceiling)
        : base(surface, null, [count], ceiling) => (this.termSums, this.offsetSum) = (termSums, offsetSum);

    public static PointLikelihood Of(DensitySurface surface, SpatialData points, int? ceiling)
    {
        if (points.SiteCount == 0)
        {
            throw Errors.BadData(
                "NoRows",
                $"There are no points in {points.Name}, so there is no density to estimate."
            );
        }

        (double[] x, double[] y) = Habitat.PlanarCoordinates(points);
        Design design = surface.Quadrature.At(Cells(surface.Habitat, points), x, y);
        return new(
            surface,
            x.Length,
            Array.ConvertAll(surface.Basis.Express(design.Columns), column => column.Sum()),
            design.Offset?.Sum() ?? 0,
            ceiling
        );
    }

    /// <summary>The cell that holds each point, or an error if any has none.</summary>
    public static int[] Cells(Habitat habitat, SpatialData points)
    {
        (double[] x, double[] y) = Habitat.PlanarCoordinates(points);
        int[] cells = habitat.CellsAt(x, y);
        int first = Array.IndexOf(cells, -1);
        return first < 0
            ? cells
            : throw Errors.BadData(
                "PointOutsideMask",
                $"{Phrase.Count(cells.Count(cell => cell < 0), "point lies", "points lie")} "
                    + $"outside the mask {habitat.Mask.Name}. "
                    + $"The first is ({Phrase.Exact(x[first])}, {Phrase.Exact(y[first])}), "
                    + $"on {points.Where(first)}. Extend the mask, whose rows are the centres of its cells, "
                    + "or correct or remove the points."
            );
    }

    public override DensityLikelihood Copy() =>
        new PointLikelihood(Surface.Copy(), Seen[0], termSums, offsetSum, Ceiling);

    protected override double LogIntensities(ReadOnlySpan<double> point, Span<double> gradient, Work work)
    {
        Detectable[0] = Surface.Expected;
        Surface.ExpectedGradient.CopyTo(DetectableGradient[0], 0);
        Vectors.AddScaled(gradient, 1, termSums);
        return offsetSum + Vectors.Dot(termSums, point);
    }
}
