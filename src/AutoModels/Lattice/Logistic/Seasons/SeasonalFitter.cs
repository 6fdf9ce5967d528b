using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>Fits a map that changes over seasons, and tests it on seasons that it has not seen.</summary>
internal static class SeasonalFitter
{
    /// <summary>Given their lags the seasons' likelihoods multiply, so any method fits them as replicates.</summary>
    public static AutoLogisticFit Fit(
        Formula formula,
        SpatialData data,
        string time,
        LatticeOptions lattice,
        AutoLogisticOptions options,
        Work work
    )
    {
        var panel = new SeasonPanel(formula, data, new(time, lattice.ReplicateColumn), options.Parameterisation);
        NeighbourhoodWeight weights = Weights(panel, lattice.Neighbourhood ?? NeighbourhoodTemplate.FirstOrder(), work);
        var design = Design.Among(formula, weights.Sites, row => !panel.IsStart[row]);
        double[] response = design.Response();
        if (lattice.Missing == MissingResponses.Refuse && Vectors.CountMissing(response) > 0)
        {
            throw SeasonDoubts.MissingResponse(design, response);
        }

        lattice = lattice with
        {
            Neighbourhood = weights,
            ReplicateColumn = null,
            Missing = MissingResponses.Drop,
            IsGiven = panel.IsStart,
        };
        AutoLogisticFit fit = AutoLogisticFitter.Fit(design, lattice, options, work).Over(panel.Columns);
        return (AutoLogisticFit)
            fit.With(
                fit.Result with
                {
                    Details =
                    [
                        new("Seasons", SeasonDoubts.Describe(panel)),
                        .. fit.Result.Details,
                        .. Turnover.Rates(fit),
                    ],
                    Warnings = [.. SeasonDoubts.Of(panel), .. fit.Result.Warnings],
                }
            );
    }

    /// <summary>The weights within each season, for a table that has the lags.</summary>
    public static NeighbourhoodWeight Weights(SeasonPanel panel, Neighbourhood neighbourhood, Work work) =>
        panel.IsStart.Contains(false)
            ? panel.WithLags(LayeredWeights.Of(neighbourhood, panel.Data, panel.LayerColumn, work))
            : throw SeasonDoubts.NoPast(panel);

    /// <summary>The table of predictions. A row that is taken as given has none, which needs no warning.</summary>
    public static SpatialData Predicted(SeasonPanel panel, double[] means, double[] response)
    {
        int[] starts = [.. Enumerable.Range(0, means.Length).Where(row => panel.IsStart[row])];
        Array.ForEach(starts, row => means[row] = 0);
        SpatialData table = Predictions.Table(panel.Data, means, response);
        string[] results = [ColumnName.Prediction, ColumnName.Residual];
        return table
            .WithColumns(results.Select(name => table.Column(name).Without(starts)))
            .WithWarnings(table.Warnings);
    }

    /// <summary>Predicts each season from the map before it, by a fit to the seasons before it.</summary>
    /// <param name="refit">The model at the estimate for a design, when some of its rows are taken as given.</param>
    public static HeldOutPredictions CrossValidate(
        AutoLogisticFit fit,
        SeasonPanel panel,
        long seed,
        Func<Design, bool[], Work, AutoModel> refit,
        Work work
    )
    {
        int[] seasons = panel.Calendar.SeasonOfRow;
        int firstFitted = Array.FindIndex(panel.RowsOf, rows => Array.Exists(rows, row => !panel.IsStart[row]));
        bool IsScored(int row) => !panel.IsStart[row] && seasons[row] > firstFitted;
        int[] scored = [.. Enumerable.Range(0, seasons.Length).Where(IsScored)];
        if (scored.Length == 0)
        {
            throw Errors.NoResult(
                "CrossValidationFailed",
                "Each season is predicted by a fit to those before it, and this table has too few seasons for that."
            );
        }

        panel.Lags.RequireDrawable();
        fit.Design.RequireComplete("Cross-validation", scored.Where(row => LacksCovariate(panel, row)));
        double[] response = fit.Design.Response();
        AutoModel? Refit(Design hidden, Work inner)
        {
            double[] left = hidden.Response();
            int season = seasons[Enumerable.Range(0, left.Length).First(row => !left[row].Equals(response[row]))];
            if (!Array.Exists(panel.RowsOf[season], IsScored))
            {
                return null;
            }

            return refit(hidden, [.. panel.IsStart.Select((isStart, row) => isStart || seasons[row] >= season)], inner);
        }

        HeldOutPredictions held = LatticeCrossValidation.Predict(fit, new(seasons, seed), Refit, null, work);
        double[] Scored(double[] values) => [.. values.Select((value, row) => IsScored(row) ? value : double.NaN)];
        return held with { Observed = Scored(held.Observed), Predicted = Scored(held.Predicted) };
    }

    private static bool LacksCovariate(SeasonPanel panel, int row) =>
        Array.Exists(panel.Lags.Covariates, name => panel.Data.Column(name).IsMissing(row));
}
