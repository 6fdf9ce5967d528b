using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts.Maps;

/// <summary>The layers that a fit's predictions give. The predictions are made once.</summary>
internal sealed class FitMaps(SpatialFit fit, Work work)
{
    // These say again what another column's map shows.
    private static readonly string[] Echoes =
    [
        ColumnName.Lower,
        ColumnName.Upper,
        ColumnName.Variance,
        ParameterName.ExpectedN,
        ParameterName.RealisedN,
        ColumnName.FittedCount,
    ];

    public SpatialData Table { get; } = Predictions.Of(fit, new() { Seed = fit.PredictionSeed }, work);

    public bool HasResiduals =>
        fit.Design.Formula.Response is not null && Table.FindColumn(ColumnName.Residual) is not null;

    /// <summary>Whether a fit can be mapped at all.</summary>
    public static bool Exist(SpatialFit fit) => fit is IPredictor && fit.Data.XColumn is not null;

    /// <param name="column">A column of the predictions or of the data, or null for Prediction.</param>
    public MapLayer Layer(string? column)
    {
        MapLayer layer = MapLayer.OfColumn(Table, column) with { Landmarks = (fit as IHasLandmarks)?.Landmarks };
        return layer.Title == ColumnName.Prediction
            ? layer with
            {
                Title = ((IPredictor)fit).PredictionMeaning,
            }
            : layer;
    }

    public MapLayer Observed() =>
        MapLayer.OfNumbers(
            fit.Data,
            $"Observations of {fit.Design.Formula.RequireResponse().Label()}",
            fit.Design.Response()
        );

    /// <summary>
    /// The numbers that follow Prediction, such as residuals and standard errors, with their names as words.
    /// </summary>
    public IEnumerable<MapLayer> Further() =>
        Table
            .Columns.SkipWhile(column => column.Name != ColumnName.Prediction)
            .Skip(1)
            .Where(column =>
                column.Kind == ColumnKind.Number
                && !Echoes.Contains(column.Name.Split(':')[0])
                && column.Numbers.Any(double.IsFinite)
            )
            .Select(column => Layer(column.Name) with { Title = AsWords(column.Name) });

    // "RealisedDensity:North" becomes "Realised density: North".
    private static string AsWords(string name) =>
        string.Join(
            ": ",
            name.Split(':', 2)
                .Select(
                    (part, index) =>
                        index > 0
                            ? part
                            : string.Concat(
                                part.Select(
                                    (letter, at) =>
                                        at > 0 && char.IsUpper(letter)
                                            ? $" {char.ToLowerInvariant(letter)}"
                                            : $"{letter}"
                                )
                            )
                )
        );
}
