using AutoModels.Glmm.Effects;
using AutoModels.Numerics.Dense;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// Degrees of freedom for a Laplace fit's coefficients. A coefficient's variance v is itself estimated, and poorly if
/// its term is as smooth as the field, so normal limits would be too short. The chi-squared that varies as much has 2 /
/// var(log v) degrees.
/// </summary>
internal static class Satterthwaite
{
    private const double Step = 1e-3,
        Fewest = 2,
        Most = 10_000;

    public static double[] Degrees(GlmmProblem problem, GlmmPoint point, GlmmPoint[] axes, Work work)
    {
        int terms = problem.Columns.Length;
        Quadratic mode = new LaplaceEffects(problem, point, work).Latent.Quadratic;
        var latent = new LatentGaussian(problem, problem.Columns, new double[terms], work);
        double[] LogVariances(GlmmPoint at)
        {
            latent.Update(at, mode.Centre, mode);
            SquareMatrix covariance = problem.Glm.Basis.ToOriginal(latent.CoefficientCovariance());
            return [.. Enumerable.Range(0, terms).Select(term => Math.Log(covariance[term, term]))];
        }

        double[] centre = LogVariances(point);
        double[][] moved = Array.ConvertAll(axes, axis => LogVariances(point.Moved(axis, Step)));
        return
        [
            .. centre
                .Select((value, term) => 2 / moved.Sum(other => Math.Pow((other[term] - value) / Step, 2)))
                .Select(degrees => degrees < Most ? Math.Max(Fewest, degrees) : Most),
        ];
    }
}
