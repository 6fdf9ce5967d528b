using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Layers;

namespace AutoModels.Charts.Maps.Colours;

/// <summary>
/// Chooses how a layer's numbers are coloured. Unless the user has said, it is the plainest scale on which most sites
/// do not look alike: linear, then logarithmic, then classes of equal size.
/// </summary>
internal static class ScaleChoice
{
    // A few extreme values may take the end colour, so that they do not stretch the scale for all the others.
    private const double Tail = 0.02;

    /// <summary>Null if the values are to be sorted into <see cref="Classes"/>.</summary>
    public static Graduation? Smooth(MapLayer layer, Spread values) =>
        layer.Scale switch
        {
            null => Natural(layer, values),
            { Scale: null or MapScale.Quantile } => null,
            { Breaks: [_, ..] marks } given => Graduation.Given(marks, given.Scale == MapScale.Log),
            { Scale: MapScale.Linear } => Linear(layer, values),
            _ => layer.Centre == 1 ? Ratios(values) : Log(layer, values),
        };

    public static ValueClasses Classes(MapLayer layer, Spread values) =>
        layer.Scale is { Scale: null, Breaks: var breaks }
            ? ValueClasses.Given(breaks, values)
            : ValueClasses.Quantiles(layer.Scale?.Breaks is [var count] ? (int)count : ValueClasses.UsualCount, values);

    /// <summary>An error if the layer cannot be drawn on the scale that was asked for.</summary>
    public static void Check(MapLayer layer)
    {
        if (layer is { Scale: { } asked, Categories: not null })
        {
            throw Errors.Conflict($"{asked.Option} has no meaning for '{layer.Title}', which holds no numbers.");
        }

        if (layer.Scale?.Scale == MapScale.Log && layer.Values.Any(value => value < 0))
        {
            throw ScaleRequest.Invalid(
                $"'{layer.Title}' has values below 0, which have no logarithm. Use -Scale Quantile, or -Breaks."
            );
        }
    }

    private static Graduation? Natural(MapLayer layer, Spread values)
    {
        if (layer.Centre == 1)
        {
            return Ratios(values);
        }

        if (layer.IsProbability)
        {
            return layer.IsVerdict || values.Quantile(0.5) >= 0.15
                ? Graduation.Linear(0, 1)
                : Graduation.Given([0, 0.02, 0.05, 0.1, 0.2, 0.5, 1], isLog: false);
        }

        Graduation linear = Linear(layer, values);
        if (!values.Crowds(linear.Share))
        {
            return linear;
        }

        if (layer.Centre == 0)
        {
            double reach = Math.Max(-values.Quantile(Tail), values.Quantile(1 - Tail));
            return reach > 0 ? Graduation.Linear(-reach, reach) : linear;
        }

        // A logarithmic scale is hard to read where it spans less than about a factor of three.
        return
            values.Least > 0
            && values.Most > 3 * values.Least
            && Log(layer, values) is var log
            && !values.Crowds(log.Share)
            ? log
            : null;
    }

    private static Graduation Linear(MapLayer layer, Spread values)
    {
        double reach = Math.Max(-values.Least, values.Most);
        return layer.Centre == 0 ? Graduation.Linear(-reach, reach) : Graduation.Linear(values.Least, values.Most);
    }

    private static Graduation Log(MapLayer layer, Spread values)
    {
        double[] positive = [.. values.Sorted.Where(value => value > 0).DefaultIfEmpty(values.Most)];
        double low = positive[(int)(Tail * (positive.Length - 1))];
        low = low > 10 * positive[0] ? low : positive[0];

        if (layer.Scale is not null || values.Most <= 1e6 * low)
        {
            return Graduation.Log(low, values.Most);
        }

        // Over a vast range, the differences among the least values matter to nobody.
        double high = Math.Max(values.Quantile(0.995), 10 * low);
        return Graduation.Log(Math.Max(low, Math.Min(high / 1000, values.Quantile(0.3))), high);
    }

    private static Graduation Ratios(Spread values)
    {
        double least = values.Sorted.FirstOrDefault(value => value > 0, 1);
        double full = Math.Max(values.Most, 1 / least);
        double bulk = Math.Max(values.Quantile(1 - Tail), 1 / Math.Max(least, values.Quantile(Tail)));
        return Graduation.Ratios(full > bulk * bulk ? bulk : full);
    }
}
