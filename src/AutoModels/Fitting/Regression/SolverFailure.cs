using AutoModels.Formulas;

namespace AutoModels.Fitting.Regression;

/// <summary>Puts a solver's failure into words.</summary>
internal static class SolverFailure
{
    /// <summary>A warning that names the terms whose coefficients did not settle.</summary>
    /// <param name="names">The basis's terms, and then any others.</param>
    /// <param name="advice">What to do about separation in this kind of model.</param>
    public static string Describe(
        GlmOutcome outcome,
        GlmSolver solver,
        OrthogonalBasis basis,
        IReadOnlyList<string> names,
        string advice
    )
    {
        double[] pull =
        [
            .. basis
                .ToOriginal(solver.Step)
                .Select(
                    (step, term) =>
                        names[term] == Design.Intercept && names.Count > 1
                            ? 0
                            : Math.Abs(step) * (term < basis.Size ? basis.Spread(term) : solver.Spread(term))
                ),
        ];
        string terms = Phrase.Quoted(
            names
                .Index()
                .Where(term => !(pull[term.Index] < 0.2 * pull.Max()))
                .OrderByDescending(term => pull[term.Index])
                .Select(term => term.Item)
        );
        return outcome == GlmOutcome.Separated
            ? $"Separation: {terms} can predict some responses perfectly, "
                + $"so the fit did not converge and its estimates run off to infinity. {advice}"
            : $"The fit did not converge: the estimate for {terms} had not settled. Do not use these estimates. "
                + "Try a simpler formula.";
    }
}
