using System.Text;
using System.Text.RegularExpressions;
using AutoModels.Data.Columns;

namespace AutoModels.Data.Reading.Cells;

/// <summary>The warning for a factor that has one level spelt in two ways.</summary>
internal static partial class LevelDoubts
{
    // A column with more values than a factor may have holds names or notes.
    private const int MostLevels = Limits.FactorLevels;

    // Short codes, such as the genotypes Aa and AA, often differ in earnest. They are doubted only if one is rare.
    private const int ShortCode = 3,
        RareRatio = 5;

    public static string? Of(Column column, Func<int, string> where)
    {
        if (column.Kind != ColumnKind.Text || Levels(column.Texts) is not { } levels)
        {
            return null;
        }

        List<string> pairs = [];
        for (int at = 1; at < levels.Length; at++)
        {
            Level rarer = levels[at];
            if (levels.Take(at).FirstOrDefault(commoner => AreOne(commoner, rarer)) is { } usual)
            {
                pairs.Add($"'{rarer.Text}' ({where(rarer.FirstRow)}) beside '{usual.Text}'");
            }
        }

        return pairs.Count == 0
            ? null
            : $"Column '{column.Name}' has {Phrase.List(pairs)}. Each spelling is a level of its own. "
                + "If two mean the same, correct one.";
    }

    /// <summary>What two spellings of one word have in common.</summary>
    public static string Key(string text)
    {
        // Most levels are plain words, and starting a regular expression costs more than reading a small file.
        bool isPlain = text.All(char.IsAsciiLetterOrDigit);
        return (
            isPlain ? text : Inessential().Replace(text.Normalize(NormalizationForm.FormKD), "")
        ).ToUpperInvariant();
    }

    // The commonest first, or null if the values repeat too little to be a factor's.
    private static Level[]? Levels(string?[] texts)
    {
        OrderedDictionary<string, Level> levels = [];
        for (int row = 0; row < texts.Length && levels.Count <= MostLevels; row++)
        {
            if (texts[row] is { } text)
            {
                (levels.TryGetValue(text, out Level? level) ? level : levels[text] = new(text, row)).Count++;
            }
        }

        return levels.Count > Math.Min(MostLevels, texts.Length - 1)
            ? null
            : [.. levels.Values.OrderByDescending(level => level.Count)];
    }

    private static bool AreOne(Level commoner, Level rarer)
    {
        bool isRare = RareRatio * rarer.Count <= commoner.Count;
        if (commoner.Key == rarer.Key)
        {
            return isRare || commoner.Key.Length > ShortCode;
        }

        return isRare
            && rarer.Count <= 2
            && IsSlip(commoner.Key, rarer.Key)
            && !Numbered().IsMatch(commoner.Text)
            && !Numbered().IsMatch(rarer.Text);
    }

    // A letter is missing, added or out of turn. A changed letter is too often another word: Zambia and Gambia.
    private static bool IsSlip(string first, string second)
    {
        int same = first.AsSpan().CommonPrefixLength(second);
        ReadOnlySpan<char> longer = (first.Length >= second.Length ? first : second).AsSpan(same);
        ReadOnlySpan<char> shorter = (first.Length >= second.Length ? second : first).AsSpan(same);
        if (first.Length < 5 || same == 0 || !char.IsLetter(longer[0]))
        {
            return false;
        }

        return longer.Length > shorter.Length
            ? longer[1..].SequenceEqual(shorter)
            : longer.Length > 1
                && longer[0] == shorter[1]
                && longer[1] == shorter[0]
                && longer[2..].SequenceEqual(shorter[2..]);
    }

    // Accents, punctuation at the end, the .0 that a program adds, and whatever parts two words. The signs in A+, <5
    // and 1-10 have a meaning.
    [GeneratedRegex(@"\p{Mn}|[.,;:]+$|(?<=^[0-9]+)\.0$|(?<=\p{L})[-_.\s]+(?=[\p{L}0-9])")]
    private static partial Regex Inessential();

    // Plot 12, Zone II and SiteB are members of a series.
    [GeneratedRegex(@"[0-9]|\b\w{1,3}$|\p{Ll}\p{Lu}+$")]
    private static partial Regex Numbered();

    private sealed class Level(string text, int firstRow)
    {
        public string Text => text;

        public int FirstRow => firstRow;

        public string Key { get; } = LevelDoubts.Key(text);

        public int Count { get; set; }
    }
}
