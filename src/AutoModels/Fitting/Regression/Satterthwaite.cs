namespace AutoModels.Fitting.Regression;

/// <summary>
/// Degrees of freedom for coefficients whose variances depend on estimated covariance parameters. Such a variance v is
/// poorly known if its term is as smooth as the field, so normal limits would be too short. The chi-squared that varies
/// as much has 2 / var(log v) degrees (Satterthwaite 1946).
/// </summary>
internal static class Satterthwaite
{
    private const double Step = 1e-3;
    private const double Fewest = 2;
    private const double Most = 10_000;

    /// <param name="variances">Each coefficient's variance at the estimates.</param>
    /// <param name="axes">Directions whose outer products add up to the covariance of the parameters.</param>
    /// <param name="variancesAlong">The variances once the parameters have moved by a multiple of an axis.</param>
    public static double[] Degrees<TAxis>(
        double[] variances,
        IEnumerable<TAxis> axes,
        Func<TAxis, double, double[]> variancesAlong
    )
    {
        double[][] moved = [.. axes.Select(axis => variancesAlong(axis, Step))];
        double VarianceOfLog(int term) =>
            moved.Sum(other => Math.Pow(Math.Log(other[term] / variances[term]) / Step, 2));
        return
        [
            .. variances
                .Select((_, term) => 2 / VarianceOfLog(term))
                .Select(degrees => degrees < Most ? Math.Max(Fewest, degrees) : Most),
        ];
    }
}
