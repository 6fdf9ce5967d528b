using AutoModels.Covariance;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>Null takes gstat's default: a third of the samples' extent, in 15 bins.</summary>
internal sealed record VariogramOptions(double? Cutoff = null, double? Width = null)
{
    public const double DefaultTolerance = 22.5;

    /// <summary>Degrees clockwise from north, or null for all directions.</summary>
    public double? Direction { get; init; }

    /// <summary>Degrees to either side of the direction.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    public bool Robust { get; init; }
}

/// <summary>The variogram of a trend's least-squares residuals.</summary>
internal sealed class EmpiricalVariogram
{
    private const int DefaultBins = 15;
    private readonly SampleSet samples;
    private readonly VariogramOptions options;
    private readonly SamplePairs pairs;
    private readonly double[] residuals;
    private readonly double cutoff;

    /// <param name="residuals">Null for those of these samples' own regression.</param>
    public EmpiricalVariogram(SampleSet samples, VariogramOptions options, double[]? residuals = null)
    {
        this.samples = samples;
        this.options = options;
        this.residuals = residuals ?? samples.Residuals();
        cutoff = options.Cutoff ?? (Distances.Extent(samples.Sites) / 3);
        if (cutoff == 0)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"Every sample of {samples.Data.Name} is at one location, so there is no variogram. "
                    + "Check the coordinate columns."
            );
        }

        double width = options.Width ?? (cutoff / DefaultBins);
        if (cutoff / width > GeostatisticalLimits.Bins + 0.5)
        {
            throw Errors.OverLimit(
                "TooManyBins",
                $"A -Width of {Phrase.Number(width)} up to a cutoff of "
                    + $"{Phrase.Number(cutoff)} makes more than the limit of "
                    + $"{Phrase.Whole(GeostatisticalLimits.Bins)} bins. Widen them, or use -Cloud."
            );
        }

        pairs = new(samples, cutoff, width, options.Direction, options.Tolerance);
    }

    /// <summary>
    /// The bins to draw a curve against: in four directions if it has a direction, and from a random part of a large
    /// set of samples.
    /// </summary>
    public static VariogramBin[] Beside(VariogramModel curve, SampleSet samples, Work work)
    {
        int[] chosen = [.. Enumerable.Range(0, samples.Count)];
        if (chosen.Length > GeostatisticalLimits.GlobalSamples)
        {
            new RandomSource(1).Permute<int>(chosen);
            chosen = chosen[..GeostatisticalLimits.GlobalSamples];
        }

        SampleSet drawn = samples.Take(chosen);
        double[] residuals = Vectors.Gather(samples.Residuals(), chosen);
        IEnumerable<double?> directions = curve.IsAnisotropic
            ? Enumerable.Range(0, 4).Select(turn => (double?)FieldStructure.Axis(curve.Angle + (45 * turn)))
            : [null];
        return
        [
            .. directions.SelectMany(direction =>
                new EmpiricalVariogram(drawn, new() { Direction = direction }, residuals).Bins(work)
            ),
        ];
    }

    /// <summary>The error for a variogram that has no rows.</summary>
    public AutoModelsException NoPairs() =>
        Errors.NoResult(
            "NoPairs",
            $"No two samples of {samples.Data.Name} are within the cutoff of "
                + $"{Phrase.Number(cutoff)}{(samples.Data.IsGeographic ? " km" : "")}"
                + (
                    options.Direction is double direction
                        ? $" at {Phrase.Number(direction)} degrees. Raise -Cutoff or -Tolerance."
                        : ". Raise -Cutoff."
                )
        );

    public IEnumerable<VariogramPair> Cloud(Work work)
    {
        object series = new();
        return pairs
            .Each(work)
            .Select(pair => new VariogramPair(
                pair.Distance,
                Math.Pow(residuals[pair.Sample] - residuals[pair.Other], 2) / 2,
                samples.Rows[pair.Sample] + 1,
                samples.Rows[pair.Other] + 1,
                options.Direction,
                samples.Design.Formula.Text
            )
            {
                Series = series,
            });
    }

    /// <summary>
    /// The bins that hold any pairs. Each is open below and closed above, and the first includes a distance of 0.
    /// </summary>
    public VariogramBin[] Bins(Work work)
    {
        object series = new();
        return
        [
            .. Sums(Vectors.Gather(residuals, pairs.Order), work)
                .Select(bin => new VariogramBin(bin[1] / bin[0], Semivariance(bin, 0), (long)bin[0])
                {
                    Direction = options.Direction,
                    Formula = samples.Design.Formula.Text,
                    Series = series,
                }),
        ];
    }

    /// <summary>The bins, with the limits that they keep to when the residuals are shuffled among the sites.</summary>
    public VariogramBin[] BinsWithEnvelope(int shuffles, long seed, Work work)
    {
        VariogramBin[] bins = Bins(work);
        double[][] shuffled = Array.ConvertAll(bins, _ => new double[shuffles]);
        double[] batch = new double[samples.Count * SamplePairs.Batch];
        for (int first = 0; first < shuffles; first += SamplePairs.Batch)
        {
            int sets = Math.Min(SamplePairs.Batch, shuffles - first);
            for (int set = 0; set < sets; set++)
            {
                double[] values = [.. residuals];
                new RandomSource(seed, first + set).Permute<double>(values);
                for (int site = 0; site < values.Length; site++)
                {
                    batch[(site * SamplePairs.Batch) + set] = values[site];
                }
            }

            foreach ((int bin, double[] sums) in Sums(batch, work).Index())
            {
                for (int set = 0; set < sets; set++)
                {
                    shuffled[bin][first + set] = Semivariance(sums, set);
                }
            }
        }

        return
        [
            .. bins.Zip(shuffled.Select(values => Sample.CentralInterval(values)), (bin, limits) =>
                bin with
                {
                    Lower = limits.Lower,
                    Upper = limits.Upper,
                    Seed = seed,
                }
            ),
        ];
    }

    private IEnumerable<double[]> Sums(double[] values, Work work) =>
        pairs.Sum(values, options.Robust, work).Where(bin => bin[0] > 0);

    // The robust form is Cressie and Hawkins's.
    private double Semivariance(double[] bin, int set) =>
        options.Robust
            ? Math.Pow(bin[2 + set] / bin[0], 4) / (0.457 + (0.494 / bin[0])) / 2
            : bin[2 + set] / bin[0] / 2;
}
