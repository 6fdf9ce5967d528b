using System.Globalization;
using System.Text.RegularExpressions;
using AutoModels.Data;
using AutoModels.Formulas;

namespace AutoModels.Charts.Findings;

/// <summary>Names and phrases for a reader who has not seen the commands that made the result.</summary>
internal static partial class Words
{
    public const string Kriged = "Kriged ";
    private const string PipedRows = "the piped rows";
    private const string Original = @"(?<original>(?:[^()]|\([^()]*\))+?)";

    /// <summary>The file or other source of a table, or null if that would tell a reader nothing.</summary>
    public static string? Source(SpatialData table) =>
        table.Name.Contains(PipedRows, StringComparison.Ordinal) ? null : table.Name;

    /// <summary>"sids.geojson (100 areas)".</summary>
    public static string Sites(SpatialData table)
    {
        string count = Phrase.Count(table.SiteCount, SiteNoun(table));
        return Source(table) is { } source ? $"{source} ({count})" : count;
    }

    public static string SiteNoun(SpatialData table) => table.HasShapes ? "area" : "site";

    /// <summary>A message that was written for the console.</summary>
    public static string Plain(string text) => text.Replace(PipedRows, "the data", StringComparison.Ordinal);

    /// <summary>A description whose numbers were written in full, so that they could be compared.</summary>
    public static string Tidy(string text) =>
        LongNumber()
            .Replace(Plain(text), found => Phrase.Number(double.Parse(found.Value, CultureInfo.InvariantCulture)));

    /// <summary>What a threshold is a value of, from the meaning of the predictions: "zinc", "the rate".</summary>
    public static string Predicted(string meaning) =>
        !meaning.StartsWith(Kriged, StringComparison.Ordinal) ? $"the {Lower(meaning)}"
        : Transformed().Match(meaning[Kriged.Length..]) is { Success: true } inner ? inner.Groups["original"].Value
        : meaning[Kriged.Length..];

    /// <summary>A covariate's name, with the terms of seasons spelt out.</summary>
    public static string Variable(ColumnReference column) =>
        column switch
        {
            LagReference { Function: LagReference.Previous, Argument: var earlier } =>
                $"{Variable(earlier)} a season ago",
            LagReference { Argument: var summed } => $"{Variable(summed)}, summed over the neighbours",
            _ => column.Name,
        };

    /// <summary>A distance between sites, in its unit where that is known.</summary>
    public static string Distance(double distance, SpatialData sites) =>
        (sites.IsGeographic ? 1000 : sites.MetresPerUnit) is double metres
            ? Figure.Length(distance * metres)
            : $"{Figure.Of(distance)} coordinate units";

    /// <summary>"5.25°N, 77.25°W", or "x 350, y 1200".</summary>
    public static string Place(SpatialData sites, int row)
    {
        double x = sites.Numbers(sites.XColumn!)[row];
        double y = sites.Numbers(sites.YColumn!)[row];
        static string Degrees(double value, char positive, char negative) =>
            $"{Phrase.Number(Math.Abs(value), 5)}°{(value < 0 ? negative : positive)}";
        return sites.IsGeographic
            ? $"{Degrees(y, 'N', 'S')}, {Degrees(Math.IEEERemainder(x, 360), 'E', 'W')}"
            : $"{sites.XColumn} {Phrase.Number(x, 7)}, {sites.YColumn} {Phrase.Number(y, 7)}";
    }

    /// <summary>"RealisedDensity" becomes "Realised density".</summary>
    public static string OfColumn(string name) =>
        InnerCapital().Replace(name, capital => " " + capital.Value.ToLowerInvariant());

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string Lower(string text) => char.ToLowerInvariant(text[0]) + text[1..];

    private static string Variable(Expression expression) =>
        expression is ColumnReference column ? Variable(column) : expression.Label();

    [GeneratedRegex(@"(?<![\w.])[0-9]+\.[0-9]{7,}(?![\w.])")]
    private static partial Regex LongNumber();

    // As in kriging, a constant that is added belongs to the transform inside a logarithm, but not inside a root.
    [GeneratedRegex($@"^(?:log(?:10|2|1p)?\((?:[0-9.]+ *\+ *)?{Original}(?: *\+ *[0-9.]+)?|sqrt\({Original})\)$")]
    private static partial Regex Transformed();

    [GeneratedRegex("(?<=[a-z])[A-Z]")]
    private static partial Regex InnerCapital();
}
