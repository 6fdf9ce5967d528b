using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Constraints;

/// <summary>The convex set of coefficients η for which a model has a joint distribution.</summary>
/// <param name="cut">A half-space that holds the region but not the given point, or null for a point inside.</param>
internal sealed class ValidRegion(Func<double[], HalfSpace?> cut)
{
    private const int MostCuts = 100;

    /// <summary>For an audit, or for weights that define no model.</summary>
    public static ValidRegion Everything { get; } = new(_ => null);

    /// <summary>For counts with no upper limit: Σ η w must not be positive for any pair of sites.</summary>
    public static ValidRegion OfCompetition(NeighbourhoodSet weights) =>
        new(dependence =>
        {
            double[] couplings = weights.Combined(dependence).Weights;
            if (couplings.Length == 0 || !(couplings.Max() > 0))
            {
                return null;
            }

            int worst = Array.IndexOf(couplings, couplings.Max());
            var pair = new HalfSpace(Array.ConvertAll(weights.LinkWeights, part => part[worst]), 0);
            return pair.Excludes(dependence) ? pair : null;
        });

    public static ValidRegion Of(ValidRange range) =>
        new(dependence =>
            dependence[0] > range.Upper ? new([1], range.Upper)
            : dependence[0] < range.Lower ? new([-1], -range.Lower)
            : null
        );

    public bool Contains(double[] dependence) => cut(dependence) is null;

    /// <summary>
    /// The maximum of a concave function within the region. If the maximum under some constraints breaks another, that
    /// under all of them lies on its edge (Seidel 1991).
    /// </summary>
    /// <param name="maximise">The maximum on a face, with no regard to the region.</param>
    public T Maximise<T>(int size, Func<Face, T> maximise, Func<T, double[]> dependenceOf)
    {
        List<HalfSpace> cuts = [];
        T Within(int count, Face face)
        {
            T found = maximise(face);
            for (int index = 0; index < count; index++)
            {
                if (cuts[index].Excludes(dependenceOf(found)) && face.On(cuts[index]) is { } narrower)
                {
                    found = Within(index, narrower);
                }
            }

            return found;
        }

        var whole = Face.Whole(size);
        T best = maximise(whole);
        while (
            cuts.Count < MostCuts
            && Vectors.CountMissing(dependenceOf(best)) == 0
            && cut(dependenceOf(best)) is { } broken
        )
        {
            best = Within(cuts.Count, whole.On(broken)!);
            cuts.Add(broken);
        }

        return best;
    }
}
