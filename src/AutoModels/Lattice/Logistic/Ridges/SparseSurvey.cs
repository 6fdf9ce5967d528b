using AutoModels.Lattice.Logistic.Likelihood;

namespace AutoModels.Lattice.Logistic.Ridges;

/// <summary>What is learnt of a survey that hides over a quarter of its map, before its posterior is sampled.</summary>
/// <param name="Frame">Null if the likelihood has no ridge, as when a term separates the sites.</param>
/// <param name="Ceiling">
/// The greatest η that maps can be drawn at, if the likelihood is still high there, or else infinity.
/// </param>
internal sealed record SparseSurvey(RidgeFrame? Frame, double Ceiling)
{
    /// <param name="start">The estimate at η = 0, or null if there is none.</param>
    public static SparseSurvey? Of(SimulatedSurface surface, double[]? start)
    {
        BinaryTerms terms = surface.Terms;
        if (surface.Evidence.Hidden.Length <= terms.SiteCount / 4)
        {
            return null;
        }

        (RidgeSection[] sections, bool isOpenAbove) = start is null ? ([], false) : RidgeSection.Trace(surface, start);
        if (sections.Length < 2)
        {
            return new(null, double.PositiveInfinity);
        }

        double greatest = sections[^1].Point[terms.Layout.Dependence].Max();
        return new(new(terms, sections), isOpenAbove && greatest > 0 ? greatest : double.PositiveInfinity);
    }
}
