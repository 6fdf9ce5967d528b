using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// The Laplace approximation to the marginal likelihood, on the basis's coefficients and then the model's other
/// quantities. The range is on the log scale. Standard deviations may take either sign, so a variance of 0 is an
/// ordinary interior point.
/// </summary>
internal sealed class LaplaceLikelihood(GlmmProblem problem, Work work)
{
    private const double Step = 1e-4;
    private readonly LatentGaussian latent = new(problem, [], [], work);
    private readonly GlmmQuantity[] quantities = problem.Model.Quantities();
    private Quadratic mode = problem.ExpandAtData();

    public int Size => Terms + quantities.Length;

    private int Terms => problem.Columns.Length;

    /// <summary>The quantity's coordinate, or -1 if the model lacks it.</summary>
    public int IndexOf(GlmmQuantity quantity) =>
        quantities.Contains(quantity) ? Terms + Array.IndexOf(quantities, quantity) : -1;

    /// <summary>The coordinates as they stand, with the coefficients on their own scale.</summary>
    public GlmmPoint Unpack(ReadOnlySpan<double> working)
    {
        var point = new GlmmPoint(problem.Glm.Basis.ToOriginal(working[..Terms]));
        for (int i = 0; i < quantities.Length; i++)
        {
            point = point.With(quantities[i], working[Terms + i]);
        }

        return point;
    }

    public GlmmPoint PointAt(ReadOnlySpan<double> working) =>
        Unpack(working) is var point && problem.Model.Field is null
            ? point
            : point with
            {
                Range = Math.Exp(point.Range),
            };

    /// <summary>Minus the log-likelihood up to a constant, and its gradient unless that is empty.</summary>
    public double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        GlmmPoint point = PointAt(working);
        double[] baseline = problem.Baseline(problem.Columns, working, point.LogRisk);
        if (!LatentMode.Find(problem, latent, point, baseline, mode, work))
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

    /// <summary>The log-likelihood with all its constants.</summary>
    public double LogLikelihood(double[] working) =>
        Evaluate(working, []) is var value && double.IsFinite(value)
            ? -value
                - mode.LogLikelihood
                + problem.Observed.Select((site, row) => problem.LogProbability(row, mode.Centre[site])).Sum()
            : double.NaN;

    private void Differentiate(ReadOnlySpan<double> working, GlmmPoint point, double[] baseline, Span<double> gradient)
    {
        double[] skew = LatentMode.Skew(problem, mode, latent.Variances());
        LatentValues byBaseline = latent.NewValues();
        latent.Solve(skew, byBaseline);
        byBaseline.Add(1, latent.Mean);
        for (int term = 0; term < Terms; term++)
        {
            gradient[term] = -Vectors.Dot(problem.Columns[term], byBaseline.Dual);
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
                quantities[i - Terms] == GlmmQuantity.LogRisk
                    ? -Vectors.Dot(problem.ExposureSlope(point.LogRisk), byBaseline.Dual)
                    : (Held(i, working[i] - Step) - Held(i, working[i] + Step)) / (2 * Step);
        }
    }
}
