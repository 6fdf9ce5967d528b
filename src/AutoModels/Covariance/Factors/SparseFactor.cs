using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// Vecchia's sparse inverse Cholesky factor W, for which Σ⁻¹ is about WᵀW. A site's row is its error of prediction from
/// its neighbours, over that error's standard deviation. Every vector has an entry for each site, in their own order.
/// </summary>
internal sealed class SparseFactor(EarlierNeighbours neighbours)
{
    private const int Block = 256;
    private readonly int stride = neighbours.Most + 1;
    private readonly double[] weights = LargeArray.Uninitialised<double>(
        neighbours.Order.Length * (neighbours.Most + 1)
    );

    public EarlierNeighbours Neighbours => neighbours;

    /// <summary>log |Σ|.</summary>
    public double LogDeterminant
    {
        get
        {
            double sum = 0;
            foreach (int site in neighbours.Order)
            {
                sum -= 2 * Math.Log(Diagonal(site));
            }

            return sum;
        }
    }

    /// <summary>W's entries for a site's neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int site) => Slot(site)[..neighbours.Of(site).Length];

    /// <summary>W's entry for the site itself: one over its standard deviation given its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Diagonal(int site) => Slot(site)[^1];

    /// <summary>Returns -1, or a site that others fix to within the tolerance times the sill.</summary>
    /// <param name="freeNugget">The nugget of the sites that are not given, if it is not the covariance's.</param>
    public int Factor(FieldCovariance covariance, Work work, double tolerance = 1e-13, double? freeNugget = null)
    {
        int[] failures = new int[Blocks];
        work.For(
            "Factoring the covariance",
            failures.Length,
            () => new LaneMatrix(stride),
            (block, lanes) => failures[block] = FactorBlock(block, lanes, covariance, tolerance, freeNugget, work)
        );
        return failures.FirstOrDefault(site => site >= 0, -1);
    }

    /// <summary>x ← Wx, which makes the field's values independent. Given sites keep theirs.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Whiten(Span<double> x)
    {
        double[] values = x.ToArray();
        foreach (int site in neighbours.Order.AsSpan(0, neighbours.Head))
        {
            x[site] = FromNeighbours(site, values) + (Diagonal(site) * values[site]);
        }

        foreach (int site in neighbours.Sweep)
        {
            x[site] = FromNeighbours(site, values) + (Diagonal(site) * values[site]);
        }
    }

    /// <summary>x ← W⁻¹x, which turns standard normals into the field, conditional on the given sites' values.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Colour(Span<double> x)
    {
        foreach (int site in neighbours.Order)
        {
            x[site] = (x[site] - FromNeighbours(site, x)) / Diagonal(site);
        }
    }

    /// <summary>x ← Wᵀx.</summary>
    [MethodImpl(Vectors.Hot)]
    public void WhitenTransposed(Span<double> x)
    {
        foreach (int site in neighbours.Order)
        {
            ToNeighbours(site, x[site], x);
            x[site] *= Diagonal(site);
        }
    }

    /// <summary>x ← W⁻ᵀx.</summary>
    [MethodImpl(Vectors.Hot)]
    public void ColourTransposed(Span<double> x)
    {
        for (int rank = neighbours.Order.Length - 1; rank >= 0; rank--)
        {
            int site = neighbours.Order[rank];
            x[site] /= Diagonal(site);
            ToNeighbours(site, -x[site], x);
        }
    }

    // The first block is the head, whose rows all come from one matrix.
    private int Blocks => 1 + ((neighbours.Sweep.Length + Block - 1) / Block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Slot(int site) => weights.AsSpan((site - neighbours.Given) * stride, stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FromNeighbours(int site, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> others = neighbours.Of(site);
        ReadOnlySpan<double> row = Slot(site)[..others.Length];
        double sum = 0;
        for (int i = 0; i < others.Length; i++)
        {
            sum += row[i] * x[others[i]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ToNeighbours(int site, double value, Span<double> x)
    {
        ReadOnlySpan<int> others = neighbours.Of(site);
        ReadOnlySpan<double> row = Slot(site)[..others.Length];
        for (int i = 0; i < others.Length; i++)
        {
            x[others[i]] += row[i] * value;
        }
    }

    [MethodImpl(Vectors.Hot)]
    private int FactorBlock(
        int block,
        LaneMatrix lanes,
        FieldCovariance covariance,
        double tolerance,
        double? freeNugget,
        Work work
    )
    {
        ReadOnlySpan<int> sites =
            block == 0 ? neighbours.Order.AsSpan(0, neighbours.Head) : neighbours.Sweep.AsSpan((block - 1) * Block);
        sites = block == 0 ? sites[Math.Max(0, sites.Length - 1)..] : sites[..Math.Min(Block, sites.Length)];
        var row = new Vector<double>[stride];
        for (int first = 0; first < sites.Length; first += Vectors.Width)
        {
            work.CheckCancelled();
            for (int lane = 0; lane < Vectors.Width; lane++)
            {
                int site = sites[Math.Min(first + lane, sites.Length - 1)];
                ReadOnlySpan<int> others = neighbours.Of(site);
                for (int i = 0; i < stride; i++)
                {
                    int member = i < others.Length ? others[i] : site;
                    double nugget = member < neighbours.Given ? covariance.Nugget : freeNugget ?? covariance.Nugget;
                    lanes.SetSite(i, lane, Point.Of(neighbours.Sites, member), nugget);
                }
            }

            if (lanes.Factor(covariance, stride, tolerance) is var (failed, failedLane))
            {
                int site = sites[Math.Min(first + failedLane, sites.Length - 1)];
                return failed < stride - 1 ? neighbours.Of(site)[failed] : site;
            }

            for (int rank = 0; block == 0 && rank < stride - 1; rank++)
            {
                lanes.InverseRow(row.AsSpan(0, rank + 1));
                Keep(neighbours.Order[rank], row.AsSpan(0, rank + 1), 0);
            }

            lanes.InverseRow(row);
            for (int lane = 0; lane < Math.Min(Vectors.Width, sites.Length - first); lane++)
            {
                Keep(sites[first + lane], row, lane);
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int site, Span<Vector<double>> row, int lane)
    {
        Span<double> slot = Slot(site);
        for (int i = 0; i < row.Length - 1; i++)
        {
            slot[i] = LaneMatrix.Lane(ref row[i], lane);
        }

        slot[^1] = LaneMatrix.Lane(ref row[^1], lane);
    }
}
