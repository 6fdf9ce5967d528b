using System.Text;
using System.Text.RegularExpressions;
using AutoModels.Data.Reading;

namespace AutoModels.Density.Reading.Files;

/// <summary>
/// What secr's read.capthist and read.traps allow that a plain table does not. Every line keeps its number.
/// </summary>
internal static partial class SecrText
{
    /// <summary>Cuts off the comments that follow a line's values.</summary>
    /// <param name="fields">The number of values that every line has. A # before the last of them is in a name.</param>
    public static SourceFile WithoutComments(SourceFile file, int fields) =>
        file.IsWorkbook || !file.Text.Span.Contains((byte)'#')
            ? file
            : file.WithText(Line().Replace(Text(file), line => line.Value[..CommentStart(line.Value, fields)]));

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
        return file.Delimiter is null && traps > 0 && traps == Line().Count(text) - CommentLine().Count(text)
            ? file.WithDelimiter(' ')
            : file;
    }

    private static string Text(SourceFile file) => Encoding.UTF8.GetString(file.Text.Span).ReplaceLineEndings("\n");

    private static int CommentStart(string line, int fields)
    {
        if (line.AsSpan().TrimStart() is ['#', ..])
        {
            return line.Length;
        }

        bool quoted = false;
        for (int at = 1; at < line.Length; at++)
        {
            quoted ^= line[at - 1] == '"';
            if (line[at] != '#' || quoted || line.AsSpan(at).StartsWith("#N/A", StringComparison.Ordinal))
            {
                continue;
            }

            // A header such as 'Trap #' and a cell such as 'Camera #2' hold no comment.
            bool isSpaced = !line.AsSpan(0, at).ContainsAny(",;|");
            bool standsAlone = line[at - 1] == ' ' && line.AsSpan(at) is ['#', ' ', ..];
            bool followsValues =
                line[..at].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is var values
                && values.Length >= fields
                && char.IsAsciiDigit(values[2][^1]);
            if (isSpaced ? followsValues : standsAlone && !line.AsSpan(at).ContainsAny(";|"))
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

    [GeneratedRegex(
        @"^[ \t]*[^\s#,;|]+([ \t]+[-+]?[0-9.]+([eE][-+]?[0-9]+)?){2}([ ].*|\t[^\t ]*.*)?$",
        RegexOptions.Multiline
    )]
    private static partial Regex SpacedTrap();
}
