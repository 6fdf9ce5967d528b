using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data.Search;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Whitens several small neighbourhoods at once. The matrix's rows are the neighbours, the target, the terms and the
/// response, so that factoring the neighbours' columns leaves L⁻¹ times each of the others.
/// </summary>
internal sealed class NeighbourhoodLanes(SampleSet samples, FieldCovariance covariance, int count)
{
    /// <summary>Larger neighbourhoods outgrow the cache, and are quicker one at a time.</summary>
    public const int MostNeighbours = 64;

    private readonly double[][] columns = [.. samples.Terms, samples.Response];
    private readonly LaneMatrix matrix = new(count + 1, covariance.Nugget, samples.Terms.Length + 1);
    private readonly int[] neighbours = new int[count * Vectors.Width];

    [MethodImpl(Vectors.Hot)]
    public void SetLane(int lane, int[] nearest, Locations targets, int target)
    {
        nearest.CopyTo(neighbours, lane * count);
        matrix.SetSites(lane, 0, samples.Sites, nearest);
        matrix.SetSites(lane, count, targets, [target]);
        for (int j = 0; j < columns.Length; j++)
        {
            Span<Vector<double>> row = matrix.Row(count + 1 + j);
            for (int i = 0; i < nearest.Length; i++)
            {
                LaneMatrix.Lane(ref row[i], lane) = columns[j][nearest[i]];
            }
        }
    }

    /// <summary>Every lane must have been set.</summary>
    public void Whiten()
    {
        if (matrix.Factor(covariance, count, FieldCovariance.SmallestPivot) is var (row, lane))
        {
            throw FieldRegression.Singular(samples, covariance, neighbours[(lane * count) + row]);
        }
    }

    /// <param name="toTarget">Takes the whitened covariances with the target.</param>
    /// <param name="whitened">Takes the whitened terms and response, end to end.</param>
    [MethodImpl(Vectors.Hot)]
    public void CopyLane(int lane, double[] toTarget, double[] whitened)
    {
        for (int j = 0; j <= columns.Length; j++)
        {
            Span<Vector<double>> row = matrix.Row(count + j);
            Span<double> copy = j == 0 ? toTarget : whitened.AsSpan((j - 1) * count, count);
            for (int i = 0; i < copy.Length; i++)
            {
                copy[i] = LaneMatrix.Lane(ref row[i], lane);
            }
        }
    }
}
