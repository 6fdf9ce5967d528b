using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>
/// The normal likelihood, full or restricted, with the trend profiled out. The covariance is a variance times a shape,
/// so that one factor serves every variance. Each member describes the shape last given to <see cref="MoveTo"/>.
/// </summary>
internal sealed class FieldLikelihood(SampleSet samples, IFieldFactor factor, bool restricted, Work work)
{
    private const int SmallestShared = 300;

    // The search reports progress, and the steps of one evaluation do not.
    private readonly Work quiet = samples.Count < SmallestShared ? work.Inner() : work.Quiet();
    private readonly int terms = samples.Terms.Length;
    private (FieldCovariance Shape, double Tolerance)? point;
    private double logDeterminant;

    public SampleSet Samples => samples;

    public IFieldFactor Factor => factor;

    public WhitenedRegression Regression { get; } = new(samples.Count, samples.Terms.Length);

    public bool IsRestricted => restricted;

    public int Freedom => restricted ? samples.Count - terms : samples.Count;

    /// <summary>The variance that maximises the likelihood.</summary>
    public double BestVariance => Regression.SumOfSquares / Freedom;

    /// <summary>Returns false if the shape has a pivot below the tolerance.</summary>
    public bool MoveTo(FieldCovariance shape, double tolerance = 1e-13)
    {
        if (
            point is var (last, lastTolerance)
            && (last.Nugget, lastTolerance) == (shape.Nugget, tolerance)
            && last.Structures.SequenceEqual(shape.Structures)
        )
        {
            return true;
        }

        point = null;
        if (factor.Factor(shape, quiet, tolerance) >= 0)
        {
            return false;
        }

        // As in geoR, the restricted likelihood includes ½ log |XᵀX|, which frees it from the units of X. In this
        // basis XᵀX = n I.
        Regression.Solve(factor, samples.Terms, samples.Response, quiet);
        double restriction = restricted ? Regression.LogDeterminant - (terms * Math.Log(samples.Count)) : 0;
        logDeterminant = factor.LogDeterminant + restriction;
        point = (shape, tolerance);
        return true;
    }

    /// <summary>Minus the log-likelihood.</summary>
    public double Loss(double variance) =>
        ((Freedom * Math.Log(2 * Math.PI * variance)) + logDeterminant + (Regression.SumOfSquares / variance)) / 2;

    /// <summary>The derivatives of <see cref="Loss"/> by the shape's parameters, as the factor takes them.</summary>
    public double[] Slopes(double variance, CovarianceLayout layout)
    {
        // The restriction varies as the sum of squares of Q's columns would, if they were held on the samples' scale.
        int first = restricted ? 0 : terms;
        double[][] columns =
        [
            .. Enumerable.Range(first, terms + 1 - first).Select(j => Regression.Column(j).ToArray()),
        ];
        Vectors.Scale(columns[^1], 1 / Math.Sqrt(variance));
        return factor.Slopes(columns, layout, quiet);
    }

    /// <summary>The information on the same parameters.</summary>
    public SquareMatrix Information(double variance, CovarianceLayout layout) =>
        factor.Information(Regression, variance, layout, quiet);
}
