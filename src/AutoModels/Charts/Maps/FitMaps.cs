using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts.Maps;

/// <summary>The layers that a fit's predictions give. The predictions are made once.</summary>
internal sealed class FitMaps(SpatialFit fit, Work work)
{
    public const string ObservedPrefix = "Observed ";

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

    /// <summary>What was observed, what is predicted, and then each further number that the predictions hold.</summary>
    public IEnumerable<MapLayer> Principal() =>
    [
        .. HasResiduals ? [MapLayer.OfNumbers(fit.Data, ObservedPrefix + fit.Design.Formula.RequireResponse().Label(), fit.Design.Response())] : Array.Empty<MapLayer>(),
        .. Table.Columns.SkipWhile(column => column.Name != IPredictor.Prediction)
            .Where(column => column.Kind == ColumnKind.Number && column.Name is not ("Lower" or "Upper") && column.Numbers.Any(double.IsFinite))
            .Select(column => Layer(column.Name)),
    ];
}
