using AutoModels.Density.Surface;

namespace AutoModels.Density.Inference;

/// <summary>The numbers that a likelihood expects at the point that it last evaluated.</summary>
/// <param name="Expected">Each session's E(N).</param>
/// <param name="ByClass">Each layer's E(N) over all the sessions: one for each class, if density is by class.</param>
/// <param name="Unseen">Each session's expected number never seen, given the data.</param>
internal sealed record Census(double[] Expected, double[] ByClass, double[] Unseen)
{
    public static Census Of(DensityLikelihood likelihood)
    {
        Population population = likelihood.Population;
        int sessions = likelihood.Seen.Length;
        var census = new Census(new double[sessions], new double[population.Strata.ClassCount], new double[sessions]);
        for (int session = 0; session < sessions; session++)
        {
            census.Expected[session] = population.Expected(session);
            census.Unseen[session] = likelihood.Unseen(session);
            for (int animalClass = 0; animalClass < census.ByClass.Length; animalClass++)
            {
                census.ByClass[animalClass] += population.SurfaceOf(session, animalClass).Expected;
            }
        }

        return census;
    }
}
