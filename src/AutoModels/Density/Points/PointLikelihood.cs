using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Points;

/// <summary>The likelihood of points that were all seen. It needs only the sum of their terms.</summary>
internal sealed class PointLikelihood : DensityLikelihood
{
    private readonly double[] termSums;
    private readonly double offsetSum;

    private PointLikelihood(Population population, int count, double[] termSums, double offsetSum, int? ceiling)
        : base(population, null, [count], ceiling)
    {
        this.termSums = termSums;
        this.offsetSum = offsetSum;
    }

    public static PointLikelihood Of(Population population, SpatialData points, int? ceiling)
    {
        if (points.SiteCount == 0)
        {
            throw Errors.BadData(
                "NoRows",
                $"There are no points in {points.Name}, so there is no density to estimate."
            );
        }

        (double[] x, double[] y) = Locations.Coordinates(points);
        Design design = population.Layers.All[0].At(Cells(population.HabitatOf(0), points), x, y);
        return new(
            population,
            x.Length,
            Array.ConvertAll(population.Basis.Express(design.Columns), column => column.Sum()),
            design.Offset?.Sum() ?? 0,
            ceiling
        );
    }

    /// <summary>The cell that holds each point, or an error if any has none.</summary>
    public static int[] Cells(Habitat habitat, SpatialData points)
    {
        (double[] x, double[] y) = Locations.Coordinates(points);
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

    public static double[] CellCounts(Habitat habitat, SpatialData points)
    {
        double[] counts = new double[habitat.CellCount];
        Array.ForEach(Cells(habitat, points), cell => counts[cell]++);
        return counts;
    }

    public override DensityLikelihood Copy() =>
        new PointLikelihood(Population.Copy(), Seen[0], termSums, offsetSum, Ceiling);

    protected override double LogIntensities(ReadOnlySpan<double> point, Span<double> gradient, Work work)
    {
        Detectable[0] = Population.Expected(0);
        Population.SurfaceOf(0, 0).ExpectedGradient.CopyTo(DetectableGradient[0], 0);
        Vectors.AddScaled(gradient, 1, termSums);
        return offsetSum + Vectors.Dot(termSums, point);
    }
}
