using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// Priors on a presence model's coefficients, as functions of the working ones. The defaults are normal about 0, and
/// follow neither a covariate's units and origin nor the scale of the weights. A sparse survey's are also weighted as
/// Jeffreys's prior is, by the root of the determinant of the information.
/// </summary>
internal sealed class CoefficientPriors
{
    private const double LevelSd = 10;
    private const double EffectSd = 5;
    private const double DependenceSd = 10;
    private const double LeastDependence = -4;
    private const double MostDependence = 8;
    private readonly JointBasis basis;
    private readonly string[] names;
    private readonly Prior[] priors;
    private readonly RidgeFrame? frame;
    private readonly bool weighsDependence;

    // The default for an intercept is on the log odds at the covariates' means, which is its working coefficient.
    private readonly List<int> levels = [];

    /// <param name="totalWeights">Each neighbourhood's total weight at an average site.</param>
    /// <param name="sparse">For a survey that hides much of the map.</param>
    public CoefficientPriors(JointBasis basis, double[] totalWeights, PriorChoices choices, SparseSurvey? sparse = null)
    {
        this.basis = basis;
        names = basis.Names;
        frame = sparse?.Frame;
        Prior?[] given = Given(choices);
        CancelsVolume = frame is not null && given[..basis.Effects.Size].All(prior => prior is null);
        weighsDependence = frame is not null && basis.Dependence.All(term => given[term] is null);
        foreach ((int term, double total) in basis.Dependence.Zip(totalWeights))
        {
            // A sparse survey says so little about η that a normal prior's tails reach where no perfect draw finishes.
            given[term] ??= sparse is null
                ? Prior.Normal(0, DependenceSd / total)
                : Prior.Uniform(LeastDependence / total, Math.Min(sparse.Ceiling, MostDependence / total));
        }

        FillDefaults(given, 0, basis.Effects);
        if (basis.Detection is not null)
        {
            FillDefaults(given, basis.MapSize, basis.Detection);
        }

        priors = [.. given.OfType<Prior>()];
    }

    public JointBasis Basis => basis;

    public bool AreProper => Array.TrueForAll(priors, prior => prior.IsProper);

    /// <summary>Whether the priors on β narrow as η grows, in step with the values that fit the data.</summary>
    public bool CancelsVolume { get; }

    public string Describe()
    {
        string Name(int term) =>
            levels.Contains(term) && (term < basis.MapSize ? basis.Effects : basis.Detection!).Size > 1
                ? $"{names[term]} (at the covariates' means)"
                : names[term];
        string weighting = (CancelsVolume, weighsDependence) switch
        {
            (true, true) => "; weighted by Jeffreys's rule",
            (true, false) => "; the terms weighted by Jeffreys's rule",
            (false, true) => "; the dependence weighted by Jeffreys's rule",
            _ => "",
        };
        return string.Join("; ", priors.Select((prior, term) => $"{Name(term)} {prior}")) + weighting;
    }

    /// <summary>A warning for each coefficient whose draws press on a bound of its prior.</summary>
    public IEnumerable<string> BoundWarnings(DrawTable draws) =>
        priors.SelectMany((prior, term) => PriorBounds.Warnings(draws, term, prior));

    public double LogDensity(ReadOnlySpan<double> working)
    {
        double[] values = Quantities(working);
        double sum = 0;
        for (int term = 0; term < values.Length; term++)
        {
            sum += priors[term].LogDensity(values[term]);
        }

        if (frame is not null)
        {
            double strength = frame.Strength(working);
            sum -= CancelsVolume ? frame.LogVolume(strength) : 0;
            sum += weighsDependence ? frame.LogSurveyInformation(strength) / 2 : 0;
        }

        return sum;
    }

    /// <summary>The point with each coefficient that the priors rule out moved just inside its range.</summary>
    public double[] Admit(double[] working)
    {
        double[] admitted = basis.ToWorking([
            .. basis.ToOriginal(working).Zip(priors, (value, prior) => prior.Admit(value)),
        ]);
        levels.ForEach(term => admitted[term] = working[term]);
        return admitted;
    }

    /// <summary>
    /// A start and a first proposal for the chains. The priors count as normal, and draw the estimate towards them.
    /// </summary>
    /// <param name="information">That of the data, at the estimate.</param>
    public (double[] Start, SquareMatrix Covariance) Combine(double[] estimate, SquareMatrix information)
    {
        SquareMatrix identity = SquareMatrix.Identity(priors.Length);
        SquareMatrix precision = SquareMatrix.Zero(priors.Length);
        double[][] byWorking = [.. Enumerable.Range(0, priors.Length).Select(term => Quantities(identity.Row(term)))];
        double[] values = Quantities(estimate);
        double[] pull = new double[priors.Length];
        foreach ((int term, Prior prior) in priors.Index().Where(entry => entry.Item.IsProper))
        {
            double[] direction = Array.ConvertAll(byWorking, quantities => quantities[term]);
            double weight = Math.Pow(prior.Spread, -2);
            precision.AddOuter(weight, direction, direction);
            Vectors.AddScaled(pull, weight * (prior.Typical - values[term]), direction);
        }

        SquareMatrix covariance = (information + precision + identity).Inverse() ?? 0.01 * identity;
        double[] start = covariance * pull;
        Vectors.AddScaled(start, 1, estimate);
        return (Admit(start), covariance);
    }

    // A plain 'Autocovariate' stands for each of several that has no entry of its own.
    private Prior?[] Given(PriorChoices choices)
    {
        int effects = basis.Effects.Size;
        string[] terms = [.. names[..effects], .. names[basis.MapSize..]];
        string[] dependence = basis.DependenceNames;
        string[] others = dependence.Length == 0 ? [] : [.. dependence.Union([Autocovariate.Name])];
        Prior?[] found = choices.For(terms, others);
        IEnumerable<Prior?> ofDependence = dependence.Select((_, part) => found[terms.Length + part] ?? found[^1]);
        return [.. found[..effects], .. ofDependence, .. found[effects..terms.Length]];
    }

    // With visits the likelihood levels off as occupancy nears 1, where a wider prior would put most of its mass.
    private void FillDefaults(Prior?[] given, int first, OrthogonalBasis block)
    {
        double scale = basis.Detection is null ? 1 : 0.5;
        for (int term = 0; term < block.Size; term++)
        {
            if (given[first + term] is null && block.Names[term] == Design.Intercept)
            {
                levels.Add(first + term);
                given[first + term] = Prior.Normal(0, scale * LevelSd);
            }

            given[first + term] ??= Prior.Normal(0, scale * EffectSd / block.OwnSpread(term));
        }
    }

    private double[] Quantities(ReadOnlySpan<double> working)
    {
        double[] values = basis.ToOriginal(working);
        foreach (int term in levels)
        {
            values[term] = working[term];
        }

        return values;
    }
}
