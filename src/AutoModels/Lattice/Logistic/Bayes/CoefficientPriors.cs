using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// Independent priors on an autologistic model's coefficients, as functions of the working ones. The defaults are
/// normal about 0, and follow neither a covariate's units and origin nor the scale of the weights.
/// </summary>
internal sealed class CoefficientPriors
{
    private const double LevelSd = 10,
        EffectSd = 5,
        DependenceSd = 10,
        LeastDependence = -4,
        MostDependence = 8;
    private readonly OrthogonalBasis basis;
    private readonly string[] names;
    private readonly Prior[] priors;

    // The default for the intercept is on the log odds at the covariates' means, which is the first working
    // coefficient.
    private readonly bool onLevel;

    // A sparse survey says so little about η that a normal prior's tails reach where no perfect draw finishes.
    private readonly List<int> boundedByDefault = [];

    public CoefficientPriors(BinaryTerms terms, PriorChoices choices)
    {
        (basis, names) = (terms.Problem.Basis, terms.Problem.Names);
        Prior?[] given = choices.For(names[terms.Layout.Effects], names[terms.Layout.Dependence]);
        onLevel = names[0] == Design.Intercept && given[0] is null;
        bool isSparse = terms.Unsurveyed.Length > terms.SiteCount / 4;
        foreach ((int part, double total) in terms.MeanTotalWeights.Index())
        {
            int term = terms.Layout.EffectCount + part;
            if (given[term] is null && isSparse)
            {
                boundedByDefault.Add(term);
            }

            given[term] ??= isSparse
                ? Prior.Uniform(LeastDependence / total, MostDependence / total)
                : Prior.Normal(0, DependenceSd / total);
        }

        priors =
        [
            .. given.Select(
                (prior, term) =>
                    prior ?? Prior.Normal(0, term == 0 && onLevel ? LevelSd : EffectSd / basis.OwnSpread(term))
            ),
        ];
    }

    public bool AreProper => Array.TrueForAll(priors, prior => prior.IsProper);

    public string Describe() =>
        string.Join(
            "; ",
            priors.Select(
                (prior, term) =>
                    $"{names[term]}{(term == 0 && onLevel && basis.Size > 1 ? " (at the covariates' means)" : "")} "
                    + $"{prior}"
            )
        );

    /// <summary>A warning if the draws of η press against a bound that the user did not choose, or else none.</summary>
    public IEnumerable<string> BoundWarnings(DrawTable draws)
    {
        foreach (int term in boundedByDefault)
        {
            Prior prior = priors[term];
            double margin = (prior.Upper - prior.Lower) / 20;
            if (
                draws.Columns[term].Count(value => value < prior.Lower + margin || value > prior.Upper - margin)
                > draws.Count / 50
            )
            {
                yield return $"The posterior of '{names[term]}' reaches a bound of its default prior, {prior}, "
                    + "so the result depends on that bound. Try a wider one with -Prior.";
            }
        }
    }

    public double LogDensity(double[] working)
    {
        double[] values = Quantities(working);
        double sum = 0;
        for (int term = 0; term < values.Length; term++)
        {
            sum += priors[term].LogDensity(values[term]);
        }

        return sum;
    }

    /// <summary>The point with each coefficient that the priors rule out moved just inside its range.</summary>
    public double[] Admit(double[] working)
    {
        double[] admitted = basis.ToWorking([
            .. basis.ToOriginal(working).Zip(priors, (value, prior) => prior.Admit(value)),
        ]);
        admitted[0] = onLevel ? working[0] : admitted[0];
        return admitted;
    }

    /// <summary>
    /// A rough normal likeness of the priors, for a first proposal: its precision, and the gradient of its log density
    /// at a point.
    /// </summary>
    public (SquareMatrix Precision, double[] Pull) NormalLikeness(double[] working)
    {
        SquareMatrix identity = SquareMatrix.Identity(priors.Length),
            precision = SquareMatrix.Zero(priors.Length);
        double[][] byWorking = [.. Enumerable.Range(0, priors.Length).Select(term => Quantities(identity.Row(term)))];
        double[] values = Quantities(working),
            pull = new double[priors.Length];
        foreach ((int term, Prior prior) in priors.Index().Where(entry => entry.Item.IsProper))
        {
            double[] direction = Array.ConvertAll(byWorking, quantities => quantities[term]);
            double weight = Math.Pow(prior.Spread, -2);
            precision.AddOuter(weight, direction, direction);
            Vectors.AddScaled(pull, weight * (prior.Typical - values[term]), direction);
        }

        return (precision, pull);
    }

    private double[] Quantities(ReadOnlySpan<double> working)
    {
        double[] values = basis.ToOriginal(working);
        values[0] = onLevel ? working[0] : values[0];
        return values;
    }
}
