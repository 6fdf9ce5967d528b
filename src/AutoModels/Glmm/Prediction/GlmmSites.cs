using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Prediction;

/// <summary>The rows of a table that a GLMM is asked about, with NaN for what is missing.</summary>
internal sealed class GlmmSites
{
    private readonly double[]? shares;
    private readonly bool isPoisson;

    public GlmmSites(Design design, GlmState model)
    {
        Design = design;
        shares = model.SharesOf(design.Data);
        isPoisson = model.Family == Family.Poisson;
        Sizes = (isPoisson ? design.Offset?.Select(Math.Exp).ToArray() : model.TrialsOf(design.Data))
            ?? Vectors.Filled(design.Data.SiteCount, 1);
    }

    public Design Design { get; }

    /// <summary>What turns a relative risk or probability into a count: the expected count, or the trials.</summary>
    public double[] Sizes { get; }

    /// <summary>
    /// New rows for prediction. A risk or probability does not depend on the expected count or trials, so they may lack
    /// those columns.
    /// </summary>
    public static GlmmSites ForPrediction(Design fitted, GlmState model, SpatialData newData)
    {
        IEnumerable<string> optional =
            model.Family == Family.Poisson
                ? fitted
                    .Formula.Offsets.SelectMany(offset => offset.Columns())
                    .Except(fitted.Formula.Terms.SelectMany(term => term.Parts).SelectMany(part => part.Columns()))
            : model.Trials is { } trials && fitted.Data.FindColumn(trials) is not null ? [trials]
            : [];
        double[] unknown = Vectors.Filled(newData.SiteCount, double.NaN);
        return new(
            fitted.On(
                newData.WithColumns(
                    optional
                        .Where(name => newData.FindColumn(name) is null)
                        .Select(name => Column.OfNumbers(name, unknown))
                )
            ),
            model
        );
    }

    /// <summary>The log relative risk or the logit, without random effects.</summary>
    public double Fixed(GlmmPoint point, int row)
    {
        double sum =
            (isPoisson ? 0 : Design.Offset?[row] ?? 0)
            + (shares is null ? 0 : AggregateExposure.LogFactor(shares[row], point.LogRisk));
        for (int term = 0; term < point.Coefficients.Length; term++)
        {
            sum += point.Coefficients[term] * Design.Columns[term][row];
        }

        return sum;
    }

    /// <summary>The log relative risk or the logit, from a whole linear predictor.</summary>
    public double FromPredictor(double predictor, int row) => predictor - (isPoisson ? Design.Offset?[row] ?? 0 : 0);
}
