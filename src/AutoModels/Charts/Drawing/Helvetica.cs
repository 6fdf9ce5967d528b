namespace AutoModels.Charts.Drawing;

/// <summary>The widths of Helvetica's letters, which Arial and Liberation Sans share.</summary>
internal static class Helvetica
{
    // In thousandths of the font's size, from the space to the tilde.
    // csharpier-ignore
    private static readonly short[] Widths =
    [
        278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
        556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
        611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
        667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
        222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
    ];

    /// <summary>A letter outside ASCII counts as an N, or as a W in the scripts that are set wide.</summary>
    public static double Measure(string text, double size) =>
        size
        / 1000
        * text.Sum(letter =>
            Widths[
                (
                    letter is >= ' ' and <= '~' ? letter
                    : letter < '\u2400' ? 'N'
                    : 'W'
                ) - ' '
            ]
        );
}
