using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>What the user asked of a fit.</summary>
internal sealed record FieldOptions(
    Correlation Correlation,
    GeostatisticalMethod Method = GeostatisticalMethod.MaximumLikelihood
)
{
    public int Structures { get; init; } = 1;

    public bool Anisotropic { get; init; }

    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();

    public int? MaxNeighbours { get; init; }

    public IntervalMethod? Intervals { get; init; }

    /// <summary>To hold an angle or a ratio is to ask for anisotropy.</summary>
    public CovarianceLayout Layout =>
        new(
            Structures,
            Anisotropic
                || Fixed
                    .Keys.Intersect([CovarianceNames.Angle, CovarianceNames.Ratio], StringComparer.OrdinalIgnoreCase)
                    .Any()
        );
}

/// <summary>A family of covariances, whose members are vectors of values with the angle in degrees.</summary>
/// <param name="Held">The value of each parameter that is not free.</param>
internal sealed record FieldModel(Correlation Correlation, CovarianceLayout Layout, double?[] Held, Compass Compass)
{
    public int[] Free => [.. Enumerable.Range(0, Layout.Count).Where(parameter => Held[parameter] is null)];

    /// <summary>Whether it has one structure and no direction.</summary>
    public bool IsPlain => Layout == new CovarianceLayout(1, Directional: false);

    public bool EstimatesAngle => Layout.Directional && Held[Layout.Angle] is null;

    public FieldCovariance At(double[] values)
    {
        double angle = Layout.Directional ? values[Layout.Angle] : 0,
            ratio = Layout.Directional ? values[Layout.Ratio] : 1;
        var structures = new FieldStructure[Layout.Structures];
        for (int k = 0; k < structures.Length; k++)
        {
            structures[k] = new(
                Correlation,
                values[CovarianceLayout.Sill(k)],
                values[CovarianceLayout.Range(k)],
                angle,
                ratio
            );
        }

        return new(values[CovarianceLayout.Nugget], structures) { Compass = Compass };
    }

    /// <summary>The values with every variance multiplied.</summary>
    public double[] Scaled(double[] values, double factor) =>
        [.. values.Select((value, parameter) => Layout.IsVariance(parameter) ? factor * value : value)];

    public FieldModel Holding(int parameter, double value) =>
        this with
        {
            Held = [.. Held.Select((held, other) => other == parameter ? value : held)],
        };

    /// <summary>Without its direction, or else without its last structure.</summary>
    public FieldModel Simpler()
    {
        var layout = new CovarianceLayout(Layout.Structures - (Layout.Directional ? 0 : 1), Directional: false);
        return this with { Layout = layout, Held = Held[..layout.Count] };
    }
}

/// <summary>Samples and a model for them, with what every evaluation of the likelihood shares.</summary>
internal sealed class FieldProblem
{
    // A pilot has the first samples in the coarse order, which tell of long ranges, and clusters for short ones.
    private const int MostInPilot = 8_000,
        CoarseInPilot = 1_000,
        ClustersInPilot = 100;

    // A dense likelihood of more samples is too dear for the wide search that direction or nesting needs.
    private const int MostSearchedExactly = 1_000;
    private readonly EarlierNeighbours? earlier;
    private readonly bool restricted;
    private readonly int[]? pilot;

    public FieldProblem(SampleSet samples, FieldOptions options, int? neighbours, Work work)
    {
        CovarianceLayout layout = options.Layout;
        double?[] held = CovarianceNames.Held(layout, options.Fixed);
        if (layout.Directional && held[layout.Ratio] == 1)
        {
            held[layout.Angle] ??= 0;
        }

        Samples = samples;
        Neighbours = neighbours;
        Model = new(options.Correlation, layout, held, layout.Directional ? Compass.At(samples.Sites) : Compass.Flat);
        restricted = options.Method != GeostatisticalMethod.MaximumLikelihood;
        earlier = samples.Earlier(neighbours, work);
        pilot =
            earlier is not null && samples.Count > MostInPilot ? Pilot(earlier)
            : earlier is null && samples.Count > MostSearchedExactly && !Model.IsPlain
                ? [.. Enumerable.Range(0, samples.Count)]
            : null;
        Spacing = SampleSpacing.Of(pilot is null ? samples.Sites : samples.Sites.Take(pilot), samples.Data, work);
        if (pilot is not null && Spacing.Twins is var (sample, other))
        {
            Spacing = Spacing with { Twins = (pilot[sample], pilot[other]) };
        }
    }

    public SampleSet Samples { get; }

    /// <summary>Null if the likelihood is exact.</summary>
    public int? Neighbours { get; }

    public FieldModel Model { get; }

    public SampleSpacing Spacing { get; }

    public FieldLikelihood Likelihood(double[] response, Work work) =>
        new(Samples with { Response = response }, Samples.Factor(earlier), restricted, work);

    /// <summary>
    /// A much cheaper likelihood with its maximum in about the same place, or null if none is needed.
    /// </summary>
    public FieldLikelihood? PilotOf(FieldLikelihood full, Work work)
    {
        SampleSet? few = pilot is null ? null : full.Samples.Take(pilot);
        return few is null ? null : new(few, few.Factor(EarlierNeighbours.Usual, work), restricted: false, work);
    }

    private static int[] Pilot(EarlierNeighbours earlier)
    {
        int[] sweep = earlier.Sweep;
        IEnumerable<int> clusters = Enumerable
            .Range(0, ClustersInPilot)
            .Select(cluster => sweep[(int)((cluster + 0.5) * sweep.Length / ClustersInPilot)])
            .SelectMany(site => earlier.Of(site).ToArray().Take(EarlierNeighbours.Usual).Append(site));
        return [.. earlier.Order.Take(CoarseInPilot).Union(clusters)];
    }
}
