using AutoModels.Charts.Drawing;
using AutoModels.Geostatistics;

namespace AutoModels.Charts.Plots;

/// <summary>One line of a variogram model's chart.</summary>
/// <param name="Key">Its colour and name. The name is empty where the bins of its direction have one already.</param>
internal sealed record VariogramCurve(KeyEntry Key, (double X, double Y)[] Points)
{
    private const int Steps = 120;

    /// <summary>The model in each direction that matters, and then each of its nested structures.</summary>
    /// <param name="series">The bins that are drawn, a series to a colour.</param>
    public static VariogramCurve[] Of(VariogramModel model, VariogramBin[][] series, double longest)
    {
        VariogramCurve Line(KeyEntry key, Func<double, double> semivariance) =>
            new(
                key,
                [
                    .. Enumerable
                        .Range(0, Steps + 1)
                        .Select(step => longest * step / Steps)
                        .Select(distance => (distance, semivariance(distance))),
                ]
            );
        VariogramCurve Towards(double direction, string name, string colour) =>
            Line(new(name, colour, Swatch.Line), distance => model.Semivariance(distance, direction));
        VariogramCurve Part(VariogramModel part, int index) =>
            Line(
                new(
                    $"Structure {index + 1} alone" + (model.IsAnisotropic ? $", {Bearing(model.Angle)}" : ""),
                    Palette.Series(series.Length + index + 2),
                    Swatch.Dashes
                ),
                distance => part.Semivariance(distance, model.Angle)
            );

        IEnumerable<VariogramCurve> wholes;
        if (!model.IsAnisotropic)
        {
            wholes = [Towards(0, "Model", series.Length > 1 ? Palette.Ink : Palette.Vermilion)];
        }
        else if (series.Length > 1 && Array.TrueForAll(series, bins => bins[0].Direction is not null))
        {
            wholes = series.Select((bins, index) => Towards(bins[0].Direction!.Value, "", Palette.Series(index)));
        }
        else
        {
            double across = (model.Angle + 90) % 180;
            wholes =
            [
                Towards(model.Angle, $"Model, {Bearing(model.Angle)}", Palette.Vermilion),
                Towards(across, $"Model, {Bearing(across)}", Palette.Ink),
            ];
        }

        return [.. wholes, .. model.Structures.Length > 1 ? model.Structures.Select(Part) : []];
    }

    public static string Bearing(double direction) => $"{Phrase.Number(direction, 3)}° from north";
}
