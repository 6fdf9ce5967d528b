using System.Globalization;

namespace AutoModels;

/// <summary>Numbers and lists for people to read, the same in every culture.</summary>
internal static class Phrase
{
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        if (size == 0 || !double.IsFinite(value))
        {
            return (value + 0.0).ToString(CultureInfo.InvariantCulture);
        }

        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        string format = size is >= 1e-4 and < 1e9
            ? "0." + new string('#', decimals)
            : "0." + new string('#', digits - 1) + "e+00";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A value as it would stand in a file.</summary>
    public static string Exact(double value) => (value + 0.0).ToString("G15", CultureInfo.InvariantCulture);

    public static string Whole(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string TwoDecimals(double value) => value.ToString("0.00", CultureInfo.InvariantCulture);

    public static string PValue(double? value) =>
        value is not double p ? ""
        : p < 1e-4 ? "<0.0001"
        : Number(p, 2);

    /// <summary>A source as messages name it: a file without its folder.</summary>
    public static string Source(string source) => Path.IsPathRooted(source) ? Path.GetFileName(source) : source;

    /// <summary>"1 site", "1,277 sites".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        $"{Whole(count)} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>"a, b, c and 4 more".</summary>
    public static string List(IEnumerable<string> items, int most = 8)
    {
        string[] all = [.. items];
        if (all.Length > most)
        {
            return $"{string.Join(", ", all[..most])} and {Whole(all.Length - most)} more";
        }

        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    public static string Quoted(IEnumerable<string> names, int most = 8) =>
        List(names.Select(name => $"'{name}'"), most);

    /// <summary>Breaks text at spaces so that no line is longer than <paramref name="width"/>.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width)
        {
            int space = text.LastIndexOf(' ', width);
            int cut = space > 0 ? space : width;
            yield return text[..cut];
            text = text[cut..].TrimStart();
        }

        yield return text;
    }
}
