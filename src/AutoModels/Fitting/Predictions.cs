using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Fitting;

/// <summary>Lays out predictions in the same way for every model.</summary>
internal static class Predictions
{
    /// <summary>
    /// The sites with Prediction, Residual if there is a response, and any further columns. Gaps get one warning.
    /// </summary>
    public static SpatialData Table(
        SpatialData sites,
        double[] prediction,
        double[]? response,
        params IEnumerable<Column> more
    )
    {
        List<Column> columns = [Column.OfNumbers(ColumnName.Prediction, prediction)];
        if (response is not null)
        {
            columns.Add(
                Column.OfNumbers(ColumnName.Residual, [.. response.Select((value, site) => value - prediction[site])])
            );
        }

        int missing = prediction.AsSpan().Count(double.NaN);
        return sites.WithResults(
            [.. columns, .. more],
            missing == 0
                ? null
                :
                [
                    $"{Phrase.Count(missing, "site has", "sites have")} no prediction, "
                        + "because a value that it needs is missing. "
                        + $"The first is on {sites.Where(Array.IndexOf(prediction, double.NaN))}.",
                ]
        );
    }

    public static Column Surveyed(double[] response) =>
        Column.OfBooleans(ColumnName.Surveyed, response.Select(value => !double.IsNaN(value)));

    /// <summary>Asks a fit for predictions, and refuses options that it would otherwise ignore.</summary>
    public static SpatialData Of(SpatialFit fit, PredictionRequest request, Work work)
    {
        IPredictor predictor = fit.As<IPredictor>("predict");
        PredictionOptions refused = request.Options & ~predictor.Understands;
        return refused == PredictionOptions.None
            ? predictor.Predict(request, work)
            : throw Errors.NotForThisModel(
                $"-{refused.ToString().Replace(", ", " and -", StringComparison.Ordinal)} has "
                    + $"no meaning for this fit ({fit.Model}). Leave it out."
            );
    }
}
