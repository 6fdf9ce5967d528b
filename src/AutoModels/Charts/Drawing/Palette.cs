namespace AutoModels.Charts.Drawing;

/// <summary>Colours that stay distinct under the common kinds of colour blindness.</summary>
internal static class Palette
{
    public const string Ink = "#1c1c1c",
        Muted = "#595959",
        Rule = "#b5b5b5",
        Faint = "#ececec",
        Paper = "#ffffff";
    public const string Blue = "#0072b2",
        PaleBlue = "#bcdcee",
        Vermilion = "#d55e00",
        Alarm = "#b3261e";
    public const string Absent = "#74add1",
        Mixed = "#fee090",
        Present = "#a52a06",
        Unknown = "#dcdcdc";

    /// <summary>Okabe and Ito's colours, less the yellow that a line on white would lose.</summary>
    private static readonly string[] Lines = [Blue, Vermilion, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

    /// <summary>Paul Tol's muted colours, which leave pale grey free for missing values.</summary>
    public static IReadOnlyList<string> Categories { get; } =
    ["#332288", "#ddcc77", "#117733", "#cc6677", "#88ccee", "#882255", "#44aa99", "#999933", "#aa4499"];

    public static string Series(int index) => Lines[index % Lines.Length];

    /// <summary>Smith and van der Walt's viridis, from dark to light.</summary>
    /// <param name="share">From 0 to 1.</param>
    public static string Sequential(double share) =>
        Blend(
            share,
            [
                "#440154",
                "#482576",
                "#414487",
                "#35608d",
                "#2a788e",
                "#21908c",
                "#22a884",
                "#43bf71",
                "#7ad151",
                "#bbdf27",
                "#fde725",
            ]
        );

    /// <summary>Blue to red. The middle is cream, because white is outside the map and grey is missing.</summary>
    /// <param name="side">From −1 to 1.</param>
    public static string Diverging(double side) =>
        Blend((side + 1) / 2, ["#2b3a94", "#3f85c6", "#8fd6f0", "#fff3b8", "#fdae61", "#e34a33", "#a50026"]);

    /// <summary>Ink or paper, whichever can be read on a colour.</summary>
    public static string LegibleOn(string colour)
    {
        byte[] fill = Channels(colour);
        return (0.3 * fill[0]) + (0.59 * fill[1]) + (0.11 * fill[2]) > 135 ? Ink : Paper;
    }

    public static byte[] Channels(string colour) => Convert.FromHexString(colour.AsSpan(1));

    // A colour along the straight lines that join the stops.
    private static string Blend(double share, string[] stops)
    {
        double position = Math.Clamp(share, 0, 1) * (stops.Length - 1);
        int before = Math.Min((int)position, stops.Length - 2);
        byte Between(byte from, byte to) => (byte)Math.Round(double.Lerp(from, to, position - before));
        return "#" + Convert.ToHexStringLower([.. Channels(stops[before]).Zip(Channels(stops[before + 1]), Between)]);
    }
}
