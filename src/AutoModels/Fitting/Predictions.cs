using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;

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
            ? Finished(predictor.Predict(request, work).AsGiven(request.NewData), fit, request)
            : throw Errors.NotForThisModel(
                $"-{refused.ToString().Replace(", ", " and -", StringComparison.Ordinal)} has "
                    + $"no meaning for this fit ({fit.Model}). Leave it out."
            );
    }

    /// <summary>Warnings for covariates at new sites that are far from the fitted ones.</summary>
    public static IEnumerable<string> Extrapolations(SpatialFit fit, SpatialData? newData) =>
        newData is null ? [] : fit.Design.Extrapolations(newData);

    private static SpatialData Finished(SpatialData table, SpatialFit fit, PredictionRequest request)
    {
        string[] warnings = [.. table.Warnings.Union(Extrapolations(fit, request.NewData))];
        SpatialData labelled = table.WithResults(LabelColumn(table, fit.Label), warnings);
        TableMetadata metadata = labelled.Metadata with
        {
            Label = fit.Label ?? table.Label,
            Note = PredictionNotes.Of(fit, request, table),
        };
        return labelled.With(metadata, seed: table.Seed);
    }

    // The label is a column too, so that a batch's rows can be told apart in one file.
    private static Column[] LabelColumn(SpatialData table, string? label)
    {
        bool isThere = table.FindColumn(ColumnName.Label)?.Texts is [_, ..] texts && texts.All(text => text == label);
        return label is null || isThere
            ? []
            : [Column.OfTexts(ColumnName.Label, [.. Enumerable.Repeat(label, table.SiteCount)])];
    }
}
