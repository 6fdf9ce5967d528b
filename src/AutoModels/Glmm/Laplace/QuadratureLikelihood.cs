using AutoModels.Numerics;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// The exact likelihood of a model whose effects are all independent: a product of one integral a row.
/// </summary>
internal sealed class QuadratureLikelihood(GlmmProblem problem, Work work) : MarginalLikelihood(problem)
{
    private const int Block = 1024;
    private readonly RowIntegral[] integrals = new RowIntegral[problem.Size];
    private readonly Work quiet = work.Quiet();

    public override double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        GlmmPoint point = PointAt(working);
        double[] baseline = Problem.Baseline(Problem.Columns, working, point.LogRisk);
        quiet.For("Integrating the effects", (integrals.Length + Block - 1) / Block, block =>
        {
            for (int row = block * Block; row < Math.Min(integrals.Length, (block + 1) * Block); row++)
            {
                integrals[row] = RowIntegral.Of(Problem, row, baseline[row], point.IndependentSd);
            }
        });
        if (!gradient.IsEmpty)
        {
            double[] byBaseline = Array.ConvertAll(integrals, integral => integral.ByCentre);
            for (int i = 0; i < Size; i++)
            {
                gradient[i] = -(
                    i < Terms ? Vectors.Dot(Problem.Columns[i], byBaseline)
                    : Quantities[i - Terms] == GlmmQuantity.LogRisk
                        ? Vectors.Dot(Problem.ExposureSlope(point.LogRisk), byBaseline)
                    : integrals.Sum(integral => integral.BySd)
                );
            }
        }

        double atModes = Problem.Expand(Array.ConvertAll(integrals, integral => integral.Mode)).LogLikelihood;
        double value = -atModes - integrals.Sum(integral => integral.OverMode);
        return double.IsFinite(value) ? value : double.PositiveInfinity;
    }
}
