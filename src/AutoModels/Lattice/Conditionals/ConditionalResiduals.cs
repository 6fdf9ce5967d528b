using AutoModels.Fitting.Capabilities;

namespace AutoModels.Lattice.Conditionals;

/// <summary>
/// An auto-model's Pearson residuals given the neighbours, for the data and for refits of its own draws.
/// </summary>
/// <param name="means">Each site's mean given its neighbours, from a map and coefficients.</param>
/// <param name="variance">A site's variance given its neighbours, up to a constant, from its mean and row.</param>
internal sealed class ConditionalResiduals(
    LatticeFit fit,
    Func<double[], double[], double[]> means,
    Func<double, int, double> variance
)
{
    private readonly double[] fitted = fit.Observations(),
        estimates = fit.Coefficients.Estimates();

    public double[] Observed() => Of(fit.Design.Response(), estimates);

    /// <summary>
    /// What <see cref="ISimulatedResiduals.ReplicateResiduals"/> keeps of a drawn map and its refit's values.
    /// </summary>
    public Func<double[], double[], double[]> Keeping(Func<double[], double[]> statistics) =>
        (map, values) =>
            [.. statistics(Of(map, values[..estimates.Length])), .. values.Zip(estimates, (to, from) => to - from)];

    private double[] Of(double[] map, double[] coefficients) =>
        [
            .. means(map, coefficients)
                .Select(
                    (mean, site) =>
                        double.IsNaN(fitted[site])
                            ? double.NaN
                            : (map[site] - mean) / Math.Sqrt(Math.Max(1e-300, variance(mean, site)))
                ),
        ];
}
