using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts;

/// <summary>One value a site, ready to be drawn. NaN marks a site whose value is not known.</summary>
internal sealed record MapLayer(SpatialData Sites, string Title, double[] Values)
{
    /// <summary>For a text column, the label of each value 0, 1, 2 and so on.</summary>
    public string[]? Categories { get; init; }

    public bool IsPresence => Categories is null && Array.TrueForAll(Values, value => value is 0 or 1 or double.NaN);

    /// <summary>What the colour scale spans. Values that all lie in [0, 1] under the title of a probability get the whole of it.</summary>
    public (double Low, double High) Range
    {
        get
        {
            double[] known = Array.FindAll(Values, double.IsFinite);
            return known.Length == 0 || Title.StartsWith("Probability", StringComparison.Ordinal) ? (0, 1) : (known.Min(), known.Max());
        }
    }

    /// <param name="name">Null takes Prediction, or else the last column that is not a coordinate.</param>
    public static MapLayer OfColumn(SpatialData data, string? name)
    {
        Column column = name is not null ? data.Column(name)
            : data.FindColumn(IPredictor.Prediction)
            ?? data.Columns.LastOrDefault(other => other.Name != data.XColumn && other.Name != data.YColumn && other.Name != data.IdColumn)
            ?? Column.OfNumbers("Sites", [.. Enumerable.Repeat(1.0, data.SiteCount)]);
        if (column is not { Kind: ColumnKind.Text, StrayRow: null })
        {
            return new(data, column.Name, data.Numbers(column.Name));
        }

        string[] categories = [.. column.Texts.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        double[] codes = Array.ConvertAll(column.Texts, text => text is null ? double.NaN : Array.BinarySearch(categories, text, StringComparer.Ordinal));
        return new(data, column.Name, codes) { Categories = categories };
    }

    /// <param name="name">A column of the fit's predictions, or null for Prediction.</param>
    public static MapLayer OfFit(SpatialFit fit, string? name, Work work)
    {
        MapLayer layer = OfColumn(Predictions.Of(fit, new() { Seed = fit.Seed ?? 1 }, work), name);
        return layer.Title == IPredictor.Prediction ? layer with { Title = ((IPredictor)fit).PredictionMeaning } : layer;
    }
}
