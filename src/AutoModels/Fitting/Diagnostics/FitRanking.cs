using AutoModels.Data;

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

    public static FitRanking Of(IReadOnlyList<SpatialFit> fits, Work work)
    {
        SpatialFit first = fits[0];
        double[] observations = first.Observations();
        foreach (SpatialFit other in fits.Skip(1))
        {
            work.CheckCancelled();
            if (
                Difference(
                    first.Data,
                    observations,
                    other.Data,
                    other.Observations(),
                    first.ReplicateColumn ?? other.ReplicateColumn
                ) is
                { } difference
            )
            {
                throw Errors.BadData(
                    "DifferentObservations",
                    $"{Name(first)} and {Name(other)} cannot be ranked together, because {difference}. "
                        + "Fit both to the same sites and response."
                );
            }

            if (CriterionOf(other).Name != CriterionOf(first).Name)
            {
                string reason =
                    (first.LogPseudoLikelihood is null) != (other.LogPseudoLikelihood is null)
                        ? "A likelihood and a pseudo-likelihood"
                        : "Those";
                throw Errors.Unsupported(
                    "DifferentCriteria",
                    $"{Name(first)} is scored by {CriterionOf(first).Name}, "
                        + $"and {Name(other)} by {CriterionOf(other).Name}. {reason} are not on one scale. "
                        + "Fit both by the same -Method, or compare them by Invoke-CrossValidation."
                );
            }
        }

        double best = fits.Min(fit => CriterionOf(fit).Value);
        return new(
            [
                .. fits.Select(fit => (Fit: fit, Score: CriterionOf(fit)))
                    .OrderBy(entry => entry.Score.Value)
                    .Select(
                        (entry, place) =>
                            new RankedFit(
                                place + 1,
                                entry.Fit.Model,
                                entry.Fit.Formula,
                                entry.Fit.Weights?.Description,
                                entry.Score.Name,
                                entry.Score.Value,
                                entry.Score.Value - best,
                                entry.Score.Parameters,
                                entry.Fit
                            )
                    ),
            ],
            fits.All(fit => fit.IsContinuous == first.IsContinuous)
                ? []
                :
                [
                    "Some of these fits score the response by a normal density and others by probabilities. "
                        + "Those are on one scale only for counts that are mostly large, and never for presence data.",
                ]
        );
    }

    private static string Name(SpatialFit fit) => $"'{fit.Formula}' ({fit.Model})";

    private static string? Difference(
        SpatialData data,
        double[] values,
        SpatialData otherData,
        double[] otherValues,
        string? replicate
    )
    {
        int count = values.Count(value => !double.IsNaN(value)),
            otherCount = otherValues.Count(value => !double.IsNaN(value));
        if (ReferenceEquals(data, otherData) && values.AsSpan().SequenceEqual(otherValues))
        {
            return null;
        }

        // Observations that are not one a row, such as captures, are compared as they stand.
        if (values.Length != data.SiteCount || otherValues.Length != otherData.SiteCount)
        {
            return values.AsSpan().SequenceEqual(otherValues) ? null : "they are fits of different observations";
        }

        if (count != otherCount)
        {
            return $"one scores {Phrase.Count(count, "site")} and the other {Phrase.Whole(otherCount)} "
                + "(a missing value removes a site from a fit)";
        }

        (string[] ours, string[] theirs) = KeyColumns(data, otherData, replicate);
        (string Site, double Value, int Row)[] left = Sorted(data, ours, values),
            right = Sorted(otherData, theirs, otherValues);
        if (!left.Select(entry => entry.Site).SequenceEqual(right.Select(entry => entry.Site)))
        {
            return $"they were fitted at different sites, going by {Phrase.Quoted(ours)}";
        }

        int at = Enumerable
            .Range(0, count)
            .FirstOrDefault(i => !(Math.Abs(left[i].Value - right[i].Value) <= 1e-12 * Math.Abs(left[i].Value)), -1);
        return at < 0
            ? null
            : $"their responses differ: {Phrase.Exact(left[at].Value)} on {data.Where(left[at].Row)}, "
                + $"and {Phrase.Exact(right[at].Value)} on {otherData.Where(right[at].Row)}";
    }

    // Sites are matched by location, else by id, else by all that both tables say of them. Never by position.
    private static (string[] Ours, string[] Theirs) KeyColumns(SpatialData data, SpatialData other, string? replicate)
    {
        string[] common = [.. data.ColumnNames.Where(name => other.FindColumn(name) is not null)];
        string[] layer = replicate is not null && common.Contains(data.FindColumn(replicate)?.Name) ? [replicate] : [];
        return data is { XColumn: { } x, YColumn: { } y } && other is { XColumn: { } otherX, YColumn: { } otherY }
                ? ([x, y, .. layer], [otherX, otherY, .. layer])
            : data.IdColumn is { } id && other.IdColumn is { } otherId ? ([id, .. layer], [otherId, .. layer])
            : (common, common);
    }

    private static (string Site, double Value, int Row)[] Sorted(SpatialData data, string[] names, double[] values)
    {
        string[] keys = data.Keys(names);
        return
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(row => !double.IsNaN(values[row]))
                .Select(row => (Site: keys[row], Value: values[row], Row: row))
                .OrderBy(entry => entry.Site, StringComparer.Ordinal)
                .ThenBy(entry => entry.Value),
        ];
    }
}
