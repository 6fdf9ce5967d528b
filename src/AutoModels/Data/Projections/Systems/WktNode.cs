using System.Globalization;

namespace AutoModels.Data.Projections.Systems;

/// <summary>One bracket of a coordinate system's WKT: KEYWORD["name", 1, 2, CHILD[...]].</summary>
internal sealed record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    private const int DeepestNesting = 20;

    public string Name => Values.FirstOrDefault() ?? "";

    /// <exception cref="FormatException">The brackets or quotes do not pair.</exception>
    public static WktNode Parse(string text)
    {
        int at = 0;
        return Read(Word(text, ref at), text, ref at, depth: 0);
    }

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    public double Number(int position) =>
        double.TryParse(Values.ElementAtOrDefault(position), CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new FormatException($"its {Keyword} lacks a number");

    private static WktNode Read(string keyword, string text, ref int at, int depth)
    {
        if (depth > DeepestNesting || at >= text.Length || text[at] != '[')
        {
            throw new FormatException("it does not start with a keyword and a bracket");
        }

        var node = new WktNode(keyword.ToUpperInvariant(), [], []);
        do
        {
            at++;
            string word = Word(text, ref at);
            if (at < text.Length && text[at] == '[')
            {
                node.Children.Add(Read(word, text, ref at, depth + 1));
            }
            else
            {
                node.Values.Add(word);
            }

            SkipSpace(text, ref at);
        } while (at < text.Length && text[at] == ',');
        return at < text.Length && text[at++] == ']' ? node : throw new FormatException("a bracket is not closed");
    }

    private static string Word(string text, ref int at)
    {
        SkipSpace(text, ref at);
        int start = at;
        bool isQuoted = false;
        for (; at < text.Length && (isQuoted || text[at] is not ('[' or ']' or ',')); at++)
        {
            isQuoted ^= text[at] == '"';
        }

        return text[start..at].Trim().Trim('"');
    }

    private static void SkipSpace(string text, ref int at)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }
    }
}
