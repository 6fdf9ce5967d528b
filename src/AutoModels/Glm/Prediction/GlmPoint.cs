using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Glm.Counts;
using AutoModels.Lattice;
using AutoModels.Numerics;

namespace AutoModels.Glm.Prediction;

/// <summary>A GLM with a value for each parameter: its estimates, or one posterior draw.</summary>
/// <param name="Coefficients">The formula's, and then the exposure's.</param>
internal sealed record GlmPoint(double[] Coefficients, ResponseLaw Law)
{
    /// <param name="values">Laid out as the fit's rows are.</param>
    public static GlmPoint Of(GlmFit fit, double[] values)
    {
        int terms = fit.Coefficients.Count;
        int spread = fit.Parameters.ToList().FindIndex(row => row.Term is ParameterName.Variance or ThetaProfile.Name);
        return new(values[..terms], new(fit.State, spread < 0 ? 1 : values[terms + spread]));
    }

    /// <summary>Evenly spaced draws of a Bayesian fit, or the estimates of any other.</summary>
    public static GlmPoint[] Spanning(GlmFit fit, int most) =>
        fit.Result.Draws is { } draws
            ?
            [
                .. Sample
                    .EvenlySpaced(draws.Count, Math.Min(draws.Count, most))
                    .Select(draw => Of(fit, draws.Row(draw))),
            ]
            : [Of(fit, fit.Estimates)];
}

/// <summary>The rows of a table that a GLM is asked about, with NaN for what is missing.</summary>
internal sealed class GlmSites(Design design, GlmState model)
{
    private readonly double[]? trials = model.TrialsOf(design.Data);

    public Design Design => design;

    public int Count => design.Data.SiteCount;

    public double[]? Shares { get; } = model.SharesOf(design.Data);

    public double Trials(int row) => trials?[row] ?? 1;

    public double Predictor(GlmPoint point, int row)
    {
        double sum = design.Offset?[row] ?? 0;
        int terms = design.Columns.Count;
        for (int term = 0; term < terms; term++)
        {
            sum += point.Coefficients[term] * design.Columns[term][row];
        }

        return Shares is null ? sum : sum + AggregateExposure.LogFactor(Shares[row], point.Coefficients[terms]);
    }

    /// <summary>A probability, a count or a value.</summary>
    public double Mean(GlmPoint point, int row) => point.Law.Mean(Predictor(point, row), Trials(row));

    public double Draw(GlmPoint point, int row, RandomSource random) =>
        point.Law.Draw(Predictor(point, row), Trials(row), random);

    /// <summary>The derivative of the linear predictor by each coefficient.</summary>
    public double[][] Gradient(GlmPoint point)
    {
        double Slope(double share) => AggregateExposure.Slope(share, point.Coefficients[design.Columns.Count]);
        return Shares is null ? [.. design.Columns] : [.. design.Columns, Array.ConvertAll(Shares, Slope)];
    }

    public double[] Each(Func<int, double> value)
    {
        double[] values = new double[Count];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = value(row);
        }

        return values;
    }
}
