using AutoModels.Numerics;

namespace AutoModels.Data.Grids;

/// <summary>The distinct values of one coordinate, in order, and how many sites have each.</summary>
internal sealed class AxisLines
{
    /// <summary>The share of a cell by which a coordinate may be out for no known reason.</summary>
    public const double Slack = 0.02;

    // The widest scatter about a line, as a share of the gap to the next.
    private const double MostScatter = 0.06;

    private readonly int[] valueOfSite,
        lineOfValue;

    /// <summary>Joins the values that are no farther apart than the tolerance.</summary>
    private AxisLines(double[] sorted, int[] counts, int[] valueOfSite, int[] rankOfValue, double tolerance)
    {
        this.valueOfSite = valueOfSite;
        double[] positions = new double[sorted.Length];
        int[] totals = new int[sorted.Length],
            lineOfRank = new int[sorted.Length];
        int line = -1;
        for (int rank = 0, first = 0; rank < sorted.Length; rank++)
        {
            if (rank == 0 || sorted[rank] - sorted[rank - 1] > tolerance)
            {
                (line, first) = (line + 1, rank);
                positions[line] = sorted[rank];
            }

            totals[line] += counts[rank];
            positions[line] += (sorted[rank] - positions[line]) * counts[rank] / totals[line];
            Scatter = Math.Max(Scatter, sorted[rank] - sorted[first]);
            lineOfRank[rank] = line;
        }

        Array.Resize(ref positions, line + 1);
        Array.Resize(ref totals, line + 1);
        (Positions, Counts) = (positions, totals);
        lineOfValue = new int[rankOfValue.Length];
        for (int value = 0; value < lineOfValue.Length; value++)
        {
            lineOfValue[value] = lineOfRank[rankOfValue[value]];
        }

        UsualGap = CommonestGap();
    }

    public double[] Positions { get; }

    public int[] Counts { get; }

    public int Count => Positions.Length;

    public int SiteCount => valueOfSite.Length;

    /// <summary>The widest spread of the values that make one line.</summary>
    public double Scatter { get; }

    /// <summary>The commonest gap between lines, or 0 when there is one line.</summary>
    public double UsualGap { get; }

    public static AxisLines Of(double[] coordinates)
    {
        var numberOf = new Dictionary<long, int>();
        int[] valueOfSite = LargeArray.Uninitialised<int>(coordinates.Length);
        double[] values = new double[64];
        int distinct = 0;
        for (int site = 0, value = -1; site < coordinates.Length; site++)
        {
            // In a sorted file a coordinate is the last one again, or the one that followed it before.
            double coordinate = coordinates[site] + 0.0;
            if (value < 0 || (values[value] != coordinate && (++value == distinct || values[value] != coordinate)))
            {
                if (!numberOf.TryGetValue(BitConverter.DoubleToInt64Bits(coordinate), out value))
                {
                    Array.Resize(ref values, distinct < values.Length ? values.Length : 2 * distinct);
                    numberOf.Add(BitConverter.DoubleToInt64Bits(coordinate), value = distinct++);
                    values[value] = coordinate;
                }
            }

            valueOfSite[site] = value;
        }

        Array.Resize(ref values, distinct);
        double[] sorted = (double[])values.Clone();
        Array.Sort(sorted);
        int[] rankOfValue = new int[distinct],
            counts = new int[distinct];
        for (int value = 0; value < distinct; value++)
        {
            rankOfValue[value] = Array.BinarySearch(sorted, values[value]);
        }

        foreach (int value in valueOfSite)
        {
            counts[rankOfValue[value]]++;
        }

        return new(sorted, counts, valueOfSite, rankOfValue, 1e-13 * Magnitude(sorted));
    }

    public int LineOf(int site) => lineOfValue[valueOfSite[site]];

    /// <summary>
    /// Fewer lines, if the values lie in tight bunches, as those of a reprojected or single-precision grid do.
    /// </summary>
    public AxisLines? Bunched()
    {
        double[] gaps = SortedGaps();
        for (int i = gaps.Length - 1; i > 0; i--)
        {
            if (
                gaps[i - 1] <= MostScatter * gaps[i]
                && new AxisLines(Positions, Counts, valueOfSite, lineOfValue, gaps[i - 1]) is var bunched
                && bunched.Scatter <= MostScatter * gaps[i]
            )
            {
                return bunched;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether the scatter is too small to be a step of a lattice whose other direction is the one given.
    /// </summary>
    public bool ScatterIsSmallBeside(AxisLines other) => other.Count == 1 || Scatter <= MostScatter * other.UsualGap;

    /// <summary>The last decimal place that the values use, or 0 if they use all there are.</summary>
    public double LastPlace()
    {
        for (int place = 0; place >= -9; place--)
        {
            double unit = Math.Pow(10, place);
            int line = 0;
            while (line < Count && Math.Abs((Positions[line] / unit) - Math.Round(Positions[line] / unit)) < 1e-4)
            {
                line++;
            }

            if (line == Count && unit <= 1.001 * UsualGap)
            {
                return unit;
            }
        }

        return 0;
    }

    public bool IsUsualGap(int line, double allowance = 0) =>
        line >= 0
        && line + 1 < Count
        && Math.Abs(Positions[line + 1] - Positions[line] - UsualGap)
            <= Math.Max(allowance, Math.Max(Scatter, Slack * UsualGap));

    // The size of the values, which sets their rounding. One fill value such as 1e20 must not blur all the others.
    private static double Magnitude(double[] sorted)
    {
        double middle = Math.Abs(sorted[(sorted.Length - 1) / 2]);
        double spread = sorted[Math.Max(0, sorted.Length - 2)] - sorted[Math.Min(1, sorted.Length - 1)];
        double largest = Math.Max(Math.Abs(sorted[0]), Math.Abs(sorted[^1]));
        return sorted.Length < 4 ? largest : Math.Min(largest, 1e6 * Math.Max(middle, spread));
    }

    private double[] SortedGaps()
    {
        double[] gaps = new double[Count - 1];
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = Positions[i + 1] - Positions[i];
        }

        Array.Sort(gaps);
        return gaps;
    }

    // Gaps that are nearly equal count as one. Each counts for as many sites as could face each other across it.
    private double CommonestGap()
    {
        double[] gaps = SortedGaps();
        long[] weights = new long[gaps.Length];
        for (int i = 0; i < gaps.Length; i++)
        {
            weights[Array.BinarySearch(gaps, Positions[i + 1] - Positions[i])] += Math.Min(Counts[i], Counts[i + 1]);
        }

        double best = 0;
        long bestWeight = 0;
        for (int start = 0, end = 0; start < gaps.Length; start = end)
        {
            long weight = 0;
            for (; end < gaps.Length && gaps[end] <= (gaps[start] * (1 + Slack)) + (2 * Scatter); end++)
            {
                weight += weights[end];
            }

            if (weight > bestWeight)
            {
                (bestWeight, best) = (weight, gaps[(start + end - 1) / 2]);
            }
        }

        return best;
    }
}
