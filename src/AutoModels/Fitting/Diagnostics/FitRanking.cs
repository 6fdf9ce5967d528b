namespace AutoModels.Fitting.Diagnostics;

/// <summary>
/// Ranks fits by their criterion, once it is sure that they score the same observations in the same way.
/// </summary>
internal sealed record FitRanking(IReadOnlyList<RankedFit> Rows, string[] Warnings) : IHasWarnings
{
    /// <summary>An error that says why a fit has no criterion.</summary>
    public static Criterion CriterionOf(SpatialFit fit) =>
        fit.Result.Criterion is { } criterion && fit.IsValid && fit.Converged
            ? criterion
            : throw Errors.Unsupported(
                "NoCriterion",
                $"{Name(fit)} cannot be ranked, because "
                    + (
                        !fit.IsValid
                            ? "it is not a valid model. Fit it again with symmetric weights and within its constraints."
                        : !fit.Converged ? "it did not converge. See its Warnings."
                        : "its method gives no criterion. Compare it by Invoke-CrossValidation."
                    )
            );

    /// <summary>
    /// The sets of fits that are ranked together: one for each label of a batch. Labels that each name one model of the
    /// same observations divide nothing.
    /// </summary>
    public static SpatialFit[][] Groups(IReadOnlyList<SpatialFit> fits, Work work)
    {
        SpatialFit[][] groups = [.. fits.GroupBy(fit => fit.Label).Select(group => group.ToArray())];
        bool namesModels = Array.TrueForAll(groups, group => group.Length == 1 || group[0].Label is null);
        return groups.Length > 1 && namesModels && ObservationDifference.FirstAmong(fits, work) is null
            ?
            [
                [.. fits],
            ]
            : groups;
    }

    /// <summary>Ranks one of the <see cref="Groups"/>.</summary>
    public static FitRanking Of(IReadOnlyList<SpatialFit> fits, Work work)
    {
        if (ObservationDifference.FirstAmong(fits, work) is var (other, reason))
        {
            throw Errors.BadData(
                "DifferentObservations",
                $"{Name(fits[0])} and {Name(other)} cannot be ranked together, because {reason}. "
                    + "Fit both to the same sites and response."
            );
        }

        RequireOneCriterion(fits);
        SpatialFit[] order = [.. fits.OrderBy(fit => CriterionOf(fit).Value)];
        RankedFit Row(SpatialFit fit, int place)
        {
            Criterion score = CriterionOf(fit);
            double delta = score.Value - CriterionOf(order[0]).Value;
            return new(
                place + 1,
                fit.Model,
                fit.Formula,
                fit.Weights?.Description,
                score.Name,
                score.Value,
                delta,
                score.Parameters,
                fit
            );
        }

        return new([.. order.Select(Row)], [.. RankingDoubts.Of(order)]);
    }

    public static string Name(SpatialFit fit) => $"'{fit.Formula}' ({fit.Model})";

    private static void RequireOneCriterion(IReadOnlyList<SpatialFit> fits)
    {
        SpatialFit first = fits[0];
        if (fits.FirstOrDefault(fit => CriterionOf(fit).Name != CriterionOf(first).Name) is { } other)
        {
            bool onePseudo = (first.LogPseudoLikelihood is null) != (other.LogPseudoLikelihood is null);
            throw Errors.Unsupported(
                "DifferentCriteria",
                $"{Name(first)} is scored by {CriterionOf(first).Name}, "
                    + $"and {Name(other)} by {CriterionOf(other).Name}. "
                    + $"{(onePseudo ? "A likelihood and a pseudo-likelihood" : "Those")} are not on one scale. "
                    + "Fit both by the same method, or compare them by Invoke-CrossValidation."
            );
        }
    }
}
