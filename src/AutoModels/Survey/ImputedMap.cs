using System.Runtime.CompilerServices;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey;

/// <summary>
/// A presence map whose unsurveyed sites are redrawn. Every refit needs every autocovariate, so it keeps them up to date as
/// sites change, which is several times quicker than summing them afresh.
/// </summary>
internal sealed class ImputedMap
{
    private const int Slices = 512;
    private static readonly double[] SliceEdges = FindSliceEdges();
    private readonly SparseRows influence;
    private readonly int[] sites;

    /// <summary>Starts with the unsurveyed sites empty.</summary>
    /// <param name="influence">Wᵀ: row n says how much site n counts for each other site.</param>
    public ImputedMap(PartialSurvey survey, SparseRows influence)
    {
        (this.influence, sites) = (influence, survey.Unsurveyed);
        (Values, Sums) = (new double[survey.SiteCount], new double[survey.SiteCount]);
        for (int site = 0; site < Values.Length; site++)
        {
            if (survey.Response[site] == 1)
            {
                Flip(site);
            }
        }
    }

    public double[] Values { get; }

    /// <summary>Each site's autocovariate.</summary>
    public double[] Sums { get; }

    public double Occupied { get; private set; }

    /// <summary>Redraws each unsurveyed site once, with log odds field + dependence × autocovariate.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Sweep(double[] field, double dependence, RandomSource random)
    {
        (double[] values, double[] sums, double[] edges) = (Values, Sums, SliceEdges);
        foreach (int site in sites)
        {
            // Present if logit(u) is under the log odds. The slice that u falls in nearly always settles that with no logarithm.
            double uniform = random.NextDouble(), logOdds = field[site] + (dependence * sums[site]);
            int slice = double.ConvertToIntegerNative<int>(uniform * Slices);
            int present = Bit(logOdds > edges[slice]);
            if (present != Bit(logOdds > edges[slice + 1]))
            {
                present = Bit(logOdds > Logistic.Logit(uniform));
            }

            if (present != Bit(values[site] > 0))
            {
                Flip(site);
            }
        }
    }

    // With no branch, which the processor could only guess.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    private static double[] FindSliceEdges()
    {
        double[] edges = new double[Slices + 1];
        for (int slice = 0; slice <= Slices; slice++)
        {
            edges[slice] = Logistic.Logit((double)slice / Slices);
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flip(int site)
    {
        (double[] sums, int[] neighbours, double[] weights) = (Sums, influence.Neighbours, influence.Weights);
        double change = 1 - (2 * Values[site]);
        Values[site] += change;
        Occupied += change;
        for (int entry = influence.Starts[site], end = influence.Starts[site + 1]; entry < end; entry++)
        {
            sums[neighbours[entry]] += change * weights[entry];
        }
    }
}
