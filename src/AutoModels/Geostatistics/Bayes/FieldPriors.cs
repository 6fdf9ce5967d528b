using AutoModels.Covariance;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Bayes;

/// <summary>A prior on one coefficient, which is a row of numbers times the basis's coefficients.</summary>
internal sealed record TermPrior(int Term, Prior Prior, double[] Row);

/// <summary>
/// The priors of a Gaussian field. A position holds the covariance's free parameters, and then any coefficients whose
/// priors are neither flat nor normal. The other coefficients are integrated out.
/// </summary>
internal sealed class FieldPriors
{
    // The mean of each standard deviation's default prior, in the least-squares residuals' standard deviations.
    private const double UsualSd = 2.5;

    // The default ranges of nested structures are this factor apart.
    private const double Nesting = 8;
    private readonly FieldProblem problem;
    private readonly FieldModel model;
    private readonly int[] free;
    private readonly PriorScale[] reported;
    private readonly (PriorScale Scale, int Place)[] named;
    private readonly double sd;
    private readonly bool ordered;

    /// <param name="likeliest">The covariance's values of greatest likelihood.</param>
    public FieldPriors(FieldProblem problem, double[] likeliest, PriorChoices choices)
    {
        this.problem = problem;
        model = problem.Model;
        free = model.Free;
        SampleSet samples = problem.Samples;
        sd = Vectors.RootMeanSquare(samples.Residuals());
        string[] names = CovarianceNames.Of(model.Layout);
        PriorSubject[] subjects = Array.ConvertAll(free, i => Subject(i, names[i], likeliest[i]));
        reported = [.. subjects.Select((subject, i) => subject.Scales.Single(scale => scale.Name == names[free[i]]))];

        int terms = samples.Terms.Length;
        var priors = new RegressionPriors(
            samples.Basis,
            new(new double[terms], double.PositiveInfinity),
            subjects,
            choices
        );
        double[] Row(int term) =>
            [
                .. Enumerable
                    .Range(0, terms)
                    .Select(k =>
                        priors.Coordinate(term, [.. Enumerable.Range(0, terms).Select(j => j == k ? 1.0 : 0)])
                    ),
            ];
        Terms =
        [
            .. priors
                .Terms.Index()
                .Where(term => term.Item.IsProper && double.IsFinite(term.Item.Spread))
                .Select(term => new TermPrior(term.Index, term.Item, Row(term.Index))),
        ];
        Walked =
        [
            .. priors.Others,
            .. WalkedTerms.Select(term => new WalkedPrior(
                term.Prior,
                new(samples.Basis.Names[term.Term], sd * Vectors.Norm(term.Row), 1)
            )),
        ];
        named =
        [
            .. subjects
                .SelectMany((subject, place) => subject.Scales.Select(scale => (Scale: scale, Place: place)))
                .Where(entry => priors.Named.Contains(entry.Scale.Name) && !names.Contains(entry.Scale.Name)),
        ];
        Names = [.. samples.Basis.Names, .. names, .. named.Select(entry => entry.Scale.Name)];

        // Structures that nothing else tells apart go by their ranges, so that chains cannot swap them.
        ordered =
            model.Held[1..model.Layout.Angle].All(held => held is null)
            && !priors.Named.Any(name => char.IsDigit(name[^1]));
        double angle = model.EstimatesAngle ? Walked[Array.IndexOf(free, model.Layout.Angle)].Prior.Typical : 0;
        Bounds = [.. Walked.Select((prior, place) => BoundsOf(prior, place, angle))];
    }

    /// <summary>The coefficients, the covariance's parameters, and any other scales that were given priors.</summary>
    public string[] Names { get; }

    /// <summary>The coefficients that have proper priors.</summary>
    public TermPrior[] Terms { get; }

    public IEnumerable<TermPrior> WalkedTerms => Terms.Where(term => term.Prior.Distribution != "Normal");

    /// <summary>The prior of each entry of a position.</summary>
    public WalkedPrior[] Walked { get; }

    public (double Lower, double Upper)[] Bounds { get; }

    public override string ToString()
    {
        IReadOnlyList<string> names = problem.Samples.Basis.Names;
        string[] flat = Terms.Length == names.Count ? [] : [Terms.Length == 0 ? "terms flat" : "other terms flat"];
        return string.Join(
            "; ",
            [
                .. Terms.Select(term => $"{names[term.Term]} {term.Prior}"),
                .. flat,
                .. Walked[..free.Length].Select(prior => $"{prior.Scale.Name} {prior.Prior}"),
            ]
        );
    }

    /// <summary>A position near the likeliest values, with room for every variance to move.</summary>
    public double[] Start(double[] likeliest, double[] coefficients) =>
        [
            .. free.Select(
                (parameter, place) =>
                    reported[place]
                        .Position(
                            model.Layout.IsVariance(parameter)
                                ? Math.Max(likeliest[parameter], 1e-3 * sd * sd)
                                : likeliest[parameter]
                        )
            ),
            .. WalkedTerms.Select((term, i) => Walked[free.Length + i].Scale.Position(coefficients[term.Term])),
        ];

    public double[] CovarianceAt(double[] position)
    {
        double[] values = Array.ConvertAll(model.Held, held => held ?? 0);
        foreach ((int place, int parameter) in free.Index())
        {
            values[parameter] = reported[place].Value(position[place]);
        }

        return values;
    }

    /// <summary>The values of <see cref="WalkedTerms"/>.</summary>
    public IEnumerable<double> TermsAt(double[] position) =>
        Walked.Zip(position, (prior, place) => prior.Scale.Value(place)).Skip(free.Length);

    public IEnumerable<double> OthersAt(double[] position) =>
        named.Select(entry => entry.Scale.Value(position[entry.Place]));

    public double LogDensity(double[] position)
    {
        double[] values = CovarianceAt(position);
        bool swapped = Enumerable
            .Range(1, model.Layout.Structures - 1)
            .Any(k => values[CovarianceLayout.Range(k)] < values[CovarianceLayout.Range(k - 1)]);
        return (ordered && swapped) || position.Where((at, i) => !(at > Bounds[i].Lower && at < Bounds[i].Upper)).Any()
            ? double.NegativeInfinity
            : Walked.Zip(position, (prior, at) => prior.LogDensity(at)).Sum();
    }

    /// <summary>A warning for each of the user's priors that cuts its posterior short.</summary>
    public IEnumerable<string> BoundWarnings(DrawTable draws) =>
        Walked.SelectMany(walked =>
            walked.Scale.Name switch
            {
                CovarianceNames.Angle when walked.Prior.Upper - walked.Prior.Lower > 179.99 => [],
                CovarianceNames.Ratio => PriorBounds.Warnings(
                    draws,
                    Array.IndexOf(Names, CovarianceNames.Ratio),
                    walked.Prior,
                    0,
                    1
                ),
                _ => walked.BoundWarnings(draws),
            }
        );

    // An angle stays within one half turn, and a ratio below 1, whatever their priors allow.
    private (double, double) BoundsOf(WalkedPrior prior, int place, double angle)
    {
        int parameter = place < free.Length ? free[place] : -1;
        (double lower, double upper) =
            parameter == model.Layout.Angle ? (prior.Scale.Position(angle - 90), prior.Scale.Position(angle + 90))
            : parameter == model.Layout.Ratio ? (double.NegativeInfinity, 0)
            : (double.NegativeInfinity, double.PositiveInfinity);
        return prior.Lower < upper
            ? (Math.Max(lower, prior.Lower), Math.Min(upper, prior.Upper))
            : throw Errors.BadArgument("InvalidPrior", $"-Prior gives {prior.Prior} for Ratio, which is at most 1.");
    }

    private PriorSubject Subject(int parameter, string name, double likeliest)
    {
        CovarianceLayout layout = model.Layout;
        int structure = (parameter - 1) / 2;
        string number = parameter > 0 && layout.Structures > 1 ? $"{structure + 1}" : "";
        if (layout.IsVariance(parameter))
        {
            string kind = parameter == CovarianceLayout.Nugget ? "Independent" : "Spatial";
            return new(
                [
                    new($"{kind}Sd{number}", sd, 2),
                    new(name, sd * sd, 4),
                    new($"{kind}Precision{number}", 1 / (sd * sd), -4),
                ],
                Prior.Exponential(1 / (UsualSd * sd))
            );
        }

        if (parameter >= layout.Angle)
        {
            return parameter == layout.Angle
                ? new(
                    [new(name, double.RadiansToDegrees(1), 1)],
                    Prior.Uniform(likeliest - 90, likeliest + 90),
                    "it goes round"
                )
                : new([new(name, 1, 0)], Prior.Uniform(0, 1));
        }

        // In this prior's central 95%, the correlation halves anywhere from 1/400 of the sites' extent to all of it.
        double half = problem.Spacing.Longest / 20 / Math.Pow(Nesting, layout.Structures - 1 - structure);
        return new(
            [new($"HalfDistance{number}", model.Correlation.DistanceAt(0.5), 0), new(name, 1, 0)],
            Prior.LogNormal(Math.Log(half), 1.5)
        );
    }
}
