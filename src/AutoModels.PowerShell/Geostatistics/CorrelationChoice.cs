using AutoModels.Covariance;
using AutoModels.Geostatistics;

namespace AutoModels.PowerShell.Geostatistics;

/// <summary>Reads -Model and -Smoothness where each may list several.</summary>
internal static class CorrelationChoice
{
    /// <summary>
    /// One function for each model, and for the Matérn model one for each smoothness. The default is the exponential.
    /// </summary>
    public static Correlation[] Of(CorrelationModel[] models, double[] smoothness)
    {
        // With no Matérn model to take it, a smoothness goes to one that refuses it.
        bool Takes(CorrelationModel model) =>
            model == CorrelationModel.Matern || !models.Contains(CorrelationModel.Matern);
        return
        [
            .. models
                .DefaultIfEmpty(CorrelationModel.Exponential)
                .SelectMany(model =>
                    (Takes(model) ? smoothness : [])
                        .Cast<double?>()
                        .DefaultIfEmpty()
                        .Select(value => new Correlation(model, value))
                ),
        ];
    }
}
