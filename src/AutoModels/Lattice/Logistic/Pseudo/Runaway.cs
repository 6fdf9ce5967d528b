using AutoModels.Fitting;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// Finds a pseudo-likelihood fit whose own maps fill up or empty out, at a cost that does not grow with the map. Most
/// fits are cleared by their coefficients alone, and most others by one short chain on a few patches.
/// </summary>
internal sealed class Runaway
{
    private const int ScreenedSites = 1000;
    private const int Patches = 8;
    private const int PatchSites = 1024;
    private const int MostWhole = 2 * Patches * PatchSites;
    private const int FirstSweeps = 40;
    private const int Chains = 4;
    private const int Sweeps = 300;

    private readonly LatticeProblem problem;
    private readonly double[] dependence;
    private readonly double[] field;
    private readonly int[] sites;

    private Runaway(ConditionalModel model)
    {
        problem = model.Problem;
        dependence = model.Dependence;
        sites = problem.Sites.Length <= MostWhole ? problem.Sites : PatchesOf(problem);
        field = new double[problem.Data.SiteCount];
        foreach (int site in sites)
        {
            field[site] = model.FieldAt(Array.BinarySearch(problem.Sites, site));
        }
    }

    /// <summary>The result with a warning if its maps run away, or null if they do not.</summary>
    public static FitResult? Marked(FitResult result, ConditionalModel model, Work work)
    {
        if (!result.IsValid || !result.Converged || !CanFeedBack(model))
        {
            return null;
        }

        if (new Runaway(model).Means(work) is not var (drawn, observed))
        {
            return null;
        }

        int count = model.Problem.Sites.Length;
        bool isWhole = count <= MostWhole;
        int tried = isWhole ? count : Patches * PatchSites;
        return RunawayDoubts.Marked(result, drawn * tried, observed * tried, isWhole);
    }

    // A site's probability rises by at most a quarter for each unit of log odds. If that times its positive
    // couplings is under 1, a change in the map dies away as it spreads (Dobrushin's condition).
    private static bool CanFeedBack(ConditionalModel model)
    {
        int[] sites = model.Problem.Sites;
        SparseRows[] matrices = model.Problem.Weights.Set.Matrices;
        for (int tried = 0; tried < Math.Min(sites.Length, ScreenedSites); tried++)
        {
            int site = sites[sites.Length <= ScreenedSites ? tried : Scattered(tried, sites.Length)];
            double pull = 0;
            for (int part = 0; part < matrices.Length; part++)
            {
                int[] starts = matrices[part].Starts;
                for (int entry = starts[site]; entry < starts[site + 1]; entry++)
                {
                    pull += Math.Max(0, model.Dependence[part] * matrices[part].WeightAt(entry));
                }
            }

            if (pull >= 4)
            {
                return true;
            }
        }

        return false;
    }

    // An even step could stay in one column of a grid, such as its edge. The golden ratio cannot.
    private static int Scattered(int number, int count) => (int)(number * 0.6180339887 % 1 * count);

    /// <summary>Fitted sites in compact patches, grown from evenly spaced rows.</summary>
    private static int[] PatchesOf(LatticeProblem problem)
    {
        HashSet<int> taken = [];
        for (int patch = 1; patch <= Patches; patch++)
        {
            int seed = Scattered(patch, problem.Sites.Length);
            Queue<int> waiting = new();
            while (taken.Count < patch * PatchSites)
            {
                if (!waiting.TryDequeue(out int site))
                {
                    site = problem.Sites[seed % problem.Sites.Length];
                    seed++;
                }

                if (Array.BinarySearch(problem.Sites, site) >= 0 && taken.Add(site))
                {
                    foreach (SparseRows matrix in problem.Weights.Set.Matrices)
                    {
                        Array.ForEach([.. matrix.NeighboursOf(site)], waiting.Enqueue);
                    }
                }
            }
        }

        return [.. taken.Order()];
    }

    /// <summary>The mean response in the model's maps and in the data, or null if the two are near.</summary>
    private (double Drawn, double Observed)? Means(Work work)
    {
        double[] observed = Vectors.Gather(problem.Response, sites);
        double seen = Sample.Mean(observed);
        double allowed = Resemblance.LeastGap * Sample.StandardDeviation(problem.FittedResponse);
        if (Math.Abs(Sample.Mean(Chain(0, FirstSweeps, work)) - seen) <= allowed)
        {
            return null;
        }

        double[][] chains = new double[Chains][];
        work.For("Checking the model's maps", Chains, chain => chains[chain] = Chain(1 + chain, Sweeps, work));
        double[] means = [.. chains.SelectMany(chain => chain)];

        // The data are one map, so they may differ from the mean as much as the model's own maps do.
        double drawn = Sample.Mean(means);
        bool isAmongThem = means.Min() - allowed / 2 <= seen && seen <= means.Max() + allowed / 2;
        return Math.Abs(drawn - seen) <= allowed || isAmongThem ? null : (drawn, seen);
    }

    /// <summary>The mean response after each later sweep. The start is half full, to favour neither end.</summary>
    private double[] Chain(int number, int sweeps, Work work)
    {
        var random = new RandomSource(1, number);
        var distribution = new Presence();
        var sampler = new GibbsSampler(problem.Weights.Set, distribution, sites);
        double[] map = Vectors.Copy(problem.Response);
        Array.ForEach(sites, site => map[site] = distribution.Draw(0, site, random));
        double[] means = new double[sweeps];
        double[] drawn = new double[sites.Length];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            work.CheckCancelled();
            sampler.Sweep(map, field, dependence, random);
            Vectors.Gather(map, sites, drawn);
            means[sweep] = Sample.Mean(drawn);
        }

        return means[(sweeps / 2)..];
    }
}
