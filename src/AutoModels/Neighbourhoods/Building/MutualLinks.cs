using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>Symmetric weights of 1 from lists in which a pair may stand once or twice.</summary>
internal static class MutualLinks
{
    public static SparseRows Of(List<int>[] listed)
    {
        var both = new List<int>[listed.Length];
        for (int site = 0; site < both.Length; site++)
        {
            both[site] = [.. listed[site]];
        }

        for (int site = 0; site < both.Length; site++)
        {
            foreach (int other in listed[site])
            {
                both[other].Add(site);
            }
        }

        int[] starts = new int[both.Length + 1];
        List<int> neighbours = [];
        for (int site = 0; site < both.Length; site++)
        {
            both[site].Sort();
            foreach (int other in both[site])
            {
                if (neighbours.Count == starts[site] || neighbours[^1] != other)
                {
                    neighbours.Add(other);
                }
            }

            starts[site + 1] = neighbours.Count;
        }

        return new(starts, [.. neighbours], Vectors.Filled(neighbours.Count, 1));
    }
}
