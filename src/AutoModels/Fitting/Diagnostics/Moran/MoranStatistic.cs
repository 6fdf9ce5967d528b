using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Diagnostics.Moran;

/// <summary>Moran's I at each lag, among the sites that have a value, and its test against each kind of null.</summary>
internal sealed class MoranStatistic
{
    private readonly MoranOptions options;
    private readonly SpatialAutocorrelation shared;
    private readonly List<(int Lag, MoranWeights Weights)> lags;
    private readonly List<string> warnings;
    private readonly Work work;

    public MoranStatistic(
        string? label,
        string variable,
        double[] values,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        this.options = options;
        this.work = work;
        Sites = [.. Enumerable.Range(0, values.Length).Where(site => !double.IsNaN(values[site]))];
        if (Sites.Length < 4)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"Moran's I needs at least 4 sites with a value, and there are {Sites.Length} for {variable}."
            );
        }

        if (Sites.All(site => values[site] == values[Sites[0]]))
        {
            throw Errors.BadData(
                "ConstantResponse",
                $"'{variable}' is {Phrase.Exact(values[Sites[0]])} at every site, "
                    + "so it has no autocorrelation to test. Check the column."
            );
        }

        warnings = [.. weights.Warnings, .. MoranDoubts.OfSites(weights, values, Sites)];
        int[] asked = options.Lags ?? [1];
        lags =
        [
            .. asked
                .Select(lag => (lag, Weights: new MoranWeights(LaggedWeights.At(weights, lag, Sites, work))))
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
            SiteCount = Sites.Length,
            Alternative = options.Alternative,
        };
    }

    /// <summary>The rows that are tested. The methods take values for these alone.</summary>
    public int[] Sites { get; }

    public int LagCount => lags.Count;

    public double[] AtEachLag(double[] values) => [.. lags.Select(lag => lag.Weights.MoranI(values))];

    public SpatialAutocorrelation[] ByMoments(
        double[] values,
        Func<MoranWeights, (double Expectation, double Variance)> moments,
        string method
    )
    {
        if (options.Seed is not null)
        {
            throw Errors.Conflict("This test draws nothing at random, so it takes -Seed only with -Permutations.");
        }

        SpatialAutocorrelation AtLag(double statistic, int index)
        {
            (double expectation, double variance) = moments(lags[index].Weights);
            double p = Tail((statistic - expectation) / Math.Sqrt(variance));
            return Row(index, statistic, expectation, variance, p, method, null);
        }

        return [.. AtEachLag(values).Select(AtLag)];
    }

    public SpatialAutocorrelation[] ByPermutation(double[] values, double[][] columns, int count, string method)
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
                replicates[index] = AtEachLag(shuffled);
            }
        );
        return ByReplicates(AtEachLag(values), replicates, seed, method);
    }

    public SpatialAutocorrelation[] ByReplicates(double[] observed, double[]?[] replicates, long seed, string method)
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

        string described = $"{Phrase.Whole(kept.Length)} {method}";
        SpatialAutocorrelation AtLag(double statistic, int index)
        {
            double[] values = Array.ConvertAll(kept, replicate => replicate[index]);
            double p = Tail(statistic, values);
            return Row(index, statistic, Sample.Mean(values), Sample.Variance(values), p, described, seed);
        }

        return [.. observed.Select(AtLag)];
    }

    /// <summary>The join counts of 0s and 1s, for the lag at this place in the results.</summary>
    public JoinCount[] JoinCounts(int index, double[] values)
    {
        JoinCount Tested(string join, double count, double expectation, double variance)
        {
            if (!Varies(expectation, variance))
            {
                return new(join, count, expectation, 0, null, null);
            }

            // Like values side by side mean more 1-1 and 0-0 joins, but fewer 0-1.
            double z = (count - expectation) / Math.Sqrt(variance);
            return new(join, count, expectation, variance, z, Tail(join == "0-1" ? -z : z));
        }

        return
        [
            .. lags[index]
                .Weights.Joins(values)
                .Select(row => Tested(row.Join, row.Count, row.Expectation, row.Variance)),
        ];
    }

    private static bool Varies(double expectation, double variance) => variance > 1e-12 * expectation * expectation;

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
        if (!Varies(expectation, variance))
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

    // The observed value is one more draw from the null, so it joins the centre and the count. Ties count against it.
    private double Tail(double statistic, double[] replicates)
    {
        double centre = (replicates.Sum() + statistic) / (replicates.Length + 1);
        double Departure(double value) =>
            options.Alternative switch
            {
                Alternative.Greater => value,
                Alternative.Less => -value,
                _ => Math.Abs(value - centre),
            };
        int asFar = replicates.Count(value => Departure(value) >= Departure(statistic) - 1e-12);
        return (1.0 + asFar) / (replicates.Length + 1);
    }

    private double Tail(double z) =>
        options.Alternative switch
        {
            Alternative.Greater => Tails.Above(z),
            Alternative.Less => Tails.Above(-z),
            _ => Tails.TwoSided(z),
        };
}
