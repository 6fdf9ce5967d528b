namespace AutoModels.Charts.Drawing;

/// <summary>Breaks text into lines by the widths of its letters, so that none runs off its sheet.</summary>
internal static class TextFlow
{
    // A caption is never near this long. A name from a damaged file might be.
    private const int MostLines = 30;

    public static IEnumerable<string> Lines(string text, double room, double size = Sheet.TextSize)
    {
        text = text.Trim();
        for (int line = 1; text != ""; line++)
        {
            int letters = LettersIn(text, room, size);
            if (letters == text.Length || line == MostLines)
            {
                yield return Sheet.Fit(text, room, size);
                yield break;
            }

            int space = text.LastIndexOf(' ', letters);
            int cut = space > 0 ? space : letters;
            yield return text[..cut];
            text = text[cut..].TrimStart();
        }
    }

    /// <summary>The length of the longest start of the text that fits. It is at least one whole letter.</summary>
    public static int LettersIn(string text, double room, double size)
    {
        int length = 0;
        double used = 0;
        while (length < text.Length)
        {
            int next = char.IsSurrogatePair(text, length) ? 2 : 1;
            used += Sheet.Measure(text.Substring(length, next), size);
            if (used > room && length > 0)
            {
                break;
            }

            length += next;
        }

        return length;
    }
}
