using AutoModels.Numerics;

namespace AutoModels.Fitting.Posterior;

/// <summary>One chain's state and its transition. It belongs to one thread at a time.</summary>
internal interface IMarkovChain
{
    /// <summary>Makes one transition. Tuning is allowed only during warm-up.</summary>
    void Advance(bool warmUp);

    /// <summary>Writes the quantities to keep. It is called once after each transition that follows warm-up.</summary>
    void Record(Span<double> values);
}

/// <param name="Iterations">Kept draws in each chain. Null runs on until the effective size and R-hat are good.</param>
internal sealed record ChainSettings(long Seed, int Chains, int BurnIn, int? Iterations)
{
    public const int DefaultChains = 4;

    /// <summary>The size of the first round when Iterations is null.</summary>
    public int FirstIterations { get; init; } = 1000;

    /// <summary>Where a run with Iterations null gives up.</summary>
    public int MostIterations { get; init; } = 50_000;

    /// <summary>The most that one round multiplies the length by. Less suits a chain whose steps are costly.</summary>
    public double MostGrowth { get; init; } = 4;

    public string Describe(DrawTable draws) =>
        $"{Phrase.Count(Chains, "chain")} of {Phrase.Whole(draws.Iterations)} iterations, "
        + $"after {Phrase.Whole(BurnIn)} of burn-in";
}

/// <summary>The one MCMC driver. Chain k's stream depends on the seed and k alone.</summary>
internal static class MarkovChains
{
    private const long MostValues = 500_000_000;
    private const double SettledRHat = 1.02;
    private const double LeastGrowth = 1.25;

    /// <param name="newChain">Makes chain k from its random source. Chains run side by side.</param>
    public static (DrawTable Draws, TChain[] Chains) Run<TChain>(
        string[] names,
        ChainSettings settings,
        Func<int, RandomSource, TChain> newChain,
        Work work
    )
        where TChain : IMarkovChain
    {
        var chains = new TChain[settings.Chains];
        var draws = new DrawTable(names, [.. names.Select(_ => Array.Empty<double>())], settings.Chains);
        int length = settings.Iterations ?? settings.FirstIterations;
        while (true)
        {
            draws = Extend(
                draws,
                length,
                chains,
                chain => newChain(chain, new(settings.Seed, chain)),
                settings.BurnIn,
                work
            );
            double shortfall =
                settings.Iterations is null && length < settings.MostIterations ? Shortfall(draws, work) : 1;
            if (shortfall <= 1)
            {
                return (draws, chains);
            }

            length = (int)
                Math.Min(
                    settings.MostIterations,
                    length * Math.Clamp(1.15 * shortfall, LeastGrowth, settings.MostGrowth)
                );
        }
    }

    // The factor by which the chains are too short for their worst quantity.
    private static double Shortfall(DrawTable draws, Work work)
    {
        double worst = 0;
        for (int quantity = 0; quantity < draws.Names.Length; quantity++)
        {
            work.CheckCancelled();
            if (ChainDiagnostics.Of(draws, quantity) is { } found)
            {
                double forSize = ChainDiagnostics.EnoughDraws / found.EffectiveSampleSize;
                double forAgreement = found.RHat > SettledRHat ? LeastGrowth : 0;
                worst = Math.Max(worst, Math.Max(forSize, forAgreement));
            }
        }

        return worst;
    }

    private static DrawTable Extend<TChain>(
        DrawTable earlier,
        int length,
        TChain[] chains,
        Func<int, TChain> start,
        int burnIn,
        Work work
    )
        where TChain : IMarkovChain
    {
        if ((long)length * chains.Length * earlier.Names.Length > MostValues)
        {
            throw Errors.OverLimit(
                "TooManyDraws",
                $"The chains would keep more than the limit of {Phrase.Whole(MostValues)} values. "
                    + "Lower -Iterations or -Chains."
            );
        }

        DrawTable draws = earlier with
        {
            Columns = Array.ConvertAll(earlier.Columns, _ => new double[length * chains.Length]),
        };
        int kept = earlier.Iterations,
            first = kept == 0 ? -burnIn : kept;
        long done = 0,
            total = ((long)length - first) * chains.Length;
        work.Quiet()
            .For("Sampling", chains.Length, index =>
            {
                IMarkovChain chain = chains[index] ??= start(index);
                double[] values = new double[draws.Names.Length];
                for (int quantity = 0; quantity < values.Length; quantity++)
                {
                    earlier.Chain(quantity, index).CopyTo(draws.Columns[quantity].AsSpan(index * length));
                }

                for (int iteration = first; iteration < length; iteration++)
                {
                    work.CheckCancelled();
                    chain.Advance(warmUp: iteration < 0);
                    if (iteration % 16 == 0)
                    {
                        work.Report("Sampling", Interlocked.Add(ref done, 16), total);
                    }

                    if (iteration >= 0)
                    {
                        chain.Record(values);
                        for (int quantity = 0; quantity < values.Length; quantity++)
                        {
                            draws.Columns[quantity][(index * length) + iteration] = values[quantity];
                        }
                    }
                }
            });
        return draws;
    }
}
