using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>Symmetric weights of 1 from lists in which a pair may stand once or twice.</summary>
internal static class MutualLinks
{
    public static SparseRows Of(int siteCount, Func<int, ReadOnlySpan<int>> listed)
    {
        int[] starts = new int[siteCount + 1];
        for (int site = 0; site < siteCount; site++)
        {
            foreach (int other in listed(site))
            {
                starts[site + 1]++;
                starts[other + 1]++;
            }
        }

        for (int site = 0; site < siteCount; site++)
        {
            starts[site + 1] += starts[site];
        }

        int[] bothWays = new int[starts[^1]];
        int[] next = [.. starts];
        for (int site = 0; site < siteCount; site++)
        {
            foreach (int other in listed(site))
            {
                bothWays[next[site]++] = other;
                bothWays[next[other]++] = site;
            }
        }

        return WithoutRepeats(starts, bothWays);
    }

    private static SparseRows WithoutRepeats(int[] starts, int[] neighbours)
    {
        int[] keptStarts = new int[starts.Length];
        int count = 0;
        for (int site = 0; site + 1 < starts.Length; site++)
        {
            Span<int> own = neighbours.AsSpan(starts[site]..starts[site + 1]);
            own.Sort();
            foreach (int other in own)
            {
                if (count == keptStarts[site] || neighbours[count - 1] != other)
                {
                    neighbours[count++] = other;
                }
            }

            keptStarts[site + 1] = count;
        }

        return new(keptStarts, neighbours[..count], Vectors.Filled(count, 1));
    }
}
