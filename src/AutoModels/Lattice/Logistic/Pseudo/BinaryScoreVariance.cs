using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// J for a binary model of any parameterisation: H plus, for each pair of neighbours, the expected product of their
/// scores given all other sites. The observed products would be simpler, but often make J indefinite.
/// </summary>
internal static class BinaryScoreVariance
{
    private const double LeastEigenvalue = 0.05;
    private const int ChunkSites = 16_000;

    public static ScoreVariance Of(ConditionalModel model, long? seed, Work work)
    {
        SquareMatrix closedForm = ClosedForm(model, work);

        // Every eigenvalue of H⁻¹J is above c exactly when J − cH is positive definite.
        return (closedForm + (-LeastEigenvalue * model.Information)).Factor() is not null
            ? new(closedForm, "in closed form")
            : SimulatedScoreVariance.Of(model, new Presence(), seed, work);
    }

    public static SquareMatrix ClosedForm(ConditionalModel model, Work work)
    {
        int count = model.Problem.Sites.Length;
        double[] odds = LargeArray.Uninitialised<double>(count);
        var sums = new SquareMatrix[(count + ChunkSites - 1) / ChunkSites];
        int End(int chunk) => Math.Min(count, (chunk + 1) * ChunkSites);
        work.For("Finding standard errors", sums.Length, chunk =>
        {
            Span<double> own = new(odds, chunk * ChunkSites, End(chunk) - (chunk * ChunkSites));
            model.Predict(chunk * ChunkSites, own);
            foreach (ref double value in own)
            {
                value = PairBatch.BoundedExp(value);
            }
        });

        int[]? placeOfSite = Places(model.Problem);
        int mostNeighbours = model.Problem.Weights.Set.MostNeighbours();
        work.For(
            "Finding standard errors",
            sums.Length,
            () => new PairBatch(model, odds, placeOfSite, mostNeighbours),
            (chunk, batch) => sums[chunk] = batch.Sum(chunk * ChunkSites, End(chunk), work)
        );
        SquareMatrix pairs = sums.Aggregate((total, sum) => total + sum);
        return model.Information + pairs + pairs.Transposed();
    }

    private static int[]? Places(LatticeProblem problem)
    {
        if (problem.Sites.Length == problem.Data.SiteCount)
        {
            return null;
        }

        int[] places = LargeArray.Uninitialised<int>(problem.Data.SiteCount);
        Array.Fill(places, -1);
        for (int place = 0; place < problem.Sites.Length; place++)
        {
            places[problem.Sites[place]] = place;
        }

        return places;
    }
}
