using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Resampling;

/// <summary>
/// The one parametric bootstrap: a model makes the replicates, and this turns them into errors and intervals.
/// </summary>
internal static class Bootstrap
{
    public static IBootstrapper Source(SpatialFit fit)
    {
        fit.RequireValid();
        if (fit.Result.Draws is not null)
        {
            throw Errors.NotForThisModel(
                "A Bayesian fit needs no bootstrap: its errors and limits come from the posterior, "
                    + "which is kept in Draws."
            );
        }

        return fit.As<IBootstrapper>("be bootstrapped");
    }

    public static SpatialFit Run(SpatialFit fit, DrawRequest request, Work work) =>
        Summarise(fit, request, Source(fit).Replicate(request, work), work);

    /// <summary>
    /// Makes each of the request's replicates from its number, with one workspace a thread. Null marks a refit that
    /// failed.
    /// </summary>
    public static double[]?[] Replicates<TWorkspace>(
        DrawRequest request,
        Func<TWorkspace> newWorkspace,
        Func<int, TWorkspace, double[]?> replicate,
        Work work
    )
    {
        var replicates = new double[]?[request.Count];
        work.For("Refitting simulated data", request.Count, newWorkspace, (index, own) =>
            replicates[index] = replicate(request.Skip + index, own)
        );
        return replicates;
    }

    /// <inheritdoc cref="Replicates{TWorkspace}"/>
    public static double[]?[] Replicates(DrawRequest request, Func<int, double[]?> replicate, Work work) =>
        Replicates(request, () => 0, (number, _) => replicate(number), work);

    public static SpatialFit Summarise(
        SpatialFit fit,
        DrawRequest request,
        IReadOnlyList<double[]?> replicates,
        Work work
    )
    {
        double[][] refits = [.. replicates.OfType<double[]>()];
        int failed = replicates.Count - refits.Length,
            terms = fit.Coefficients.Count;
        if (refits.Length == 0 && request.Skip == 0)
        {
            throw Errors.NoResult(
                "BootstrapFailed",
                $"None of the {Phrase.Count(failed, "replicate")} could be refitted. "
                    + "The data say too little for this model: use fewer terms."
            );
        }

        Coefficient[] original = fit.Rows;
        double[][] values =
        [
            .. original.Select(
                (_, term) => refits.Select(refit => refit[term]).Where(value => !double.IsNaN(value)).ToArray()
            ),
        ];
        int tested = original.Length - fit.Parameters.Count;
        string[] kept = [.. original.Select(row => row.Term).Where(Source(fit).KeepsLimits)];
        Coefficient Summarised(Coefficient row, int term)
        {
            Coefficient resampled = WithErrors(row, values[term], term < tested);
            return kept.Contains(row.Term) ? row with { StandardError = resampled.StandardError } : resampled;
        }

        Coefficient[] rows = [.. original.Select(Summarised)];
        string[] warnings =
        [
            .. BootstrapDoubts.Of(original[..tested], values, kept, refits.Length, failed),
            .. Source(fit).Doubts(request, work),
            .. request.Sampler == Sampler.Gibbs ? [BootstrapDoubts.Approximate] : Array.Empty<string>(),
        ];
        string source = $"{Phrase.Whole(refits.Length)} refits of {Source(fit).DescribeDraws(request)}";
        string skipping = request.Skip > 0 ? $", skipping {request.Skip}" : "";
        string keeping = kept.Length > 0 ? $"; the profile limits of {Phrase.List(kept)} are kept" : "";
        return fit.With(
            fit.Result.WithRows(rows, terms) with
            {
                Covariance =
                    refits.Length > 1 ? SquareMatrix.Covariance([.. refits.Select(refit => refit[..terms])]) : null,
                StandardErrorMethod =
                    $"bootstrap, with percentile limits, from {source} (seed {request.Seed}{skipping}){keeping}",
                Warnings = [.. fit.Result.Warnings.Except(fit.Result.Bootstrap?.Warnings ?? []), .. warnings],
                Bootstrap = new(request, replicates, warnings),
            }
        );
    }

    private static Coefficient WithErrors(Coefficient row, double[] values, bool tested)
    {
        if (values.Length < 2)
        {
            return row with { StandardError = null, Lower = null, Upper = null, PValue = null };
        }

        // The level at which the percentile interval just reaches 0, so that the two never disagree.
        int beyondZero = Math.Min(values.Count(value => value <= 0), values.Count(value => value >= 0));
        Coefficient spread = Coefficient.OfDraws(row.Term, values);
        return row with
        {
            StandardError = spread.StandardError,
            Lower = spread.Lower,
            Upper = spread.Upper,
            PValue = tested ? Math.Min(1, 2 * (beyondZero + 1.0) / (values.Length + 1)) : null,
        };
    }
}
