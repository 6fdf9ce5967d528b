using AutoModels.Fitting;

namespace AutoModels.Charts.Findings.Effects;

/// <summary>The effect of each covariate of one formula.</summary>
internal sealed class EffectSet
{
    /// <param name="steps">The rise for which a linear effect is told, by the covariate's name.</param>
    public EffectSet(UsualSite site, IReadOnlyDictionary<string, double> steps)
    {
        double? StepOf(Covariate covariate) =>
            steps
                .Where(step => CoefficientTable.IndexOfTerm([covariate.Reference.Name], step.Key) == 0)
                .Select(step => (double?)step.Value)
                .FirstOrDefault();

        // Sessions have a table and a chart of their own.
        bool IsSession(Covariate covariate) =>
            site.Outcome.Kind == OutcomeKind.Density && covariate.Reference.Name is "session" or "trend";
        Site = site;
        Effects =
        [
            .. site
                .Covariates.Where(covariate => !IsSession(covariate) && covariate.Varies)
                .Select(covariate => Effect.Of(site, covariate, StepOf(covariate))),
        ];
    }

    public UsualSite Site { get; }

    public Outcome Outcome => Site.Outcome;

    public Effect[] Effects { get; }

    public bool HasIntervals => Site.Model.Rows.Any(row => row.Lower is not null);

    /// <summary>A contrast as the outcome's measure, such as an odds ratio.</summary>
    public Coefficient Size(Contrast contrast) => contrast.Difference.Mapped(Outcome.Contrast);
}
