using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Lattice;

namespace AutoModels.Glm.Prediction;

/// <summary>Each site's mean under a fitted GLM. That of a truncated count is its mean where it is not 0.</summary>
internal static class GlmPrediction
{
    private const int MostDraws = 2000;
    private const string Probability = "Probability";

    public static SpatialData Table(GlmFit fit, Design design, Work work)
    {
        var sites = new GlmSites(design, fit.State);
        (double[] means, List<Column> more) = fit.Result.Draws is null
            ? FromEstimates(fit, sites)
            : FromPosterior(fit, sites, work);
        double[]? response = design.KnownResponse();
        return Predictions.Table(design.Data, means, response is null ? null : fit.State.Scored(response), more);
    }

    /// <summary>The means alone. Those of a Bayesian fit are averaged over its posterior.</summary>
    public static double[] Means(GlmFit fit, Design design, Work work)
    {
        var sites = new GlmSites(design, fit.State);
        GlmPoint[] points = GlmPoint.Spanning(fit, MostDraws);
        return sites.Each(row =>
        {
            work.CheckCancelled();
            double sum = 0;
            foreach (GlmPoint point in points)
            {
                sum += sites.Mean(point, row);
            }

            return sum / points.Length;
        });
    }

    public static RegressionResiduals Residuals(GlmFit fit)
    {
        var sites = new GlmSites(fit.Design, fit.State);
        var point = GlmPoint.Of(fit, fit.Estimates);
        double[] observed = fit.Observations();
        double[] predictor = sites.Each(row => sites.Predictor(point, row));
        double[] spreads = sites.Each(row =>
            Math.Sqrt(Math.Max(1e-300, point.Law.Variance(predictor[row], sites.Trials(row))))
        );
        double[] weights = sites.Each(row => point.Law.Slope(predictor[row], sites.Trials(row)) / spreads[row]);
        return new(
            sites.Each(row => (observed[row] - sites.Mean(point, row)) / spreads[row]),
            Array.ConvertAll(sites.Gradient(point), column => sites.Each(row => column[row] * weights[row]))
        );
    }

    private static (double[] Means, List<Column> More) FromEstimates(GlmFit fit, GlmSites sites)
    {
        var point = GlmPoint.Of(fit, fit.Estimates);
        double[] predictor = sites.Each(row => sites.Predictor(point, row));
        List<Column> more = [];
        if (fit.State.Trials is not null)
        {
            more.Add(Column.OfNumbers(Probability, sites.Each(row => fit.Link.Mean(predictor[row]))));
        }

        if (fit.Result.Covariance is { } covariance)
        {
            double[][] gradient = sites.Gradient(point);
            double Error(int row)
            {
                double variance = covariance.QuadraticForm(Array.ConvertAll(gradient, column => column[row]));
                return point.Law.Slope(predictor[row], sites.Trials(row)) * Math.Sqrt(Math.Max(0, variance));
            }

            more.Add(Column.OfNumbers(ColumnName.StandardError, sites.Each(Error)));
        }

        return (sites.Each(row => point.Law.Mean(predictor[row], sites.Trials(row))), more);
    }

    private static (double[] Means, List<Column> More) FromPosterior(GlmFit fit, GlmSites sites, Work work)
    {
        GlmPoint[] points = GlmPoint.Spanning(fit, MostDraws);
        var perTrial = new Coefficient[sites.Count];
        work.For("Predicting", sites.Count, row =>
            perTrial[row] = Coefficient.OfDraws(
                "",
                Array.ConvertAll(points, point => point.Law.Mean(sites.Predictor(point, row)))
            )
        );
        double[] Scaled(Func<Coefficient, double?> part) =>
            sites.Each(row => sites.Trials(row) * part(perTrial[row]) ?? double.NaN);
        List<Column> more =
        [
            Column.OfNumbers(ColumnName.StandardError, Scaled(mean => mean.StandardError)),
            Column.OfNumbers(ColumnName.Lower, Scaled(mean => mean.Lower)),
            Column.OfNumbers(ColumnName.Upper, Scaled(mean => mean.Upper)),
        ];
        if (fit.State.Trials is not null)
        {
            more.Insert(0, Column.OfNumbers(Probability, sites.Each(row => perTrial[row].Estimate)));
        }

        return (Scaled(mean => mean.Estimate), more);
    }
}
