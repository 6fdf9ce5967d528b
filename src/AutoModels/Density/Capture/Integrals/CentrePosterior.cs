using AutoModels.Density.Surface;
using AutoModels.Numerics;
using static AutoModels.Density.Capture.Integrals.CellKernels;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// Where one session's activity centres lie, given the data, at the point that a likelihood last evaluated.
/// </summary>
internal static class CentrePosterior
{
    /// <param name="start">The first of the block's cells.</param>
    /// <param name="chances">The chance that the animal is of this class and has its centre in each cell.</param>
    public delegate void Visitor(int animal, int animalClass, int start, ReadOnlySpan<double> chances);

    /// <summary>Visits the detected animals, block by block.</summary>
    public static void OfSeen(CaptureLikelihood likelihood, int session, Visitor visit, Work work)
    {
        SessionTerms terms = likelihood.Sessions[session];
        double[] logMarginals = [.. terms.Classes.Select((_, animal) => likelihood.LogMarginal(session, animal))];
        foreach (
            (CellBlock block, int animalClass, int start) in Blocks(likelihood, session, likelihood.Population, work)
        )
        {
            for (int animal = 0; animal < logMarginals.Length; animal++)
            {
                if (terms.MayBe(animal, animalClass))
                {
                    Exp(
                        block.History(animal),
                        logMarginals[animal] - Math.Log(likelihood.Shares[animalClass]),
                        block.Weights
                    );
                    visit(animal, animalClass, start, block.Weights.AsSpan(0, block.Count));
                }
            }
        }
    }

    /// <summary>
    /// The expected number of undetected animals in each cell of a population that stands at the same point.
    /// </summary>
    public static double[] OfUnseen(CaptureLikelihood likelihood, int session, Population population, Work work)
    {
        double[] counts = new double[population.HabitatOf(session).CellCount];
        foreach ((CellBlock block, int animalClass, int start) in Blocks(likelihood, session, population, work))
        {
            Exp(block.Unseen, 0, block.Weights);
            Vectors.AddScaled(
                counts.AsSpan(start, block.Count),
                likelihood.Thinning(session) * likelihood.Shares[animalClass],
                block.Weights
            );
        }

        return counts;
    }

    private static IEnumerable<(CellBlock Block, int Class, int Start)> Blocks(
        CaptureLikelihood likelihood,
        int session,
        Population population,
        Work work
    )
    {
        var block = new CellBlock(likelihood.Sessions[session], []);
        for (int animalClass = 0; animalClass < likelihood.Curves.Length; animalClass++)
        {
            DensitySurface surface = population.SurfaceOf(session, animalClass);
            for (int start = 0; start < surface.Counts.Length; start += Block)
            {
                work.CheckCancelled();
                block.Load(surface, start, likelihood.Curves[animalClass], derivatives: false);
                yield return (block, animalClass, start);
            }
        }
    }
}
