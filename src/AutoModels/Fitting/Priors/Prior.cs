using System.Globalization;
using MathNet.Numerics;

namespace AutoModels.Fitting.Priors;

/// <summary>
/// A prior for one quantity, as typed in -Prior: 'Normal(0, 10)'. Densities leave out their constants.
/// </summary>
internal sealed record Prior(string Distribution, double First = 0, double Second = 0)
{
    private const string Forms =
        "Normal(mean, sd), Uniform(lower, upper), LogNormal(meanlog, sdlog), Gamma(shape, rate), Exponential(rate), "
        + "HalfNormal(sd) or Flat";

    public static Prior Flat => new("Flat");

    public bool IsProper => Distribution != "Flat";

    public double Lower =>
        Distribution switch
        {
            "Uniform" => First,
            "Normal" or "Flat" => double.NegativeInfinity,
            _ => 0,
        };

    public double Upper => Distribution == "Uniform" ? Second : double.PositiveInfinity;

    /// <summary>A value well inside the prior, for a chain whose natural start lies outside it.</summary>
    public double Typical =>
        Distribution switch
        {
            "Uniform" => (First + Second) / 2,
            "LogNormal" => Math.Exp(First),
            "Gamma" => First / Second,
            "Exponential" => 1 / First,
            "HalfNormal" => First * Constants.Sqrt2 / Constants.SqrtPi,
            _ => First,
        };

    /// <summary>About the standard deviation.</summary>
    public double Spread =>
        Distribution switch
        {
            "Normal" => Second,
            "Uniform" => (Second - First) / Math.Sqrt(12),
            "LogNormal" => Typical * Second,
            "Gamma" => Math.Sqrt(First) / Second,
            _ => Typical,
        };

    public static Prior Normal(double mean, double sd) => new("Normal", mean, sd);

    public static Prior Uniform(double lower, double upper) => new("Uniform", lower, upper);

    public static Prior LogNormal(double meanLog, double sdLog) => new("LogNormal", meanLog, sdLog);

    public static Prior Gamma(double shape, double rate) => new("Gamma", shape, rate);

    public static Prior Exponential(double rate) => new("Exponential", rate);

    public static Prior HalfNormal(double sd) => new("HalfNormal", sd);

    public static Prior Parse(string name, string text)
    {
        string[] parts = text.Split(
            ['(', ',', ')'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        double[] numbers =
        [
            .. parts
                .Skip(1)
                .Select(part =>
                    double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && double.IsFinite(value)
                        ? value
                        : double.NaN
                ),
        ];
        return (parts.FirstOrDefault()?.ToUpperInvariant(), numbers) switch
        {
            ("FLAT", []) => Flat,
            ("NORMAL", [not double.NaN and var mean, > 0 and var sd]) => Normal(mean, sd),
            ("LOGNORMAL", [not double.NaN and var mean, > 0 and var sd]) => LogNormal(mean, sd),
            ("UNIFORM", [var lower, var upper]) when lower < upper => Uniform(lower, upper),
            ("GAMMA", [> 0 and var shape, > 0 and var rate]) => Gamma(shape, rate),
            ("EXPONENTIAL", [> 0 and var rate]) => Exponential(rate),
            ("HALFNORMAL", [> 0 and var sd]) => HalfNormal(sd),
            _ => throw Errors.BadArgument(
                "InvalidPrior",
                $"-Prior gives '{text}' for {name}. Write one of {Forms}, in quotes, with positive spreads and rates."
            ),
        };
    }

    public double LogDensity(double value) =>
        !(value > Lower && value < Upper)
            ? double.NegativeInfinity
            : Distribution switch
            {
                "Normal" => -0.5 * Square((value - First) / Second),
                "LogNormal" => (-0.5 * Square((Math.Log(value) - First) / Second)) - Math.Log(value),
                "Gamma" => ((First - 1) * Math.Log(value)) - (Second * value),
                "Exponential" => -First * value,
                "HalfNormal" => -0.5 * Square(value / First),
                _ => 0,
            };

    /// <summary>The value, or one just inside the prior's range if the prior rules it out.</summary>
    public double Admit(double value) =>
        value <= Lower ? double.Lerp(Lower, Typical, 0.01)
        : value >= Upper ? double.Lerp(Upper, Typical, 0.01)
        : value;

    public override string ToString() =>
        Distribution switch
        {
            "Flat" => Distribution,
            "Exponential" or "HalfNormal" => $"{Distribution}({Phrase.Number(First)})",
            _ => $"{Distribution}({Phrase.Number(First)}, {Phrase.Number(Second)})",
        };

    private static double Square(double value) => value * value;
}
