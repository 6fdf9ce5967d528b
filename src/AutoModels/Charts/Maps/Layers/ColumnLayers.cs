using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>Makes a layer of a table's column, by what its name and the table's note say that it holds.</summary>
internal static class ColumnLayers
{
    public const string RealisedDensity = "RealisedDensity";
    private static readonly string[] LikePrediction = [ColumnName.Prediction, ColumnName.Lower, ColumnName.Upper];

    /// <param name="name">Null takes Prediction, or else the last column that is not a coordinate or the id.</param>
    public static MapLayer Of(SpatialData data, string? name)
    {
        if (Locations.Coordinates(data).X.Length == 0)
        {
            throw Errors.BadData("NoRows", $"There are no rows in {data.Name}, so there is nothing to map.");
        }

        Column? column = name is not null
            ? data.Column(name)
            : data.FindColumn(ColumnName.Prediction)
                ?? data.Columns.LastOrDefault(other => !data.Roles.Names().Contains(other.Name));
        return column switch
        {
            null => new(data, "Sites", new double[data.SiteCount]) { Categories = ["Site"] },
            { Kind: ColumnKind.Text, StrayRow: null } => OfTexts(data, column),
            { Kind: ColumnKind.Boolean } => new(data, column.Name, column.Numbers) { Categories = ["False", "True"] },
            _ => InDensityUnits(OfNumbers(data, column.Name), column.Name),
        };
    }

    /// <summary>Whether a column is the prediction, one of its limits, or the observations that it predicts.</summary>
    public static bool IsOnScaleOfPrediction(SpatialData data, string name)
    {
        if (
            data.FindColumn(ColumnName.Prediction) is not { Kind: ColumnKind.Number } prediction
            || data.FindColumn(name) is not { Kind: ColumnKind.Number } column
        )
        {
            return false;
        }

        if (LikePrediction.Contains(column.Name))
        {
            return true;
        }

        double[]? observed = Observed(data);
        bool Differs(int site) => Math.Abs(observed![site] - column.Numbers[site]) > Rounding(prediction.Numbers[site]);
        return !Presences.AreAll(column.Numbers)
            && (
                data.Metadata.Note?.Meaning == Words.Kriged + column.Name
                || (observed?.Any(double.IsFinite) == true && !Enumerable.Range(0, data.SiteCount).Any(Differs))
            );
    }

    /// <summary>The observations on the scale of the predictions, or null if the table has no residuals.</summary>
    public static double[]? Observed(SpatialData predictions)
    {
        static double Sum(double prediction, double residual) =>
            Math.Abs(prediction + residual - Math.Round(prediction + residual)) < 1e-12 * Math.Abs(prediction)
                ? Math.Round(prediction + residual)
                : prediction + residual;
        return predictions.FindColumn(ColumnName.Residual) is { Kind: ColumnKind.Number } residuals
            ? [.. predictions.Numbers(ColumnName.Prediction).Zip(residuals.Numbers, Sum)]
            : null;
    }

    /// <summary>The unit in which a table's densities are drawn, or null if it holds none.</summary>
    private static AreaUnit? DensityUnit(SpatialData data) =>
        data.Metadata.Note?.DensityOf is not null && data.FindColumn(ColumnName.Prediction) is { } densities
            ? AreaUnit.ForDensity(
                densities.Numbers.Where(double.IsFinite).DefaultIfEmpty().Average(),
                data.Metadata.Note.MetresPerUnit
            )
            : null;

    private static double Rounding(double value) => 1e-6 * (1 + Math.Abs(value));

    private static MapLayer OfNumbers(SpatialData data, string name)
    {
        PredictionNote? note = data.Metadata.Note;
        var layer = new MapLayer(data, name, data.Numbers(name));
        if (name is ColumnName.Residual or ColumnName.SpatialEffect)
        {
            return layer with { Centre = 0 };
        }

        if (name == ColumnName.Exceedance)
        {
            return layer with
            {
                Title = note?.Threshold is double threshold
                    ? $"Chance that {Words.Predicted(note.Meaning)} is above {Figure.Exact(threshold)}"
                    : name,
                IsVerdict = true,
                IsProbability = Array.TrueForAll(layer.Values, value => value is not (< 0 or > 1)),
            };
        }

        if (!LikePrediction.Contains(name) && name is not ("Probability" or "Occupancy"))
        {
            return MapLayer.OfNumbers(data, name, layer.Values);
        }

        bool isRisk = note?.Meaning == PredictionNote.RelativeRisk;
        return layer with
        {
            Units = LikePrediction.Contains(name) ? note?.Meaning : null,
            Centre = isRisk ? 1 : null,
            IsProbability = !layer.Values.Any(value => value is < 0 or > 1) && layer.Values.Any(value => value > 0.5),
            Findings = name == ColumnName.Prediction ? FindingsOf(data) : null,
        };
    }

    private static MapLayer InDensityUnits(MapLayer layer, string name)
    {
        bool isDensity =
            LikePrediction.Contains(name.Split(':')[0])
            || name.Split(':')[0] is ColumnName.StandardError or ColumnName.Residual or RealisedDensity;
        return isDensity && DensityUnit(layer.Sites) is { } unit
            ? layer.Times(unit.Size) with
            {
                Units = $"{layer.Sites.Metadata.Note!.DensityOf} per {unit.Name}",
                IsProbability = false,
                IsPresence = false,
                AssumesMetres = true,
            }
            : layer;
    }

    // With more texts than colours, the rarest share the last colour.
    private static MapLayer OfTexts(SpatialData data, Column column)
    {
        string[] texts =
        [
            .. column
                .Texts.OfType<string>()
                .CountBy(text => text)
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key, StringComparer.Ordinal)
                .Select(count => count.Key),
        ];
        int colours = Palette.Categories.Count;
        string[] named = [.. texts.Take(texts.Length > colours ? colours - 1 : colours).Order(StringComparer.Ordinal)];
        double Code(string? text) =>
            text is null ? double.NaN
            : Array.IndexOf(named, text) is >= 0 and int code ? code
            : named.Length;
        return new(data, column.Name, Array.ConvertAll(column.Texts, Code))
        {
            Categories =
                texts.Length > colours ? [.. named, $"{Phrase.Whole(texts.Length - named.Length)} others"] : named,
        };
    }

    private static double[]? FindingsOf(SpatialData predictions)
    {
        if (
            predictions.FindColumn(ColumnName.Surveyed) is not { Kind: ColumnKind.Boolean } surveyed
            || Observed(predictions) is not { } observed
        )
        {
            return null;
        }

        double[] found =
        [
            .. observed.Select((value, site) => surveyed.Numbers[site] == 1 ? Math.Round(value, 6) : double.NaN),
        ];
        return Presences.AreAll(found) ? found : null;
    }
}
