using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Laplace;

/// <summary>The Laplace approximation to the marginal likelihood.</summary>
internal sealed class LaplaceLikelihood(GlmmProblem problem, Work work) : MarginalLikelihood(problem)
{
    private const double Step = 1e-4;
    private readonly LatentGaussian latent = new(problem, [], [], work);
    private Quadratic mode = problem.ExpandAtData();

    public override double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        GlmmPoint point = PointAt(working);
        double[] baseline = Problem.Baseline(Problem.Columns, working, point.LogRisk);
        if (!LatentMode.Find(Problem, latent, point, baseline, mode, work))
        {
            return double.PositiveInfinity;
        }

        mode = latent.Quadratic;
        double value = -mode.LogLikelihood - latent.LogMarginal;
        if (!gradient.IsEmpty)
        {
            Differentiate(working, point, baseline, gradient);
        }

        return value;
    }

    private void Differentiate(ReadOnlySpan<double> working, GlmmPoint point, double[] baseline, Span<double> gradient)
    {
        double[] skew = LatentMode.Skew(Problem, mode, latent.Variances());
        LatentValues byBaseline = latent.NewValues();
        latent.Solve(skew, byBaseline);
        byBaseline.Add(1, latent.Mean);
        for (int term = 0; term < Terms; term++)
        {
            gradient[term] = -Vectors.Dot(Problem.Columns[term], byBaseline.Dual);
        }

        // With the quadratic held, this has the likelihood's slope in the covariance parameters and needs no further
        // search for a mode.
        double[] moved = [.. working];
        double Held(int index, double value)
        {
            (double kept, moved[index]) = (moved[index], value);
            bool found = latent.Update(PointAt(moved), baseline, mode);
            moved[index] = kept;
            return found ? latent.LogMarginal + Vectors.Dot(skew, latent.Mean.Predictor) : double.NaN;
        }

        for (int i = Terms; i < Size; i++)
        {
            gradient[i] =
                Quantities[i - Terms] == GlmmQuantity.LogRisk
                    ? -Vectors.Dot(Problem.ExposureSlope(point.LogRisk), byBaseline.Dual)
                    : (Held(i, working[i] - Step) - Held(i, working[i] + Step)) / (2 * Step);
        }
    }
}
