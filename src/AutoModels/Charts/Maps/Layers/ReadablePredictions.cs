using AutoModels.Charts.Findings;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Fitting;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>
/// Restates predictions in the units of their outcome. A map of expected counts would show mostly where people live,
/// and one of records mostly how hard they looked.
/// </summary>
internal static class ReadablePredictions
{
    private const string Counts = "Expected count";

    private static readonly string[] Scaled =
    [
        ColumnName.Prediction,
        ColumnName.Residual,
        ColumnName.StandardError,
        ColumnName.Lower,
        ColumnName.Upper,
    ];

    public static bool AreCounts(SpatialData predictions) =>
        predictions.Metadata.Note!.Meaning.StartsWith(Counts, StringComparison.Ordinal);

    public static SpatialData Of(SpatialFit fit, Outcome outcome, SpatialData table)
    {
        PredictionNote note = table.Metadata.Note!;
        bool areCounts = AreCounts(table);
        PredictionNote restated = note with { Meaning = outcome.Title, DensityOf = null };
        if (outcome.IsRate && areCounts)
        {
            double[] offset = fit.Design.On(table).Offset!;
            return Rescaled(table, restated, site => outcome.Factor / Math.Exp(offset[site]));
        }

        if (outcome.Kind is OutcomeKind.Rate or OutcomeKind.Suitability)
        {
            return Rescaled(table, restated with { Threshold = note.Threshold * outcome.Factor }, _ => outcome.Factor);
        }

        if (outcome.Kind == OutcomeKind.Proportion && areCounts && table.FindColumn("Probability") is { } shares)
        {
            double[] counts = table.Numbers(ColumnName.Prediction);
            return Rescaled(table, restated, site => shares.Numbers[site] / counts[site]);
        }

        string meaning = outcome.Kind switch
        {
            OutcomeKind.Measurement when !note.Meaning.StartsWith(Words.Kriged, StringComparison.Ordinal) =>
                $"Fitted {outcome.Title}",
            OutcomeKind.Presence => note.Meaning.Replace("presence", outcome.Event, StringComparison.Ordinal),
            _ => note.Meaning,
        };
        return table.With(table.Metadata with { Note = note with { Meaning = meaning } });
    }

    private static SpatialData Rescaled(SpatialData table, PredictionNote note, Func<int, double> factor)
    {
        Column Restated(Column column) =>
            Scaled.Contains(column.Name)
                ? column with
                {
                    Numbers = [.. column.Numbers.Select((value, site) => value * factor(site))],
                }
                : column;
        return table.With(table.Metadata with { Note = note }, [.. table.Columns.Select(Restated)]);
    }
}
