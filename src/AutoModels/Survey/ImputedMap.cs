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
    private const int Slices = 256;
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
        (double[] values, double[] sums, double[] edges, int[] order) = (Values, Sums, SliceEdges, sites);
        ulong bits = 0;
        for (int place = 0; place < order.Length; place++)
        {
            // A site changes if logit(u) is under the log odds of its other state. The first byte of u nearly always settles that.
            bits = place % 8 == 0 ? random.NextBits() : bits >> 8;
            (int site, int slice) = (order[place], (byte)bits);
            double logOdds = (1 - (2 * values[site])) * (field[site] + (dependence * sums[site]));
            if (logOdds > edges[slice] && (logOdds > edges[slice + 1] || logOdds > Logistic.Logit((slice + random.NextDouble()) / Slices)))
            {
                Flip(site);
            }
        }
    }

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
