using AutoModels.Neighbourhoods;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Glmm.Effects;

/// <summary>Symmetric weights, split into the groups of sites that links connect. Threads may share it.</summary>
internal sealed class AreaGraph
{
    public AreaGraph(SparseRows weights)
    {
        (Weights, Pattern) = (weights, new(weights.Starts, weights.Neighbours));
        bool[] reached = new bool[weights.SiteCount];
        List<int[]> components = [];
        for (int first = 0; first < reached.Length; first++)
        {
            if (reached[first] || weights.NeighboursOf(first).IsEmpty)
            {
                continue;
            }

            List<int> members = [first];
            reached[first] = true;
            for (int next = 0; next < members.Count; next++)
            {
                foreach (int neighbour in weights.NeighboursOf(members[next]))
                {
                    if (!reached[neighbour])
                    {
                        reached[neighbour] = true;
                        members.Add(neighbour);
                    }
                }
            }

            components.Add([.. members]);
        }

        Components = [.. components];
    }

    public SparseRows Weights { get; }

    public SparsePattern Pattern { get; }

    /// <summary>The sites of each group. An island is in none.</summary>
    public int[][] Components { get; }
}
