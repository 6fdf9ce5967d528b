namespace AutoModels.Charts.Maps.Colours;

/// <summary>What -Scale and -Breaks ask for.</summary>
internal sealed record ScaleRequest(MapScale? Scale, double[] Breaks)
{
    public const int MostBreaks = 20;

    /// <summary>The parameter that was given, for messages.</summary>
    public string Option => Scale is null ? "-Breaks" : "-Scale";

    /// <summary>Null if neither was given.</summary>
    public static ScaleRequest? Of(MapScale? scale, double[] breaks)
    {
        if (!breaks.All(double.IsFinite) || breaks.Distinct().Count() < breaks.Length)
        {
            throw Invalid("-Breaks must be finite numbers, each given once, such as 100, 200, 500.");
        }

        if (scale == MapScale.Quantile && breaks is not ([] or [>= 2 and <= MostBreaks]))
        {
            throw Invalid(
                $"With -Scale Quantile, -Breaks is the number of classes, from 2 to {MostBreaks}. "
                    + "To give the cuts yourself, leave out -Scale."
            );
        }

        if (scale is MapScale.Linear or MapScale.Log && breaks.Length == 1)
        {
            throw Invalid(
                $"With -Scale {scale}, -Breaks are the marks along the colour bar, so give at least two. "
                    + "To cut the map at one value, leave out -Scale."
            );
        }

        if (scale == MapScale.Log && breaks.Any(value => value <= 0))
        {
            throw Invalid("With -Scale Log, all of -Breaks must be above 0.");
        }

        return scale is null && breaks.Length == 0 ? null : new(scale, [.. breaks.Order()]);
    }

    public static AutoModelsException Invalid(string message) => Errors.BadArgument("InvalidScale", message);
}
