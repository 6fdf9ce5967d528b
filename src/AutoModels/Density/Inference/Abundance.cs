using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Inference;

/// <summary>The population sizes and mean densities that a fit reports after its detection parameters.</summary>
internal static class Abundance
{
    public const string PerHectare = "DensityPerHectare",
        Per100Km2 = "DensityPer100Km2";
    private const double Hectare = 1e4,
        HundredKm2 = 1e8;

    public static string[] Names(DensityLikelihood likelihood) =>
        [
            ParameterName.ExpectedN,
            .. MeanOfSessions(likelihood, () => ParameterName.RealisedN),
            .. likelihood.RealisedNames,
            PerHectare,
            Per100Km2,
        ];

    /// <summary>The values that <see cref="Names"/> stand for.</summary>
    /// <param name="unseen">The number never seen in a session.</param>
    public static double[] Values(DensityLikelihood likelihood, double expected, Func<int, double> unseen)
    {
        double density = expected / likelihood.Surface.Habitat.Area;
        double[] realised =
        [
            .. Enumerable
                .Range(0, likelihood.Detection is null ? 0 : likelihood.Seen.Length)
                .Select(session => likelihood.Seen[session] + unseen(session)),
        ];
        return
        [
            expected,
            .. MeanOfSessions(likelihood, realised.Average),
            .. realised,
            density * Hectare,
            density * HundredKm2,
        ];
    }

    /// <summary>
    /// The rows, with errors by the delta method, at the point that the likelihood last evaluated with a gradient.
    /// </summary>
    public static Coefficient[] Rows(DensityLikelihood likelihood, SquareMatrix? covariance)
    {
        Coefficient expected = ExpectedRow(likelihood.Surface, covariance);
        Coefficient Density(string name, double unit) =>
            Scaled(expected, unit / likelihood.Surface.Habitat.Area) with
            {
                Term = name,
            };

        // Given the parameters the sessions are independent, but they share the error of the estimate.
        Coefficient Mean(string name, params int[] sessions)
        {
            double[] gradient = new double[likelihood.Size];
            Array.ForEach(sessions, session => Vectors.AddScaled(gradient, 1, likelihood.UnseenGradient(session)));
            double variance =
                sessions.Sum(session => UnseenVariance(likelihood, session, likelihood.Unseen(session)))
                + (covariance?.QuadraticForm(gradient) ?? double.NaN);
            Coefficient row = Scaled(
                RealisedRow(
                    sessions.Sum(session => likelihood.Seen[session]),
                    sessions.Sum(likelihood.Unseen),
                    variance
                ),
                1.0 / sessions.Length
            );
            return row with { Term = name, Upper = row.Upper > likelihood.Ceiling ? likelihood.Ceiling : row.Upper };
        }

        return
        [
            expected,
            .. MeanOfSessions(likelihood, () =>
                Mean(ParameterName.RealisedN, [.. Enumerable.Range(0, likelihood.Seen.Length)])
            ),
            .. likelihood.RealisedNames.Select((name, session) => Mean(name, session)),
            Density(PerHectare, Hectare),
            Density(Per100Km2, HundredKm2),
        ];
    }

    /// <summary>E(N) where the surface stands, with limits that are symmetric in its logarithm.</summary>
    public static Coefficient ExpectedRow(DensitySurface surface, SquareMatrix? covariance)
    {
        double? error = covariance is null
            ? null
            : Math.Sqrt(
                covariance.QuadraticForm([.. surface.ExpectedGradient, .. new double[covariance.Size - surface.Size]])
            );
        return Coefficient.Transformed(
            ParameterName.ExpectedN,
            Math.Log(surface.Expected),
            error / surface.Expected,
            Math.Exp
        );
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

    /// <summary>The summary's line on density.</summary>
    public static Detail Describe(IReadOnlyList<Coefficient> parameters) =>
        new(
            "Density",
            $"{Phrase.Number(parameters.First(row => row.Term == PerHectare).Estimate)} per hectare, or "
                + $"{Phrase.Number(parameters.First(row => row.Term == Per100Km2).Estimate)} per 100 km², "
                + "over the mask. "
                + "This takes the coordinates for metres. "
                + "The terms are on the log scale, per squared coordinate unit."
        );

    // With several sessions, plain RealisedN is their mean. A sum would count an animal once for each session that it
    // lived through.
    private static T[] MeanOfSessions<T>(DensityLikelihood likelihood, Func<T> mean) =>
        likelihood.Seen.Length > 1 ? [mean()] : [];

    private static Coefficient Scaled(Coefficient row, double factor) =>
        row with
        {
            Estimate = row.Estimate * factor,
            StandardError = row.StandardError * factor,
            Lower = row.Lower * factor,
            Upper = row.Upper * factor,
        };
}
