using AutoModels.Covariance;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// The distribution of each target on the formula's scale. For a Bayesian fit it is the mixture of those that the
/// posterior's draws give, and so includes the uncertainty of the covariance.
/// </summary>
internal sealed class KrigedField
{
    // A posterior is averaged over fewer draws as the samples grow, since it is then narrower and each costs more.
    private const int MostDraws = 400,
        FewestDraws = 20,
        DrawsTimesSamples = 100_000;
    private static readonly KrigedValue Unknown = new(double.NaN, double.NaN, double.NaN);
    private readonly SampleSet samples;
    private readonly TargetSet targets;
    private readonly IKriging kriging;
    private readonly bool noisy;

    /// <param name="threshold">On the formula's scale.</param>
    public KrigedField(
        KnownField field,
        SampleSet samples,
        TargetSet targets,
        KrigingOptions options,
        double? threshold,
        Work work
    )
    {
        this.samples = samples;
        this.targets = targets;
        noisy = !options.Signal && targets.Areas is null;
        Covariance = field.Variogram.Covariance.Among(samples.Sites);
        FieldDraw[]? draws = field.Posterior?.Thinned(
            options.Draws ?? Math.Clamp(DrawsTimesSamples / samples.Count, FewestDraws, MostDraws)
        );
        kriging = Choose(field.Neighbours, options.MaxNeighbours, draws?.Length ?? 1, work);
        Values = new KrigedValue[targets.Sites.Count];
        Array.Fill(Values, Unknown);
        Exceedance = threshold is null ? null : new double[Values.Length];
        if (draws is not null)
        {
            Mix(draws, field.Posterior!.HasFlatTrend, threshold, work);
            return;
        }

        Misfit = Krige(Covariance, null, Values, work);
        AddChances(Values, threshold, 1);
    }

    public FieldCovariance Covariance { get; }

    /// <summary>One a row of the targets.</summary>
    public KrigedValue[] Values { get; }

    /// <summary>The chance of passing the threshold, if there is one.</summary>
    public double[]? Exceedance { get; }

    /// <inheritdoc cref="FieldRegression.Misfit"/>
    public double Misfit { get; } = 1;

    public static double ChanceAbove(KrigedValue value, double threshold) =>
        double.IsNaN(value.Mean) ? double.NaN
        : value.Variance > 0 && double.IsFinite(threshold)
            ? Tails.Above((threshold - value.Mean) / Math.Sqrt(value.Variance))
        : value.Mean > threshold ? 1
        : 0;

    private IKriging Choose(int? ofFit, int? asked, int covariances, Work work)
    {
        if (ofFit is int neighbours)
        {
            int? wanted = asked is null ? null : GeostatisticalLimits.RequireNeighbours(asked.Value);
            int Most(long places) => wanted ?? SparseExtension.NeighboursFor(neighbours, covariances * places);
            return new SparseKriging(samples, targets, Covariance, neighbours, Most, work);
        }

        if (asked is int count && count < samples.Count)
        {
            return new LocalKriging(samples, targets, count, work);
        }

        GeostatisticalLimits.RequireGlobal(
            samples,
            "Pipe them through Invoke-GeostatisticalFit first, or krige from each target's nearest samples, with "
                + "Invoke-Kriging -MaxNeighbours 50."
        );
        return new GlobalKriging(samples, targets);
    }

    /// <param name="trend">Null to estimate it.</param>
    private double Krige(FieldCovariance covariance, double[]? trend, KrigedValue[] values, Work work)
    {
        double misfit = kriging.Predict(trend is null ? samples : samples.Less(trend), covariance, values, work);
        double[] known = trend is null
            ? targets.Known
            : LinearCombination.Of(targets.Terms, trend, targets.Known, values.Length);
        double noise = noisy ? covariance.Nugget : 0;
        foreach (int row in targets.Rows)
        {
            KrigedValue value = values[row];
            values[row] = value with { Mean = value.Mean + known[row], Variance = value.Variance + noise };
        }

        return misfit;
    }

    private void Mix(FieldDraw[] draws, bool hasFlatTrend, double? threshold, Work work)
    {
        KrigedValue[] one = [.. Values];
        foreach ((int done, FieldDraw draw) in draws.Index())
        {
            work.Report("Kriging with each draw", done, draws.Length);
            double[]? trend = hasFlatTrend ? null : samples.Basis.ToWorking(draw.Coefficients);
            Krige(draw.Covariance with { Compass = Covariance.Compass }, trend, one, work.Quiet());
            AddChances(one, threshold, 1.0 / draws.Length);

            // Welford's update of the mean, and of the variance within and between the draws.
            double share = 1.0 / (done + 1);
            foreach (int row in targets.Rows)
            {
                KrigedValue before = done == 0 ? default : Values[row];
                double gap = one[row].Mean - before.Mean,
                    variance = ((1 - share) * (before.Variance + (share * gap * gap))) + (share * one[row].Variance);
                Values[row] = new(before.Mean + (share * gap), variance, 0);
            }
        }
    }

    private void AddChances(KrigedValue[] values, double? threshold, double share)
    {
        for (int row = 0; threshold is not null && row < values.Length; row++)
        {
            Exceedance![row] = Math.Min(1, Exceedance[row] + (share * ChanceAbove(values[row], threshold.Value)));
        }
    }
}
