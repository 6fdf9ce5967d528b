using System.Text;
using System.Text.RegularExpressions;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Density.Reading.Files;

/// <summary>
/// What secr's read.capthist and read.traps allow that a plain table does not. Every line keeps its number.
/// </summary>
internal static partial class SecrText
{
    /// <summary>Cuts off the comments that follow a line's values.</summary>
    /// <param name="fields">The number of values that every line has. A # before the last of them is in a name.</param>
    public static SourceFile WithoutComments(SourceFile file, int fields)
    {
        if (file.IsWorkbook || !file.Text.Span.Contains((byte)'#'))
        {
            return file;
        }

        // A header's third cell is no number. Under one, 'Camera #2' is a name, and a comment's # stands alone.
        string text = Text(file);
        string first = Line().Match(CommentLine().Replace(text, "")).Value;
        bool isHeaded = !(Values(first) is [_, _, var third, ..] && NumberText.IsNumber(third));
        return file.WithText(Line().Replace(text, line => line.Value[..CommentStart(line.Value, fields, isHeaded)]));
    }

    /// <summary>Empties the lines that start with #, unless most do: then they start with names such as #12.</summary>
    public static SourceFile WithoutCommentLines(SourceFile file)
    {
        if (!file.Text.Span.Contains((byte)'#'))
        {
            return file;
        }

        string text = Text(file);
        int named = HashedName().Count(text);
        bool areNames = 2 * named >= Line().Count(text) - (CommentLine().Count(text) - named) - 1;
        return areNames ? file : file.WithText(CommentLine().Replace(text, ""));
    }

    /// <summary>Usage such as 1,1,0,1 after a name and two numbers must not make the comma the delimiter.</summary>
    public static SourceFile SplitAtSpacesIfTraps(SourceFile file)
    {
        string text = Text(file);
        int traps = SpacedTrap().Count(text);
        bool isDoubtful = file.Delimiter is null && text.Contains(',') && !text.Contains('\t');
        return isDoubtful && traps > 0 && traps == Line().Count(text) - CommentLine().Count(text)
            ? file.WithDelimiter(' ')
            : file;
    }

    private static string Text(SourceFile file) => Encoding.UTF8.GetString(file.Text.Span).ReplaceLineEndings("\n");

    private static string[] Values(string line) =>
        line.Split([' ', '\t', ',', ';', '|'], StringSplitOptions.RemoveEmptyEntries);

    private static int CommentStart(string line, int fields, bool isHeaded)
    {
        if (line.AsSpan().TrimStart() is ['#', ..])
        {
            return line.Length;
        }

        bool quoted = false;
        for (int at = 1; at < line.Length; at++)
        {
            quoted ^= line[at - 1] == '"';
            ReadOnlySpan<char> rest = line.AsSpan(at);
            if (rest[0] != '#' || quoted || rest.StartsWith("#N/A", StringComparison.Ordinal))
            {
                continue;
            }

            bool endsRow = line[at - 1] == ' ' && rest is ['#', ' ', ..] && !rest.ContainsAny(",;|\t");
            if (isHeaded ? endsRow : Values(line[..at]).Length >= fields)
            {
                return at;
            }
        }

        return line.Length;
    }

    [GeneratedRegex(@"^[ \t]*\S.*$", RegexOptions.Multiline)]
    private static partial Regex Line();

    [GeneratedRegex(@"^[ \t]*#(?!N/A).*$", RegexOptions.Multiline)]
    private static partial Regex CommentLine();

    [GeneratedRegex(@"^[ \t]*#[^\s#]", RegexOptions.Multiline)]
    private static partial Regex HashedName();

    [GeneratedRegex(@"^ *[^\s#,;|]+( +[-+]?[0-9.]+([eE][-+]?[0-9]+)?){2}( .*)?$", RegexOptions.Multiline)]
    private static partial Regex SpacedTrap();
}
