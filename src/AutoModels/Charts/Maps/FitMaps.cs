using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts.Maps;

/// <summary>The layers that a fit's predictions give. The predictions are made once.</summary>
internal sealed class FitMaps(SpatialFit fit, Work work)
{
    public SpatialData Table { get; } = Predictions.Of(fit, new() { Seed = fit.Seed ?? 1 }, work);

    /// <summary>The column that marks the fit's separate lattices, if it has several.</summary>
    public string? ReplicateColumn => (fit as IHasNeighbourhood)?.Neighbourhood.Origin.ReplicateColumn;

    public bool HasResiduals => Table.FindColumn(IPredictor.Residual) is not null && Table.SiteCount == fit.Data.SiteCount;

    /// <summary>Whether a fit can be mapped at all.</summary>
    public static bool Exist(SpatialFit fit) => fit is IPredictor && fit.Data.XColumn is not null;

    /// <param name="column">A column of the predictions or of the data, or null for Prediction.</param>
    public MapLayer Layer(string? column)
    {
        MapLayer layer = MapLayer.OfColumn(Table, column) with { Landmarks = (fit as IHasLandmarks)?.Landmarks };
        return layer.Title == IPredictor.Prediction ? layer with { Title = ((IPredictor)fit).PredictionMeaning } : layer;
    }

    public MapLayer Observed() => MapLayer.OfNumbers(fit.Data, $"Observed {fit.Design.Formula.RequireResponse().Label()}", fit.Design.Response());

    /// <summary>The numbers that follow Prediction, such as residuals and standard errors, less the limits of intervals.</summary>
    public IEnumerable<MapLayer> Further() => Table.Columns.SkipWhile(column => column.Name != IPredictor.Prediction).Skip(1)
        .Where(column => column is { Kind: ColumnKind.Number, Name: not (nameof(Coefficient.Lower) or nameof(Coefficient.Upper)) } && column.Numbers.Any(double.IsFinite))
        .Select(column => Layer(column.Name));
}
