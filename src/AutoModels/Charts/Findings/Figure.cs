using System.Globalization;
using AutoModels.Fitting;

namespace AutoModels.Charts.Findings;

/// <summary>Numbers as a reader of a report expects them: few digits, and thousands set apart.</summary>
internal static class Figure
{
    public static string Of(double value, int digits = 3) =>
        Math.Abs(value) switch
        {
            double.PositiveInfinity => value > 0 ? "infinity" : "minus infinity",
            >= 999.5 and < 1e12 => Phrase.Whole((long)Rounded(value, Math.Max(digits, 4))),
            _ => Phrase.Number(value, digits),
        };

    /// <summary>A number that the user gave.</summary>
    public static string Exact(double value) => double.IsInteger(value) ? Of(value, 12) : Phrase.Number(value, 10);

    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Never 0% or 100% for a share that is not quite that.</summary>
    public static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.001 => "under 0.1%",
            > 0.995 and < 1 => "over 99%",
            < 0.095 => Phrase.Number(Math.Round(100 * share, 1), 2) + "%",
            _ => Phrase.Whole((long)Math.Round(100 * share)) + "%",
        };

    public static string Length(double metres) => metres >= 1000 ? $"{Of(metres / 1000)} km" : $"{Of(metres)} m";

    /// <summary>The estimate and its limits on another scale, which must rise with the first.</summary>
    public static Coefficient Mapped(this Coefficient row, Func<double, double> scale) =>
        new(row.Term, scale(row.Estimate))
        {
            Lower = row.Lower is double lower ? scale(lower) : null,
            Upper = row.Upper is double upper ? scale(upper) : null,
        };

    /// <summary>1 or −1 if the interval lies wholly above or below zero, and otherwise 0.</summary>
    public static int ClearSign(this Coefficient row) =>
        row.Lower > 0 ? 1
        : row.Upper < 0 ? -1
        : 0;

    public static string Estimate(Coefficient row) => Of(row.Estimate, Digits(row));

    /// <summary>"80.2 to 130", or "" if there are no limits.</summary>
    public static string Limits(Coefficient row) =>
        row switch
        {
            { Lower: double lower, Upper: double.PositiveInfinity or null } => $"{Of(lower, Digits(row))} or more",
            { Lower: null, Upper: double upper } => $"{Of(upper, Digits(row))} or less",
            { Lower: double lower, Upper: double upper } => $"{Of(lower, Digits(row))} to {Of(upper, Digits(row))}",
            _ => "",
        };

    /// <summary>"(95% interval 80.2 to 130)".</summary>
    public static string Interval(Coefficient row) =>
        Limits(row) is not "" and var limits
            ? $"(95% interval {limits})"
            : "(with no interval, so its precision is unknown)";

    public static string WithInterval(Coefficient row) => $"{Estimate(row)} {Interval(row)}";

    // A narrow interval needs more digits, or rounding would close it. Nor may a ratio's limit be rounded to 1.
    private static int Digits(Coefficient row)
    {
        int digits = Math.Abs(row.Estimate) / (row.Upper - row.Lower) is > 30 and < 1e9 and double ratio
            ? (int)Math.Min(7, 2.6 + Math.Log10(ratio))
            : 3;
        bool SeemsOne(double? limit) => limit is double value and not 1 && Rounded(value, digits) == 1;
        return SeemsOne(row.Lower) || SeemsOne(row.Upper) ? digits + 1 : digits;
    }
}
