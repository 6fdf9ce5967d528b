using AutoModels.Data;
using AutoModels.Data.Tables;

namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>Says what a fit's predictions hold, from its capabilities.</summary>
internal static class PredictionNotes
{
    public static PredictionNote Of(SpatialFit fit, PredictionRequest request, SpatialData predictions)
    {
        // The model that undid a transform has said what that gave.
        string? untransformed = request.BackTransform ? predictions.Metadata.Note?.Meaning : null;
        string meaning = untransformed ?? ((IPredictor)fit).PredictionMeaning;
        bool isDensity = fit.Design.Formula.Response is null && !request.Total && !request.ActivityCentre;
        string counted = fit is IHasDensities ? "Animals" : "Points";
        // Sessions may each have a mask of their own.
        string? session = isDensity && fit is IHasDensities ? predictions.FindColumn("session")?.Name : null;
        return new(meaning)
        {
            Threshold = request.Threshold ?? (meaning == PredictionNote.RelativeRisk ? 1 : null),
            PanelColumn = (fit as IHasSeasons)?.TimeColumn ?? session ?? fit.ReplicateColumn,
            DensityOf = isDensity ? counted : null,
            MetresPerUnit = fit.Data.MetresPerUnit,
        };
    }
}
