using System.Numerics;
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
    private readonly SparseRows influence;
    private readonly int[] sites;
    private readonly double[] noise;

    /// <summary>Starts with the unsurveyed sites empty.</summary>
    /// <param name="influence">Wᵀ: row n says how much site n counts for each other site.</param>
    public ImputedMap(PartialSurvey survey, SparseRows influence)
    {
        (this.influence, sites) = (influence, survey.Unsurveyed);
        (Values, Sums) = (new double[survey.SiteCount], new double[survey.SiteCount]);

        // Whole vectors of any width, so that every processor takes the same numbers from the stream.
        noise = new double[(sites.Length + 7) / 8 * 8];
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
        (double[] values, double[] sums, double[] thresholds, int[] order) = (Values, Sums, noise, sites);
        for (int place = 0; place < thresholds.Length; place++)
        {
            thresholds[place] = random.NextDouble();
        }

        for (int place = 0; place < thresholds.Length; place += Vector<double>.Count)
        {
            var uniform = new Vector<double>(thresholds, place);
            Vector.Log(uniform / (Vector<double>.One - uniform)).CopyTo(thresholds, place);
        }

        for (int place = 0; place < order.Length; place++)
        {
            int site = order[place];
            if ((thresholds[place] < field[site] + (dependence * sums[site])) != (values[site] > 0))
            {
                Flip(site);
            }
        }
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
