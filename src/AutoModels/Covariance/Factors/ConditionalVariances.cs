using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// Variances conditional on a sparse factor's given sites. A site's error is its own, plus its neighbours' errors times
/// their weights. Passing weights back from later sites to earlier ones leaves a sum of independent errors. Weights
/// that have become tiny are not passed on, which keeps the work local. An instance is one thread's workspace.
/// </summary>
internal sealed class ConditionalVariances(SparseFactor factor, int[] ranks)
{
    // This leaves errors of about 1% in a variance, which is what the approximation itself does.
    private const double Tiny = 1e-3;
    private const int Block = 64;
    private readonly int given = factor.Neighbours.Given;
    private readonly double[] weights = new double[ranks.Length];
    private readonly bool[] queued = new bool[ranks.Length];
    private readonly PriorityQueue<int, int> latestFirst = new();
    private readonly List<int> passed = [];

    /// <summary>The variance of the mean of each run of the sites that are not given.</summary>
    /// <param name="starts">Where each run starts among those sites, and where the last ends.</param>
    public static double[] OfMeans(SparseFactor factor, int[] starts, Work work)
    {
        int[] order = factor.Neighbours.Order,
            ranks = new int[factor.Neighbours.Sites.Count];
        for (int rank = 0; rank < order.Length; rank++)
        {
            ranks[order[rank]] = rank;
        }

        double[] variances = new double[starts.Length - 1];
        work.For(
            "Finding variances",
            (variances.Length + Block - 1) / Block,
            () => new ConditionalVariances(factor, ranks),
            (block, own) =>
            {
                for (int run = block * Block; run < Math.Min(variances.Length, (block + 1) * Block); run++)
                {
                    work.CheckCancelled();
                    variances[run] = own.OfMean(starts[run], starts[run + 1] - starts[run]);
                }
            }
        );
        return variances;
    }

    [MethodImpl(Vectors.Hot)]
    private double OfMean(int first, int count)
    {
        for (int site = given + first; site < given + first + count; site++)
        {
            weights[site] = 1;
            Queue(site);
        }

        double sum = 0;
        while (latestFirst.TryDequeue(out int site, out _))
        {
            passed.Add(site);
            double error = weights[site] / factor.Diagonal(site);
            sum += error * error;
            ReadOnlySpan<int> others = factor.Neighbours.Of(site);
            ReadOnlySpan<double> row = factor.Row(site);
            for (int i = 0; i < others.Length; i++)
            {
                int other = others[i];
                weights[other] -= error * row[i];
                if (Math.Abs(weights[other]) > Tiny & other >= given & !queued[other])
                {
                    Queue(other);
                }
            }
        }

        Forget();
        return sum / count / count;
    }

    private void Queue(int site)
    {
        queued[site] = true;
        latestFirst.Enqueue(site, -ranks[site]);
    }

    [MethodImpl(Vectors.Hot)]
    private void Forget()
    {
        foreach (int site in passed)
        {
            queued[site] = false;
            weights[site] = 0;
            foreach (int other in factor.Neighbours.Of(site))
            {
                weights[other] = 0;
            }
        }

        passed.Clear();
    }
}
