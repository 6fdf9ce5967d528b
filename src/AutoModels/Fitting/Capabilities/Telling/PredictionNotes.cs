using AutoModels.Data.Tables;

namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>Says what a fit's predictions hold, from its capabilities.</summary>
internal static class PredictionNotes
{
    public static PredictionNote Of(SpatialFit fit, PredictionRequest request)
    {
        string meaning = ((IPredictor)fit).PredictionMeaning;
        bool isDensity = fit.Design.Formula.Response is null && !request.Total && !request.ActivityCentre;
        string counted = fit is IHasDensities ? "Animals" : "Points";
        return new(meaning)
        {
            Threshold = request.Threshold ?? (meaning == PredictionNote.RelativeRisk ? 1 : null),
            PanelColumn = (fit as IHasSeasons)?.TimeColumn ?? fit.ReplicateColumn,
            DensityOf = isDensity ? counted : null,
            MetresPerUnit = fit.Data.MetresPerUnit,
        };
    }
}
