using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Inference;

/// <summary>
/// The priors of a density model, each on its parameter's natural scale. The defaults do not depend on any units. A
/// block of detection has priors for its anchors and slopes, unless the user gives one to a term that an anchor stands
/// in for.
/// </summary>
internal sealed class DensityPriors
{
    private const double DefaultWidth = 2.5;
    private readonly DensityLikelihood likelihood;

    // One for each of the likelihood's names, and null for a quantity that follows from the others.
    private readonly Prior?[] priors;

    /// <param name="anchorDefault">The default for the anchors of a block of detection.</param>
    public DensityPriors(DensityLikelihood likelihood, PriorChoices choices, Func<DetectionPart, Prior>? anchorDefault)
    {
        this.likelihood = likelihood;
        priors = Chosen(choices);
        AddDensityDefaults();
        foreach (DetectionPart part in Parts)
        {
            AddDefaults(part, anchorDefault!(part));
        }

        for (int share = SharesStart; share < priors.Length; share++)
        {
            priors[share] ??= Prior.Uniform(0, 1);
        }
    }

    /// <summary>For each anchor of σ, whether the user gave it a prior.</summary>
    public bool[] InformsSigma { get; private set; } = [];

    private int Terms => likelihood.Population.Size;

    private DetectionScale? Scale => likelihood.Detection;

    private DetectionPart[] Parts => Scale is null ? [] : [Scale.Base, Scale.Sigma];

    private int SharesStart => priors.Length - (Scale?.ShareNames.Length ?? 0);

    /// <summary>The log density of a point on the working scale, up to a constant. Any thread may call it.</summary>
    public double LogDensity(ReadOnlySpan<double> point)
    {
        double[] natural = likelihood.ToNatural(point);
        double sum = 0;
        for (int i = 0; i < priors.Length; i++)
        {
            if (priors[i] is { } prior)
            {
                sum += prior.LogDensity(natural[i]) + LogJacobian(i, natural[i]);
            }
        }

        return sum;
    }

    /// <summary>The sum of the logs of the distances to the priors' bounds, where those are not natural ones.</summary>
    public double Barrier(double[] point)
    {
        double[] natural = likelihood.ToNatural(point);
        double sum = 0;
        for (int i = 0; i < priors.Length; i++)
        {
            sum += priors[i]?.Lower > Least(i) ? Math.Log(Math.Max(0, natural[i] - priors[i]!.Lower)) : 0;
            sum += priors[i]?.Upper < Most(i) ? Math.Log(Math.Max(0, priors[i]!.Upper - natural[i])) : 0;
        }

        return sum;
    }

    /// <summary>The point, with any parameter that its prior rules out moved just inside.</summary>
    public double[] Admit(double[] point)
    {
        double[] natural = likelihood.ToNatural(point);
        for (int i = 0; i < natural.Length; i++)
        {
            double before = natural[i];
            natural[i] = priors[i]?.Admit(before) ?? before;
            for (int other = SharesStart; i >= SharesStart && other < natural.Length; other++)
            {
                natural[other] *= other == i ? 1 : (1 - natural[i]) / (1 - before);
            }
        }

        // An anchor with no prior of its own follows the terms.
        foreach (DetectionPart part in Parts)
        {
            double[] working = part.FromCoefficients(natural.AsSpan(TermsOf(part), part.Size).ToArray());
            for (int anchor = 0; anchor < part.AnchorCount; anchor++)
            {
                int place = AnchorsOf(part) + anchor;
                natural[place] = priors[place] is null ? part.Unlink(working[anchor]) : natural[place];
            }
        }

        return likelihood.ToWorking(likelihood.Names, natural);
    }

    /// <summary>A warning for each prior that cuts its posterior short.</summary>
    public IEnumerable<string> Pressed(DrawTable draws) =>
        priors.SelectMany((prior, i) => prior is null ? [] : PriorBounds.Warnings(draws, i, prior, Least(i), Most(i)));

    public override string ToString() =>
        string.Join(
            "; ",
            likelihood.Names.Zip(priors, (name, prior) => prior is null ? null : $"{name} {prior}").OfType<string>()
        );

    private int TermsOf(DetectionPart part) => Terms + Scale!.StartOf(part);

    private int AnchorsOf(DetectionPart part) => Terms + Scale!.AnchorsOf(part);

    private bool IsPositive(int place) => Scale is not null && place >= AnchorsOf(Scale.Base);

    private bool IsProbability(int place) =>
        place >= SharesStart || (IsPositive(place) && Scale!.Base.IsProbability && place < AnchorsOf(Scale.Sigma));

    private double Least(int place) => IsPositive(place) ? 0 : double.NegativeInfinity;

    private double Most(int place) => IsProbability(place) ? 1 : double.PositiveInfinity;

    // log |∂natural / ∂working|. For the shares it is the sum of the logs of them all.
    private double LogJacobian(int place, double value) =>
        !IsPositive(place) ? 0
        : IsProbability(place) && place < SharesStart ? Math.Log(value) + Math.Log(1 - value)
        : Math.Log(value);

    // The key Coefficients stands for the density's terms and the slopes, and a block's name for each class's anchor.
    private Prior?[] Chosen(PriorChoices choices)
    {
        string[] names = likelihood.Names;
        int[] terms =
        [
            .. Enumerable.Range(0, Terms),
            .. Parts.SelectMany(part => part.Slopes.Select(term => TermsOf(part) + term)),
        ];
        int[] others = [.. Enumerable.Range(0, names.Length).Except(terms)];
        DetectionPart[] byClass = Array.FindAll(Parts, part => part.AnchorCount > 1);
        Prior?[] given = choices.For(
            Array.ConvertAll(terms, place => names[place]),
            [.. others.Select(place => names[place]), .. byClass.Select(part => part.Name)]
        );
        var chosen = new Prior?[names.Length];
        Array.ForEach([.. terms.Concat(others).Index()], entry => chosen[entry.Item] = given[entry.Index]);
        for (int block = 0; block < byClass.Length; block++)
        {
            for (int anchor = 0; anchor < byClass[block].AnchorCount; anchor++)
            {
                chosen[AnchorsOf(byClass[block]) + anchor] ??= given[names.Length + block];
            }
        }

        return chosen;
    }

    private void AddDensityDefaults()
    {
        // With no intercept the terms carry the level of the density, so they centre on a flat surface of the size
        // seen.
        Population population = likelihood.Population;
        bool hasIntercept = likelihood.Names[0] == Design.Intercept;
        double[] flat = population.Level();
        Vectors.Scale(flat, hasIntercept ? 0 : Math.Log(likelihood.Seen.Average() / population.Layers.MeanArea));
        double[] centres = population.Basis.ToOriginal(flat);

        // Terms such as x and its square need large coefficients that cancel, which a prior scaled by each one's whole
        // spread would forbid.
        for (int term = 0; term < Terms; term++)
        {
            priors[term] ??=
                hasIntercept && term == 0
                    ? Prior.Flat
                    : Prior.Normal(centres[term], DefaultWidth / population.Basis.OwnSpread(term));
        }
    }

    private void AddDefaults(DetectionPart part, Prior anchorDefault)
    {
        bool[] isInformed = new bool[part.AnchorCount];
        for (int anchor = 0; anchor < part.AnchorCount; anchor++)
        {
            int own = AnchorsOf(part) + anchor;
            int pivot = TermsOf(part) + part.Pivots[anchor];
            if (priors[own] is not null && priors[pivot] is not null)
            {
                throw Errors.BadArgument(
                    "InvalidPrior",
                    $"-Prior gives both {likelihood.Names[own]} and {likelihood.Names[pivot]}, "
                        + "and one follows from the other. Keep one."
                );
            }

            int place = priors[pivot] is null ? own : pivot;
            isInformed[anchor] = priors[place] is not null;
            priors[place] ??= anchorDefault;
            if (priors[place] is { IsProper: false } && !IsProbability(place))
            {
                throw Errors.BadArgument(
                    "ImproperPrior",
                    $"A flat prior on {likelihood.Names[place]} leaves the posterior improper. "
                        + "Give it limits, as in 'Uniform(0, 20)'."
                );
            }
        }

        InformsSigma = part == Scale!.Sigma ? isInformed : InformsSigma;
        for (int slope = 0; slope < part.Slopes.Length; slope++)
        {
            priors[TermsOf(part) + part.Slopes[slope]] ??= Prior.Normal(0, DefaultWidth / part.OwnSpread(slope));
        }
    }
}
