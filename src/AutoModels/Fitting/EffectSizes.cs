using AutoModels.Formulas;

namespace AutoModels.Fitting;

/// <summary>A fit's estimates as a reader wants them: per a chosen step, and as odds or rate ratios.</summary>
/// <param name="Steps">The change in a term for which its effect is given, where that is not 1.</param>
internal sealed record EffectSizes(bool Exponentiate, IReadOnlyDictionary<string, double> Steps)
{
    public IEnumerable<ModelCoefficient> Of(SpatialFit fit)
    {
        RequireRatios(fit);
        IEnumerable<(string Part, Coefficient Row)> terms = Parts(fit)
            .SelectMany(part => part.Terms.Select(row => (part.Name, Scaled(row, StepOf(row, part.Terms)))));
        return
        [
            .. terms
                .Concat(fit.Parameters.Select(row => (Part: "Parameter", Row: row)))
                .Select(entry => new ModelCoefficient(
                    fit.Label,
                    fit.Model,
                    fit.Formula,
                    entry.Part,
                    entry.Row.Term,
                    entry.Row.Estimate,
                    entry.Row.StandardError,
                    entry.Row.Lower,
                    entry.Row.Upper,
                    entry.Row.PValue
                )),
        ];
    }

    /// <summary>An error unless every step is a number, for a term that at least one of the fits has.</summary>
    public void RequireUsable(IReadOnlyList<SpatialFit> fits)
    {
        CoefficientTable[] parts = [.. fits.SelectMany(Parts).Select(part => part.Terms)];
        foreach ((string name, double step) in Steps)
        {
            if (!double.IsFinite(step) || step == 0)
            {
                throw Errors.BadArgument("InvalidStep", $"-Per needs a number other than 0 for '{name}'.");
            }

            if (Array.TrueForAll(parts, terms => terms[name] is null))
            {
                string[] known = [.. parts.SelectMany(terms => terms).Select(row => row.Term).Distinct()];
                throw Errors.NotFound(
                    "InvalidStep",
                    $"-Per names '{name}', which is not a term of the model. {Spelling.Suggest(name, known)}"
                );
            }
        }
    }

    /// <summary>Warnings for a covariate that is in other terms too, and so has no single ratio.</summary>
    public IEnumerable<string> Doubts(SpatialFit fit) =>
        from name in Steps.Keys
        from part in Parts(fit)
        where part.Formula is not null && part.Terms[name] is not null
        let others = Formula.Parse(part.Formula!).Terms.Where(term => IsAlsoIn(term, name)).ToArray()
        where others.Length > 0
        select $"'{name}' is also in {Phrase.Quoted(others.Select(term => term.Text))}, so the figure for a step in "
            + "it is not its whole effect. Draw that with Export-SpatialPlot -Kind Response.";

    private static bool IsAlsoIn(Term term, string column) =>
        CoefficientTable.IndexOfTerm([term.Text], column) < 0
        && term.Parts.SelectMany(part => part.Columns()).Contains(column, StringComparer.OrdinalIgnoreCase);

    private static (string Name, string? Formula, CoefficientTable Terms)[] Parts(SpatialFit fit) =>
        [
            ("Main", fit.Formula, fit.Coefficients),
            ("Detection", fit.DetectionFormula, fit.DetectionCoefficients),
            ("Sigma", fit.SigmaFormula, fit.SigmaCoefficients),
        ];

    private void RequireRatios(SpatialFit fit)
    {
        bool givesRatios = fit.CoefficientLink switch
        {
            Link.Probit => false,
            Link.Identity => Formula.Parse(fit.Formula).Response is Call { Function: "log" or "log1p" },
            _ => true,
        };
        if (Exponentiate && !givesRatios)
        {
            throw Errors.NotForThisModel(
                $"The coefficients of this fit ({fit.Model}) are not natural logarithms of odds or rates, "
                    + "so their exponentials mean nothing. Leave out -Exponentiate."
            );
        }
    }

    private double StepOf(Coefficient row, CoefficientTable terms) =>
        Steps.Where(step => terms[step.Key] == row).Select(step => step.Value).FirstOrDefault(1);

    private Coefficient Scaled(Coefficient row, double step)
    {
        double Map(double value) => Exponentiate ? Math.Exp(step * value) : step * value;
        double? lower = row.Lower is double least ? Map(least) : null;
        double? upper = row.Upper is double most ? Map(most) : null;

        // The limits are mapped, and the error goes by the delta method.
        double slope = Math.Abs(step) * (Exponentiate ? Map(row.Estimate) : 1);
        return row with
        {
            Estimate = Map(row.Estimate),
            StandardError = slope * row.StandardError,
            Lower = step > 0 ? lower : upper,
            Upper = step > 0 ? upper : lower,
        };
    }
}
