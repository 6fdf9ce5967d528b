using AutoModels.Numerics;

namespace AutoModels.Fitting.Regression;

/// <summary>
/// Where the solver starts: from 0, large counts or offsets would cost it an iteration for each unit of their
/// logarithm.
/// </summary>
internal static class NullModel
{
    /// <summary>
    /// The working coefficients that come nearest to giving every site the overall mean. Any after the basis's are 0.
    /// </summary>
    public static double[] Start(Link link, double mean, double[]? offset, OrthogonalBasis basis, int size)
    {
        double most = offset?.Max() ?? 0;
        double shift =
            offset is null ? 0
            : link == Link.Log ? most + Math.Log(offset.Average(value => Math.Exp(value - most)))
            : Sample.Mean(offset);
        double level = link.Predictor(mean) - shift;
        return
        [
            .. Enumerable
                .Range(0, size)
                .Select(term =>
                    term < basis.Size && double.IsFinite(level) ? level * Sample.Mean(basis.Columns[term]) : 0
                ),
        ];
    }
}
