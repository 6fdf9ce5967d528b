using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Inference;

/// <summary>
/// The population sizes and densities that a fit reports after its detection parameters. With several sessions a plain
/// name is their mean, since a sum would count an animal once for each session that it lived through.
/// </summary>
internal sealed class Abundance
{
    public const string PerHectare = "DensityPerHectare";
    public const string Per100Km2 = "DensityPer100Km2";
    public const string RateOfChange = "RateOfChange";
    private const double Hectare = 1e4;
    private const double HundredKm2 = 1e8;
    private readonly DensityLikelihood likelihood;
    private readonly Quantity[] quantities;

    public Abundance(DensityLikelihood likelihood)
    {
        this.likelihood = likelihood;
        quantities = [.. Layout()];
    }

    private enum Kind
    {
        Share,
        Expected,
        Realised,
        Rate,
    }

    public string[] Names => Array.ConvertAll(quantities, quantity => quantity.Name);

    private Population Population => likelihood.Population;

    /// <summary>A multiple of the sum of some sessions' E(N), with limits that are symmetric in its log.</summary>
    public static Coefficient ExpectedRow(
        string name,
        Population population,
        int[] sessions,
        double factor,
        SquareMatrix? covariance
    )
    {
        double total = sessions.Sum(population.Expected);
        double[] gradient = new double[covariance?.Size ?? population.Size];
        Array.ForEach(sessions, session => population.AddExpectedGradient(session, 1 / total, gradient));
        return Coefficient.Transformed(name, Math.Log(factor * total), Error(gradient, covariance), Math.Exp);
    }

    /// <summary>A number of animals, of which some are certain and the rest lognormal. Its limits are whole.</summary>
    public static Coefficient RealisedRow(double certain, double rest, double variance)
    {
        double spread = rest > 0 ? Math.Exp(Tails.Z95 * Math.Sqrt(Math.Log(1 + (variance / (rest * rest))))) : 1;
        return !double.IsFinite(variance)
            ? new(ParameterName.RealisedN, certain + rest)
            : new(ParameterName.RealisedN, certain + rest)
            {
                StandardError = Math.Sqrt(variance),
                Lower = Math.Round(certain + (rest / spread)),
                Upper = Math.Round(certain + (rest * spread)),
            };
    }

    /// <summary>The variance, at known parameters, of a number of unseen animals with this mean.</summary>
    public static double UnseenVariance(DensityLikelihood likelihood, int session, double mean) =>
        likelihood.Ceiling is int most ? mean * Math.Max(0, 1 - (mean / (most - likelihood.Seen[session]))) : mean;

    /// <summary>
    /// A number with the given mean: binomial if there is room for only so many, and otherwise Poisson.
    /// </summary>
    public static double Draw(double mean, int? room, RandomSource random) =>
        room is int trials
            ? CountDraws.Binomial(trials, Math.Min(1, mean / trials), random)
            : CountDraws.Poisson(mean, random);

    public static Coefficient Scaled(Coefficient row, string name, double factor) =>
        new(name, row.Estimate * factor)
        {
            StandardError = row.StandardError * factor,
            Lower = row.Lower * factor,
            Upper = row.Upper * factor,
        };

    /// <summary>The standard error of a quantity with this gradient.</summary>
    public static double? Error(double[] gradient, SquareMatrix? covariance) =>
        covariance is null ? null : Math.Sqrt(covariance.QuadraticForm(gradient));

    /// <summary>The values that <see cref="Names"/> stand for.</summary>
    /// <param name="natural">The density's coefficients, and perhaps more.</param>
    /// <param name="unseen">The number never seen in a session. It is asked once for each, in order.</param>
    public double[] Values(double[] natural, Census census, Func<int, double> unseen)
    {
        double[] realised = new double[likelihood.Detection is null ? 0 : likelihood.Seen.Length];
        for (int session = 0; session < realised.Length; session++)
        {
            realised[session] = likelihood.Seen[session] + unseen(session);
        }

        double Value(Quantity quantity) =>
            quantity.Kind switch
            {
                Kind.Share => census.ByClass[quantity.Of[0]] / census.ByClass.Sum(),
                Kind.Expected => quantity.Factor * Vectors.Gather(census.Expected, quantity.Of).Sum(),
                Kind.Realised => Vectors.Gather(realised, quantity.Of).Average(),
                _ => Math.Exp(natural[quantity.Of[0]]),
            };
        return Array.ConvertAll(quantities, Value);
    }

    /// <summary>
    /// The rows, with errors by the delta method, at the point that the likelihood last evaluated with a gradient.
    /// </summary>
    /// <param name="coefficients">The density's.</param>
    public Coefficient[] Rows(IReadOnlyList<Coefficient> coefficients, SquareMatrix? covariance)
    {
        Coefficient Row(Quantity quantity)
        {
            (string name, Kind kind, int[] of, double factor) = quantity;
            return kind switch
            {
                Kind.Share => ShareRow(name, of[0], covariance),
                Kind.Expected => ExpectedRow(name, Population, of, factor, covariance),
                Kind.Realised => MeanRealised(name, of, covariance),
                _ => Coefficient.Transformed(
                    name,
                    coefficients[of[0]].Estimate,
                    coefficients[of[0]].StandardError,
                    Math.Exp
                ),
            };
        }

        return Array.ConvertAll(quantities, Row);
    }

    private IEnumerable<Quantity> Layout()
    {
        Layers layers = Population.Layers;
        Strata strata = layers.Strata;
        int[] all = [.. layers.Sessions];
        IEnumerable<Quantity> Each(string name, Kind kind, bool bySession, Func<int[], double> factor) =>
            [
                new(name, kind, all, factor(all)),
                .. all.Where(_ => bySession && all.Length > 1)
                    .Select(session => new Quantity(strata.Named(name, session), kind, [session], factor([session]))),
            ];
        double metres = layers.HabitatOf(0).Metres ?? 1;
        double SquareMetres(int[] sessions) => metres * metres * sessions.Sum(each => layers.HabitatOf(each).Area);
        IEnumerable<string?> classes = strata.Classes?.Texts ?? [];
        return
        [
            .. classes.Select((name, index) => new Quantity(DetectionScale.ShareName(name!), Kind.Share, [index], 1)),
            .. Each(ParameterName.ExpectedN, Kind.Expected, strata.SessionsDiffer, of => 1.0 / of.Length),
            .. likelihood.Detection is null ? [] : Each(ParameterName.RealisedN, Kind.Realised, true, _ => 1),
            .. Each(PerHectare, Kind.Expected, strata.SessionsDiffer, of => Hectare / SquareMetres(of)),
            .. Each(Per100Km2, Kind.Expected, strata.SessionsDiffer, of => HundredKm2 / SquareMetres(of)),
            .. TrendTerm() is int term ? [new Quantity(RateOfChange, Kind.Rate, [term], 1)] : Array.Empty<Quantity>(),
        ];
    }

    // There is one rate of change only if the trend stands in the formula once, by itself.
    private int? TrendTerm()
    {
        static bool IsTrend(string name) => name.Equals(StudyVariables.Trend, StringComparison.OrdinalIgnoreCase);
        Design design = Population.Layers.Design;
        bool isAlone =
            Array.Exists(Population.Strata.SessionColumns, column => IsTrend(column.Name))
            && design.Formula.Terms.Count(term => term.Parts.Any(part => part.Columns().Any(IsTrend))) == 1;
        return isAlone && design.Names.ToList().FindIndex(IsTrend) is >= 0 and int index ? index : null;
    }

    // On the logit scale, which is the log of the class's number less that of the others.
    private Coefficient ShareRow(string name, int ofClass, SquareMatrix? covariance)
    {
        double[] numbers = Census.Of(likelihood).ByClass;
        double others = numbers.Sum() - numbers[ofClass];
        double[] gradient = new double[likelihood.Size];
        foreach (int session in Population.Layers.Sessions)
        {
            for (int animalClass = 0; animalClass < numbers.Length; animalClass++)
            {
                Vectors.AddScaled(
                    gradient.AsSpan(0, Population.Size),
                    animalClass == ofClass ? 1 / numbers[ofClass] : -1 / others,
                    Population.SurfaceOf(session, animalClass).ExpectedGradient
                );
            }
        }

        double logit = Math.Log(numbers[ofClass] / others);
        return Coefficient.Transformed(name, logit, Error(gradient, covariance), LogisticCurve.Probability);
    }

    // Given the parameters the sessions are independent, but they share the error of the estimate.
    private Coefficient MeanRealised(string name, int[] sessions, SquareMatrix? covariance)
    {
        double[] gradient = new double[likelihood.Size];
        Array.ForEach(sessions, session => Vectors.AddScaled(gradient, 1, likelihood.UnseenGradient(session)));
        double variance =
            sessions.Sum(session => UnseenVariance(likelihood, session, likelihood.Unseen(session)))
            + (covariance?.QuadraticForm(gradient) ?? double.NaN);
        int seen = sessions.Sum(session => likelihood.Seen[session]);
        Coefficient row = Scaled(
            RealisedRow(seen, sessions.Sum(likelihood.Unseen), variance),
            name,
            1.0 / sessions.Length
        );
        return row.Upper > likelihood.Ceiling ? row with { Upper = likelihood.Ceiling } : row;
    }

    /// <param name="Of">The sessions, the class or the term that it is of.</param>
    private sealed record Quantity(string Name, Kind Kind, int[] Of, double Factor);
}
