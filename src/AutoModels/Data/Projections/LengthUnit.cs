using System.Globalization;

namespace AutoModels.Data.Projections;

/// <summary>The unit of plane coordinates.</summary>
internal sealed record LengthUnit(double Metres)
{
    private const double SurveyFootMetres = 1200.0 / 3937;

    private static readonly Spellings[] Known =
    [
        new(1, "metre", "m", ["metres", "meter", "meters"]),
        new(1000, "kilometre", "km", ["kilometres", "kilometer", "kilometers"]),
        new(0.3048, "foot", "ft", ["feet", "internationalfoot", "internationalfeet"]),
        new(SurveyFootMetres, "US survey foot", "ftUS", ["ussurveyfoot", "ussurveyfeet", "usft", "usfoot", "usfeet"]),
        new(0.9144, "yard", "yd", ["yards"]),
        new(1609.344, "mile", "mi", ["miles"]),
        new(0.01, "centimetre", "cm", ["centimetres", "centimeter", "centimeters"]),
    ];

    public static LengthUnit Metre { get; } = new(1);

    public static LengthUnit Kilometre { get; } = new(1000);

    public string Name => Spelled?.Name ?? $"{Phrase.Exact(Metres)} m";

    public string Symbol => Spelled?.Symbol ?? Name;

    private Spellings? Spelled => Array.Find(Known, unit => unit.Metres == Metres);

    /// <summary>A unit from a file, where the length of a foot is rounded in many ways.</summary>
    public static LengthUnit Of(double metres) =>
        new(Array.Find(Known, unit => Math.Abs((unit.Metres / metres) - 1) < 1e-8)?.Metres ?? metres);

    /// <summary>A unit's name or symbol, or its length in metres, as in "100 m".</summary>
    public static LengthUnit Parse(string text)
    {
        string key = string.Concat(text.Where(char.IsLetterOrDigit));
        bool Names(Spellings unit) =>
            unit.Others.Append(unit.Name).Append(unit.Symbol).Contains(key, StringComparer.OrdinalIgnoreCase);
        if (Array.Find(Known, Names) is { } named)
        {
            return new(named.Metres);
        }

        bool isNumber = double.TryParse(
            text.TrimEnd('m'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double metres
        );
        return isNumber && metres is > 1e-9 and < 1e9
            ? Of(metres)
            : throw Errors.BadArgument(
                "UnknownUnit",
                $"-Unit '{text}' is no unit of length. Give Metre, Kilometre, Foot, USSurveyFoot, Yard or Mile, "
                    + "or a number of metres. For degrees, use -Geographic."
            );
    }

    public override string ToString() => Name;

    private sealed record Spellings(double Metres, string Name, string Symbol, string[] Others);
}
