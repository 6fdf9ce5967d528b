using System.Runtime.InteropServices;

namespace AutoModels.Data;

/// <summary>
/// Finds the spacing of one coordinate. It starts from the commonest gap between lines, not the smallest: one mistyped
/// coordinate would otherwise halve the spacing and leave every site without neighbours.
/// </summary>
internal sealed class AxisSearch
{
    /// <summary>The step of a site that is not on the lattice.</summary>
    public const int Off = int.MinValue;

    // The share of a cell by which rounding may have moved a coordinate.
    private const double Slack = 0.07;
    private const int FinestDivision = 10;

    private readonly int[] valueOfSite, lineOfValue;
    private readonly List<double> lines = [];
    private readonly List<int> counts = [];
    private readonly double rounding;

    public AxisSearch(double[] coordinates)
    {
        var seen = new Dictionary<double, int>();
        List<int> valueCounts = [];
        valueOfSite = new int[coordinates.Length];
        for (int site = 0, value = 0; site < coordinates.Length; site++)
        {
            if (site == 0 || coordinates[site] != coordinates[site - 1])
            {
                ref int slot = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, coordinates[site] + 0.0, out bool known);
                if (!known)
                {
                    slot = valueCounts.Count;
                    valueCounts.Add(0);
                }

                value = slot;
            }

            valueOfSite[site] = value;
            valueCounts[value]++;
        }

        double[] sorted = [.. seen.Keys];
        Array.Sort(sorted);
        double noise = 1e-11 * Math.Max(Math.Abs(sorted[0]), Math.Abs(sorted[^1]));
        lineOfValue = new int[sorted.Length];
        foreach (double coordinate in sorted)
        {
            if (lines.Count == 0 || coordinate - lines[^1] > noise)
            {
                lines.Add(coordinate);
                counts.Add(0);
            }

            lineOfValue[seen[coordinate]] = lines.Count - 1;
            counts[^1] += valueCounts[seen[coordinate]];
        }

        (UsualGap, rounding) = CommonestGap();
    }

    public int LineCount => lines.Count;

    /// <summary>The commonest gap, or null when every site has the same coordinate.</summary>
    public double? UsualGap { get; }

    /// <param name="otherGap">The other coordinate's usual gap, which stands in when this one has none.</param>
    public GridAxis Fit(double? otherGap)
    {
        if (UsualGap is not double gap)
        {
            return new(lines[0], otherGap ?? 1, 1, new int[valueOfSite.Length], 0);
        }

        int[] steps = Walk(gap, out double spacing);
        if (steps.Contains(Off) && StraysFormLines(steps))
        {
            for (int division = 2; division <= FinestDivision; division++)
            {
                int[] finer = Walk(gap / division, out double finerSpacing);
                if (!finer.Contains(Off) && (division == 2 || IsExact(finer, finerSpacing)))
                {
                    (steps, spacing) = (finer, finerSpacing);
                    break;
                }
            }
        }

        int first = Array.FindIndex(steps, step => step != Off), last = Array.FindLastIndex(steps, step => step != Off);
        int[] siteSteps = new int[valueOfSite.Length];
        for (int site = 0; site < siteSteps.Length; site++)
        {
            int step = steps[lineOfValue[valueOfSite[site]]];
            siteSteps[site] = step == Off ? Off : step - steps[first];
        }

        double extent = Math.Max(lines[last] - lines[first], spacing);
        return new(lines[first], spacing, steps[last] - steps[first] + 1, siteSteps, rounding / extent);
    }

    // Gaps within rounding of each other count as one. Each counts for as many sites as could face each other across it.
    private (double? Gap, double Rounding) CommonestGap()
    {
        double[] gaps = new double[lines.Count - 1];
        int[] weights = new int[gaps.Length];
        for (int i = 0; i < gaps.Length; i++)
        {
            (gaps[i], weights[i]) = (lines[i + 1] - lines[i], Math.Min(counts[i], counts[i + 1]));
        }

        Array.Sort(gaps, weights);
        (double? Gap, double Rounding) best = (null, 0);
        long bestWeight = 0;
        for (int start = 0, end = 0; start < gaps.Length; start = end)
        {
            (long weight, double total) = (0, 0);
            for (; end < gaps.Length && gaps[end] <= gaps[start] * (1 + (2 * Slack)); end++)
            {
                (weight, total) = (weight + weights[end], total + gaps[end]);
            }

            if (weight > bestWeight)
            {
                (bestWeight, best) = (weight, (total / (end - start), gaps[end - 1] - gaps[start]));
            }
        }

        return best;
    }

    // Goes outwards from the fullest line and refines the spacing on the way, so that rounding does not pile up.
    private int[] Walk(double gap, out double spacing)
    {
        int[] steps = new int[lines.Count];
        int anchor = counts.IndexOf(counts.Max()), low = anchor, high = anchor;
        spacing = gap;
        for (int turn = 1; turn < lines.Count; turn++)
        {
            bool upwards = anchor + turn < lines.Count;
            int line = upwards ? anchor + turn : lines.Count - 1 - turn, from = upwards ? high : low;
            double apart = (lines[line] - lines[from]) / spacing, whole = Math.Round(apart);
            double drift = Math.Abs(whole) * rounding / Math.Max(lines[high] - lines[low], spacing);
            if (Math.Abs(apart - whole) > Slack + drift || Math.Abs(steps[from] + whole) > int.MaxValue / 4)
            {
                steps[line] = Off;
                continue;
            }

            steps[line] = steps[from] + (int)whole;
            (low, high) = upwards ? (low, line) : (line, high);
            if (steps[high] - steps[low] >= 4 || (rounding == 0 && whole != 0 && Math.Abs(apart - whole) < 1e-6))
            {
                spacing = (lines[high] - lines[low]) / (steps[high] - steps[low]);
            }
        }

        return steps;
    }

    // A slip moves a site or two. Lines of a finer lattice hold a fair share of the sites.
    private bool StraysFormLines(int[] steps)
    {
        int[] strays = [.. counts.Where((_, line) => steps[line] == Off)];
        int typical = counts.Order().ElementAt(counts.Count / 2);
        return strays.Sum() >= Math.Max(2, valueOfSite.Length / 5.0) || strays.Max() >= Math.Max(3, typical / 2.0);
    }

    private bool IsExact(int[] steps, double spacing) =>
        lines.Select((line, i) => Math.Abs(line - lines[0] - ((steps[i] - steps[0]) * spacing))).Max() <= 0.01 * spacing;
}
