using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>The pairs of samples that lie within a cutoff and a sector. They are visited, and never stored.</summary>
internal sealed class SamplePairs
{
    /// <summary>How many sets of values one visit can sum at once.</summary>
    public const int Batch = 64;

    // Pairs on a lattice fall exactly on the edges of bins and sectors, where rounding must not decide.
    private const double Slack = 1e-7;
    private const int Blocks = 32,
        Stretch = 512;
    private readonly Locations sites;
    private readonly double[] east,
        north;
    private readonly double reach,
        width,
        sine,
        cosine,
        leastAlignment;
    private readonly bool directed,
        geographic;

    public SamplePairs(SampleSet samples, double cutoff, double width, double? direction, double tolerance)
    {
        // In order along one axis, a site's partners are a short run of those after it.
        Order = [.. Enumerable.Range(0, samples.Count)];
        Array.Sort([.. samples.Sites.Axes[0]], Order);
        sites = samples.Sites.Take(Order);
        (double[] x, double[] y) = Locations.Coordinates(samples.Data);
        int[] rows = Array.ConvertAll(Order, sample => samples.Rows[sample]);
        east = Vectors.Gather(x, rows);
        north = Vectors.Gather(y, rows);
        geographic = samples.Data.IsGeographic;
        this.width = Math.Min(width, cutoff);
        reach = cutoff + (Slack * this.width);
        BinCount = (int)Math.Ceiling((cutoff / this.width) - Slack);
        (sine, cosine) = double.SinCosPi((direction ?? 0) / 180);
        directed = direction is not null;
        leastAlignment = double.CosPi(tolerance / 180) - Slack;
    }

    /// <summary>The samples, in the order that values are to be given in.</summary>
    public int[] Order { get; }

    public int BinCount { get; }

    /// <summary>Each pair as two samples and their distance.</summary>
    public IEnumerable<(int Sample, int Other, double Distance)> Each(Work work)
    {
        for (int site = 0; site < sites.Count; site++)
        {
            work.Report("Comparing pairs of samples", site, sites.Count);
            for (int other = site + 1, end = EndOfRun(site); other < end; other++)
            {
                if (
                    sites.Distance(site, other) is var distance
                    && distance <= reach
                    && (!directed || IsInSector(site, other))
                )
                {
                    yield return (Math.Min(Order[site], Order[other]), Math.Max(Order[site], Order[other]), distance);
                }
            }
        }
    }

    /// <summary>
    /// For each bin: its pairs, the sum of their distances, and then for each set the sum of (difference)² or, if
    /// robust, √|difference|.
    /// </summary>
    /// <param name="values">For each site, one value or a <see cref="Batch"/> of them.</param>
    public double[][] Sum(double[] values, bool robust, Work work)
    {
        int sets = values.Length / sites.Count;
        double[][] blocks = new double[Blocks][];
        work.For("Comparing pairs of samples", Blocks, block =>
        {
            double[] sums = blocks[block] = new double[BinCount * (2 + sets)],
                distances = new double[Stretch];
            for (int site = block; site < sites.Count; site += Blocks)
            {
                work.CheckCancelled();
                for (int first = site + 1, end = EndOfRun(site); first < end; first += Stretch)
                {
                    Add(site, first, distances.AsSpan(0, Math.Min(Stretch, end - first)), values, sets, robust, sums);
                }
            }
        });
        Array.ForEach(blocks[1..], sums => Vectors.AddScaled(blocks[0], 1, sums));
        return [.. blocks[0].Chunk(2 + sets)];
    }

    [MethodImpl(Vectors.Hot)]
    private void Add(int site, int first, Span<double> distances, double[] values, int sets, bool robust, double[] sums)
    {
        Distances.From(sites, site, sites, first, distances);
        ReadOnlySpan<double> own = values.AsSpan(site * sets, sets);
        double perWidth = 1 / width;
        for (int i = 0; i < distances.Length; i++)
        {
            if (distances[i] > reach || (directed && !IsInSector(site, first + i)))
            {
                continue;
            }

            Span<double> bin = sums.AsSpan(
                Math.Min((int)((distances[i] * perWidth) - Slack), BinCount - 1) * (2 + sets),
                2 + sets
            );
            bin[0]++;
            bin[1] += distances[i];
            if (sets == 1)
            {
                double difference = own[0] - values[first + i];
                bin[2] += robust ? Math.Sqrt(Math.Abs(difference)) : difference * difference;
                continue;
            }

            for (int set = 0; set < sets; set += Vectors.Width)
            {
                Vector<double> difference = Vectors.Load(own, set) - Vectors.Load(values, ((first + i) * sets) + set);
                Vectors.Store(
                    Vectors.Load(bin, 2 + set)
                        + (robust ? Vector.SquareRoot(Vector.Abs(difference)) : difference * difference),
                    bin,
                    2 + set
                );
            }
        }
    }

    private int EndOfRun(int site)
    {
        int found = Array.BinarySearch(sites.Axes[0], Math.BitIncrement(sites.Axes[0][site] + (1.001 * reach)));
        return found < 0 ? ~found : found;
    }

    private bool IsInSector(int site, int other)
    {
        double across = east[other] - east[site],
            up = north[other] - north[site];
        if (geographic)
        {
            across = Math.IEEERemainder(across, 360) * double.CosPi((north[site] + north[other]) / 360);
        }

        return Math.Abs((across * sine) + (up * cosine)) >= leastAlignment * Math.Sqrt((across * across) + (up * up));
    }
}
