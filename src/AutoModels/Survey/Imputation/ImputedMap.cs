using System.Runtime.CompilerServices;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <summary>
/// A presence map whose unsurveyed sites are redrawn. Every refit needs every autocovariate, so it keeps them up to
/// date as sites change, which is several times quicker than summing them afresh.
/// </summary>
internal sealed class ImputedMap
{
    private const int Slices = 256;
    private static readonly double[] SliceEdges = FindSliceEdges();
    private readonly SparseRows[] influence;
    private readonly int[] sites;

    /// <summary>Starts with the unsurveyed sites empty.</summary>
    /// <param name="influence">Wᵀ: row n says how much site n counts for each other site.</param>
    public ImputedMap(PartialSurvey survey, NeighbourhoodSet influence)
    {
        this.influence = influence.Matrices;
        sites = survey.Unsurveyed;
        Values = new double[survey.SiteCount];
        Sums = influence.NewColumns(survey.SiteCount);
        for (int site = 0; site < Values.Length; site++)
        {
            if (survey.Response[site] == 1)
            {
                Flip(site);
            }
        }
    }

    public double[] Values { get; }

    /// <summary>Each site's autocovariate, for each neighbourhood.</summary>
    public double[][] Sums { get; }

    public double Occupied { get; private set; }

    /// <summary>Redraws each unsurveyed site once, with log odds field + Σ η × autocovariate.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Sweep(double[] field, double[] dependence, RandomSource random)
    {
        double[] values = Values,
            edges = SliceEdges,
            firstSums = Sums[0];
        int[] order = sites;
        ulong bits = 0;
        for (int place = 0; place < order.Length; place++)
        {
            // A site changes if logit(u) is under the log odds of its other state. The first byte of u nearly always
            // settles that.
            bits = place % 8 == 0 ? random.NextBits() : bits >> 8;
            (int site, int slice) = (order[place], (byte)bits);
            double predictor = field[site] + (dependence[0] * firstSums[site]);
            for (int part = 1; part < dependence.Length; part++)
            {
                predictor += dependence[part] * Sums[part][site];
            }

            double logOdds = (1 - (2 * values[site])) * predictor;
            if (
                logOdds > edges[slice]
                && (logOdds > edges[slice + 1] || logOdds > LogisticCurve.Logit((slice + random.NextDouble()) / Slices))
            )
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
            edges[slice] = LogisticCurve.Logit((double)slice / Slices);
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flip(int site)
    {
        double change = 1 - (2 * Values[site]);
        Values[site] += change;
        Occupied += change;
        for (int part = 0; part < influence.Length; part++)
        {
            int[] starts = influence[part].Starts,
                neighbours = influence[part].Neighbours;
            double[] sums = Sums[part],
                weights = influence[part].Weights;
            for (int entry = starts[site], end = starts[site + 1]; entry < end; entry++)
            {
                sums[neighbours[entry]] += change * weights[entry];
            }
        }
    }
}
