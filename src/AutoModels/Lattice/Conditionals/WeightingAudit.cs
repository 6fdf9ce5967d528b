using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Normal;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Conditionals;

/// <summary>
/// Fits with both weighting schemes, to measure what weighted means did to an analysis. No standard errors are made.
/// </summary>
internal sealed record WeightingAudit(IReadOnlyList<WeightingComparison> Rows, string[] Warnings) : IHasWarnings
{
    private const int MostTerms = 15;

    public static WeightingAudit Run(Design design, LatticeOptions options, Family family, bool allSubmodels, Work work)
    {
        if (family is not (Family.Logistic or Family.Poisson or Family.Normal))
        {
            throw Errors.Unsupported(
                "UnsupportedFamily",
                $"-Family {family} cannot be audited. Use Logistic, Normal or Poisson."
            );
        }

        Formula[] formulas =
            design.Formula.Terms.Count == 0
                ? throw Errors.BadArgument(
                    "InvalidFormula",
                    $"The formula '{design.Formula}' has no covariate whose estimates could be compared. Add one."
                )
            : allSubmodels ? Submodels(design.Formula)
            : [design.Formula];
        NeighbourhoodWeight sums = options
            .Neighbourhood!.WeightsFor(design.Data, options.ReplicateColumn, work)
            .WithScheme(WeightingScheme.Sum);
        NeighbourhoodSet means = sums.WithScheme(WeightingScheme.WeightedMean).Set;
        var region = new Lazy<ValidRegion>(() =>
        {
            var structure = new NormalStructure(sums, null, work);
            return structure.Region(structure.FindRange(work), work.Inner());
        });
        var audits = new WeightingAudit[formulas.Length];
        work.For("Comparing the schemes", formulas.Length, index =>
        {
            Work inner = formulas.Length > 1 ? work.Inner() : work;
            var problem = new LatticeProblem(
                new(formulas[index], design.Data),
                options with
                {
                    Neighbourhood = sums,
                },
                family,
                inner
            );
            problem.RequireInformative(problem.Autocovariates(problem.Response));
            audits[index] = Compare(
                problem,
                family,
                new ConditionalRegression(
                    problem,
                    family,
                    sums.Set,
                    null,
                    problem.Response,
                    family == Family.Normal ? region.Value : ValidRegion.Everything,
                    inner
                ),
                new ConditionalRegression(problem, family, means, null, problem.Response, ValidRegion.Everything, inner)
            );
        });
        return new(
            [.. audits.SelectMany(audit => audit.Rows)],
            [.. audits.SelectMany(audit => audit.Warnings).Distinct()]
        );
    }

    private static WeightingAudit Compare(
        LatticeProblem problem,
        Family family,
        ConditionalRegression sums,
        ConditionalRegression means
    )
    {
        (double[] valid, double[] averaged, string formula) = (
            problem.Basis.ToOriginal(sums.Working),
            problem.Basis.ToOriginal(means.Working),
            problem.Design.Formula.Text
        );
        bool converged = sums.Outcome == GlmOutcome.Converged && means.Outcome == GlmOutcome.Converged;
        string?[] notes =
        [
            family == Family.Poisson ? "both unconstrained"
            : family == Family.Normal ? "means unconstrained"
            : null,
            sums.Unconstrained is null ? null : "sums held at their bound",
            converged ? null : "not converged",
        ];
        List<string> warnings =
        [
            .. problem.Warnings,
            .. sums.Failure().Concat(means.Failure()).Select(failure => $"In '{formula}': {failure}"),
        ];
        if (family == Family.Poisson && !ValidRegion.OfCompetition(problem.Weights.Set).Contains(sums.Dependence))
        {
            warnings.Add(
                "Both Poisson fits are unconstrained, as in the analyses that an audit repeats. "
                    + "These counts cluster, so even with sums this is not a valid model. "
                    + "To analyse them afresh, use Invoke-SpatialGlmmFit."
            );
        }

        return new(
            [
                .. problem
                    .Design.Names.Index()
                    .Where(term => term.Item != Design.Intercept)
                    .Select(term => new WeightingComparison(
                        formula,
                        term.Item,
                        valid[term.Index],
                        averaged[term.Index],
                        converged ? 100 * averaged[term.Index] / valid[term.Index] : null,
                        problem.Weights.Description,
                        string.Join("; ", notes.OfType<string>())
                    )),
            ],
            [.. warnings]
        );
    }

    // Counts in binary, with the last term as the lowest digit.
    private static Formula[] Submodels(Formula formula)
    {
        int count =
            formula.Terms.Count <= MostTerms
                ? formula.Terms.Count
                : throw Errors.OverLimit(
                    "TooManySubmodels",
                    $"-AllSubmodels takes at most {MostTerms} terms, and '{formula}' has {formula.Terms.Count}. "
                        + "Leave some out, or give the formulas that you want."
                );
        string rest =
            string.Concat(formula.Offsets.Select(offset => $" + offset({offset.Text})"))
            + (formula.HasIntercept ? "" : " - 1");
        string Terms(int chosen) =>
            string.Join(
                " + ",
                formula.Terms.Where((_, term) => ((chosen >> (count - 1 - term)) & 1) == 1).Select(term => term.Text)
            );
        return
        [
            .. Enumerable
                .Range(1, (1 << count) - 1)
                .Select(chosen => Formula.Parse($"{formula.RequireResponse().Text} ~ {Terms(chosen)}{rest}")),
        ];
    }
}
