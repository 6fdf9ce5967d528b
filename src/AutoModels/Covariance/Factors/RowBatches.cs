using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// Goes through a block of a sparse factor's rows, a vector's width at a time, and factors each site with its
/// neighbours. Block 0 is the head, whose rows all come from one matrix. An instance is one thread's workspace.
/// </summary>
/// <param name="freeNugget">The nugget of the sites that are not given.</param>
internal sealed class RowBatches(
    EarlierNeighbours neighbours,
    FieldCovariance covariance,
    double freeNugget,
    double tolerance,
    Work work
)
{
    private const int Block = 256;
    private readonly Vector<double>[] row = new Vector<double>[neighbours.Most + 1];
    private bool inHead;
    private int first,
        count,
        end;

    public LaneMatrix Lanes { get; } = new(neighbours.Most + 1, freeNugget);

    /// <summary>The site in each lane. Any lanes after them repeat the last.</summary>
    public ReadOnlySpan<int> Sites => (inHead ? neighbours.Order : neighbours.Sweep).AsSpan(first, count);

    /// <summary>W's entries for the neighbours and then the site, with zeros in the lanes that repeat.</summary>
    public Span<Vector<double>> Row => row.AsSpan(0, inHead ? first + 1 : row.Length);

    /// <summary>The site whose pivot ended the block early, or -1.</summary>
    public int Failed { get; private set; }

    public static int Blocks(EarlierNeighbours neighbours) => 1 + ((neighbours.Sweep.Length + Block - 1) / Block);

    public void Start(int block)
    {
        inHead = block == 0;
        first = inHead ? 0 : (block - 1) * Block;
        end = inHead ? neighbours.Head : Math.Min(first + Block, neighbours.Sweep.Length);
        count = 0;
        Failed = -1;
    }

    [MethodImpl(Vectors.Hot)]
    public bool MoveNext()
    {
        work.CheckCancelled();
        first += count;
        count = Math.Min(inHead ? 1 : Vectors.Width, end - first);
        bool needsMatrix = !inHead || first == 0;
        if (count == 0 || (needsMatrix && !Factor(inHead ? neighbours.Order.AsSpan(end - 1, 1) : Sites)))
        {
            return false;
        }

        Vector<double> used = Vector.ConditionalSelect(
            Vector.LessThan(Vector<double>.Indices, new Vector<double>(count)),
            Vector<double>.One,
            Vector<double>.Zero
        );
        Row.Clear();
        Row[^1] = used;
        Lanes.SolveUpper(Row);
        return true;
    }

    [MethodImpl(Vectors.Hot)]
    private bool Factor(ReadOnlySpan<int> sites)
    {
        for (int lane = 0; lane < Vectors.Width; lane++)
        {
            int site = sites[Math.Min(lane, sites.Length - 1)];
            ReadOnlySpan<int> others = neighbours.Of(site);
            Lanes.SetSites(lane, 0, neighbours.Sites, others);
            Lanes.SetSites(lane, others.Length, neighbours.Sites, [site]);
            for (int i = 0; neighbours.Given > 0 && i < others.Length; i++)
            {
                LaneMatrix.Lane(ref Lanes.Nuggets[i], lane) =
                    others[i] < neighbours.Given ? covariance.Nugget : freeNugget;
            }
        }

        if (Lanes.Factor(covariance, row.Length, tolerance) is var (failed, failedLane))
        {
            Failed = failed < neighbours.Most ? neighbours.Of(sites[failedLane])[failed] : sites[failedLane];
        }

        return Failed < 0;
    }
}
