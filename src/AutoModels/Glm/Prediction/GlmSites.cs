using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Glm.Prediction;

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
