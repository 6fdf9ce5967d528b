using System.Globalization;
using AutoModels.Density.Reading;

namespace AutoModels.Density.Capture;

/// <summary>What New-DensityModel was told of trapping. Null is what it was not told.</summary>
/// <param name="Sigmas">σ by sex, or under the empty name for all animals.</param>
internal sealed record TrappingRecipe(
    Detector Detector,
    DetectionFunction? Function,
    double? Lambda0,
    double? G0,
    Dictionary<string, double> Sigmas
)
{
    private const double MostVisits = 1e5;

    public Dictionary<string, double> Proportions { get; init; } = [];

    public double? UnknownSex { get; init; }

    public int? Occasions { get; init; }

    public int? Sessions { get; init; }

    public TrappingPlan Plan(TrapSheet[] sheets)
    {
        DetectionFunction function = Function
            ?? (G0 is null ? DetectionFunction.HazardHalfNormal : DetectionFunction.HalfNormal);
        (double? own, double? other) = function == DetectionFunction.HazardHalfNormal ? (Lambda0, G0) : (G0, Lambda0);
        if (own is not double rate || other is not null || G0 >= 1)
        {
            throw Invalid(
                $"-Detection {function} takes "
                    + $"{(function == DetectionFunction.HazardHalfNormal ? "-Lambda0, a rate, and not -G0" : "-G0, a probability below 1, and not -Lambda0")}."
            );
        }

        string[] names = [.. Sigmas.Keys.Order(StringComparer.OrdinalIgnoreCase)],
            sexes = names is [""] ? [] : names;
        if (
            names.Length == 0
            || sexes.Length == 1
            || !Sigmas.Values.All(sigma => sigma is > 0 and < double.PositiveInfinity)
        )
        {
            throw Invalid("-Sigma takes a positive distance, or one for each sex, as in @{ F = 200; M = 350 }.");
        }

        if (sexes.Length == 0 && (Proportions.Count > 0 || UnknownSex is not null))
        {
            throw Errors.Conflict(
                "-Proportion and -UnknownSex need a -Sigma for each sex, as in @{ F = 200; M = 350 }."
            );
        }

        var detection = new DetectionModel(
            function,
            rate,
            Array.ConvertAll(names, name => Sigmas[name]),
            Shares(names)
        );
        CaptureSession[] sessions = ToSessions(sheets);
        return rate * sessions.Max(session => session.Traps.TotalEffort().Max()) <= MostVisits
            ? new(Detector, sessions, detection, sexes.Length == 0 ? null : "sex", sexes, UnknownSex ?? 0)
            : throw Errors.OverLimit(
                "TooManyPoints",
                $"An animal could visit one trap more than the limit of {Phrase.Whole((long)MostVisits)} times. "
                    + "Lower -Lambda0, which is per unit of effort."
            );
    }

    private static AutoModelsException Invalid(string message) => Errors.BadArgument("InvalidDetection", message);

    private CaptureSession[] ToSessions(TrapSheet[] sheets)
    {
        if (sheets.Length > 1 && Sessions is not null)
        {
            throw Errors.Conflict($"The traps are already given for {sheets.Length} sessions. Leave out -Sessions.");
        }

        return
        [
            .. Enumerable
                .Range(0, Sessions ?? sheets.Length)
                .Select(index =>
                    sheets.Length > 1
                        ? new CaptureSession(sheets[index].Session!, sheets[index].Over(Occasions, 1), [])
                        : new((index + 1).ToString(CultureInfo.InvariantCulture), sheets[0].Over(Occasions, 1), [])
                ),
        ];
    }

    // The classes that are not named share equally what is left.
    private double[] Shares(string[] names)
    {
        var given = new Dictionary<string, double>(Proportions, StringComparer.OrdinalIgnoreCase);
        double rest = 1 - given.Values.Sum();
        bool valid =
            given.All(entry => entry.Value > 0 && names.Contains(entry.Key, StringComparer.OrdinalIgnoreCase))
            && (given.Count < names.Length ? rest > 0 : Math.Abs(rest) < 1e-6);
        return valid
            ? Array.ConvertAll(names, name => given.GetValueOrDefault(name, rest / (names.Length - given.Count)))
            : throw Invalid(
                $"-Proportion takes positive shares for {Phrase.Quoted(names)} that add up to 1. One may be left out."
            );
    }
}
