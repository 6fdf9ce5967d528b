using AutoModels.Data;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Diagnostics;

/// <param name="Lags">Null tests the neighbours alone, and gives no correlogram.</param>
/// <param name="Permutations">The size of a simulated null. Null takes the moments, where there are any.</param>
internal sealed record MoranOptions(
    int[]? Lags,
    int? Permutations,
    long? Seed,
    Alternative Alternative,
    Sampler? Sampler = null,
    int? Sweeps = null
);

/// <summary>Moran's I of a column or of a fit's residuals, at one or more lags.</summary>
internal sealed class MoranTest
{
    private const int DefaultRefits = 499;

    // Not a seed that the tested data are likely to have been simulated with, or one of the null maps would share their
    // random numbers.
    private const long DefaultSeed = 20_240_601;
    private readonly MoranOptions options;
    private readonly SpatialAutocorrelation shared;
    private readonly int[] sites;
    private readonly List<(int Lag, MoranWeights Weights)> lags;
    private readonly List<string> warnings;
    private readonly Work work;

    private MoranTest(
        string? label,
        string variable,
        double[] values,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        (this.options, this.work, sites) = (
            options,
            work,
            [.. Enumerable.Range(0, values.Length).Where(site => !double.IsNaN(values[site]))]
        );
        if (sites.Length < 4)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"Moran's I needs at least 4 sites with a value, and there are {sites.Length} for {variable}."
            );
        }

        if (sites.All(site => values[site] == values[sites[0]]))
        {
            throw Errors.BadData(
                "ConstantResponse",
                $"'{variable}' is {Phrase.Exact(values[sites[0]])} at every site, "
                    + "so it has no autocorrelation to test. Check the column."
            );
        }

        warnings = [.. weights.Warnings, .. MoranDoubts.OfSites(weights, values, sites)];
        int[] asked = options.Lags ?? [1];
        lags =
        [
            .. asked
                .Select(lag => (lag, Weights: new MoranWeights(LaggedWeights.At(weights, lag, sites, work))))
                .Where(lag => lag.Weights.HasPairs),
        ];
        if (lags.Count == 0)
        {
            throw Errors.BadData(
                "NoNeighbours",
                $"No two tested sites of {weights.Sites.Name} are joined by a positive weight "
                    + $"under this neighbourhood ({weights}). Use a wider one."
            );
        }

        if (lags.Count < asked.Length)
        {
            warnings.Add(MoranDoubts.EmptyLags(asked.Except(lags.Select(lag => lag.Lag))));
        }

        shared = new()
        {
            Label = label,
            Variable = variable,
            Neighbourhood = weights.Description,
            SiteCount = sites.Length,
            Alternative = options.Alternative,
        };
    }

    public static SpatialAutocorrelation[] OfColumn(
        SpatialData data,
        string column,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        RefuseSampler(options);
        var test = new MoranTest(data.Label, data.Column(column).Name, data.Numbers(column), weights, options, work);
        double[] values = Vectors.Gather(data.Numbers(column), test.sites);
        double mean = Sample.Mean(values);
        double[] centred = Array.ConvertAll(values, value => value - mean);
        SpatialAutocorrelation[] rows = options.Permutations is int count
            ? test.ByPermutation(centred, [], count, "permutations of the values")
            : test.ByMoments(
                centred,
                lag => lag.UnderRandomisation(centred),
                "randomisation of the values, by its moments"
            );
        return !Array.TrueForAll(values, value => value is 0 or 1)
            ? rows
            :
            [
                .. rows.Select(
                    (row, index) =>
                        row with
                        {
                            JoinCounts = test.JoinCounts(test.lags[index].Weights, values).ToArray(),
                        }
                ),
            ];
    }

    public static SpatialAutocorrelation[] OfFit(
        SpatialFit fit,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        string variable = $"the residuals of {fit.Formula}";
        fit.RequireConverged();
        if (fit is IRegressionResiduals regression)
        {
            RefuseSampler(options);
            RegressionResiduals found = regression.Residuals();
            var test = new MoranTest(fit.Label, variable, found.Values, weights, options, work);
            double[] residuals = Vectors.Gather(found.Values, test.sites);
            double[][] columns = new OrthogonalBasis(
                [.. fit.Coefficients.Select(row => row.Term)],
                found.Regressors,
                test.sites,
                work
            ).Columns;
            return options.Permutations is int count
                ? test.ByPermutation(
                    residuals,
                    columns,
                    count,
                    "permutations of the Pearson residuals, each regressed on the terms again"
                )
                : test.ByMoments(
                    residuals,
                    lag => lag.AfterRegression(columns),
                    "independent errors, by the moments of regression residuals"
                );
        }

        ISimulatedResiduals source =
            fit as ISimulatedResiduals
            ?? throw Errors.NotForThisModel(
                $"This fit ({fit.Model}) has no null distribution for Moran's I of its residuals. "
                    + (
                        fit.Instead(typeof(ISimulatedResiduals)) is { Length: > 0 } instead ? instead
                        : fit is ICrossValidator
                            ? "Judge it with Invoke-CrossValidation, or test a fit from Invoke-GlmFit."
                        : "Test a fit from Invoke-GlmFit."
                    )
            );
        fit.RequireValid();
        double[] own = source.Residuals(work);
        var simulated = new MoranTest(fit.Label, variable, own, weights, options, work);
        var request = new DrawRequest(options.Seed ?? DefaultSeed, options.Permutations ?? DefaultRefits)
        {
            Sampler = options.Sampler,
            Sweeps = options.Sweeps,
        };
        double[] Statistics(double[] residuals) => simulated.Statistics(Vectors.Gather(residuals, simulated.sites));
        double[]?[] replicates = RefitNull.GivenEstimates(
            source.ReplicateResiduals(request, Statistics, work),
            simulated.lags.Count
        );
        return simulated.ByReplicates(
            Statistics(own),
            replicates,
            request.Seed,
            $"refits of {source.DescribeDraws(request)}"
        );
    }

    private static void RefuseSampler(MoranOptions options)
    {
        if (options.Sampler is not null || options.Sweeps is not null)
        {
            throw Errors.Conflict("-Sampler and -Sweeps are for the residuals of an auto-model. Leave them out.");
        }
    }

    private double[] Statistics(double[] values) => [.. lags.Select(lag => lag.Weights.MoranI(values))];

    private SpatialAutocorrelation[] ByMoments(
        double[] values,
        Func<MoranWeights, (double Expectation, double Variance)> moments,
        string method
    )
    {
        if (options.Seed is not null)
        {
            throw Errors.Conflict("This test draws nothing at random, so it takes -Seed only with -Permutations.");
        }

        double[] observed = Statistics(values);
        return
        [
            .. lags.Select(
                (lag, index) =>
                {
                    (double expectation, double variance) = moments(lag.Weights);
                    return Row(
                        index,
                        observed[index],
                        expectation,
                        variance,
                        Tail((observed[index] - expectation) / Math.Sqrt(variance)),
                        method,
                        null
                    );
                }
            ),
        ];
    }

    private SpatialAutocorrelation[] ByPermutation(double[] values, double[][] columns, int count, string method)
    {
        long seed = options.Seed ?? RandomSource.FreshSeed();
        double[][] replicates = new double[count][];
        work.For(
            "Permuting",
            count,
            () => new double[values.Length],
            (index, shuffled) =>
            {
                values.CopyTo(shuffled, 0);
                new RandomSource(seed, index).Permute<double>(shuffled);
                Array.ForEach(columns, column =>
                    Vectors.AddScaled(shuffled, -Vectors.Dot(column, shuffled) / shuffled.Length, column)
                );
                replicates[index] = Statistics(shuffled);
            }
        );
        return ByReplicates(Statistics(values), replicates, seed, method);
    }

    private SpatialAutocorrelation[] ByReplicates(double[] observed, double[]?[] replicates, long seed, string method)
    {
        double[][] kept = [.. replicates.OfType<double[]>().Where(values => Array.TrueForAll(values, double.IsFinite))];
        if (kept.Length < 2)
        {
            throw Errors.NoResult(
                "BootstrapFailed",
                $"Only {kept.Length} of the {Phrase.Count(replicates.Length, "simulated map")} could be refitted. "
                    + "The data say too little for this model: use fewer terms."
            );
        }

        if (kept.Length < replicates.Length)
        {
            warnings.Add(MoranDoubts.FailedRefits(replicates.Length - kept.Length, replicates.Length));
        }

        return
        [
            .. observed.Select(
                (statistic, index) =>
                {
                    // The observed value is one more draw from the null, so it joins the centre and the count. Ties
                    // count against it.
                    double[] values = Array.ConvertAll(kept, replicate => replicate[index]);
                    double centre = (values.Sum() + statistic) / (values.Length + 1);
                    double Departure(double value) =>
                        options.Alternative switch
                        {
                            Alternative.Greater => value,
                            Alternative.Less => -value,
                            _ => Math.Abs(value - centre),
                        };
                    double p =
                        (1.0 + values.Count(value => Departure(value) >= Departure(statistic) - 1e-12))
                        / (values.Length + 1);
                    return Row(
                        index,
                        statistic,
                        Sample.Mean(values),
                        Sample.Variance(values),
                        p,
                        $"{Phrase.Whole(values.Length)} {method}",
                        seed
                    );
                }
            ),
        ];
    }

    private SpatialAutocorrelation Row(
        int index,
        double observed,
        double expectation,
        double variance,
        double p,
        string method,
        long? seed
    )
    {
        if (!(variance > 1e-12 * expectation * expectation))
        {
            throw Errors.NoResult(
                "NothingToTest",
                $"At lag {lags[index].Lag} Moran's I is the same for every arrangement of the values, "
                    + "as when every site neighbours all others. "
                    + "Use a smaller neighbourhood."
            );
        }

        SpatialAutocorrelation row = shared with
        {
            Lag = lags[index].Lag,
            MoranI = observed,
            Expectation = expectation,
            Variance = variance,
            PValue = p,
            Method = method,
            Seed = seed,
            Warnings = [.. warnings],
        };
        return options.Lags is null ? row : new CorrelogramLag(row);
    }

    // Like values side by side mean more 1-1 and 0-0 joins, but fewer 0-1.
    private IEnumerable<JoinCount> JoinCounts(MoranWeights weights, double[] values) =>
        weights
            .Joins(values)
            .Select(joins =>
                joins.Variance > 1e-12 * joins.Expectation * joins.Expectation
                && (joins.Count - joins.Expectation) / Math.Sqrt(joins.Variance) is var z
                    ? new JoinCount(
                        joins.Join,
                        joins.Count,
                        joins.Expectation,
                        joins.Variance,
                        z,
                        Tail(joins.Join == "0-1" ? -z : z)
                    )
                    : new(joins.Join, joins.Count, joins.Expectation, 0, null, null)
            );

    private double Tail(double z) =>
        options.Alternative switch
        {
            Alternative.Greater => Tails.Above(z),
            Alternative.Less => Tails.Above(-z),
            _ => Tails.TwoSided(z),
        };
}
