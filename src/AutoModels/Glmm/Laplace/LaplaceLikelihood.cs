using AutoModels.Glmm.Effects;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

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
            Differentiate(point, baseline, gradient);
        }

        return value;
    }

    /// <summary>
    /// A cheap stand-in for the Hessian, which is never indefinite: the information of the normal model that the
    /// quadratic defines, in the "average" form of Gilmour, Thompson and Cullis (1995).
    /// </summary>
    /// <returns>Null where the likelihood is not defined.</returns>
    public SquareMatrix? Information(double[] working)
    {
        if (!double.IsFinite(Evaluate(working, [])))
        {
            return null;
        }

        GlmmPoint point = PointAt(working);
        double[] baseline = Problem.Baseline(Problem.Columns, working, point.LogRisk);
        double[] dual = [.. latent.Mean.Dual];
        double[] effects = Covary(point, dual);
        bool IsLinear(int i) => i < Terms || Quantities[i - Terms] == GlmmQuantity.LogRisk;
        double[] Direction(int i)
        {
            if (IsLinear(i))
            {
                return i < Terms ? Problem.Columns[i] : Problem.ExposureSlope(point.LogRisk);
            }

            double[] moved = [.. working];
            moved[i] += Step;
            double[] change = Covary(PointAt(moved), dual);
            Vectors.AddScaled(change, -1, effects);
            Vectors.Scale(change, 1 / (Step * Math.Sqrt(2)));
            return change;
        }

        double[][] directions = [.. Enumerable.Range(0, Size).Select(Direction)];
        latent.Update(point, baseline, mode);
        double[][] duals = Array.ConvertAll(directions, DualOf);
        return SquareMatrix.Of(Size, (i, j) => IsLinear(i) == IsLinear(j) ? Vectors.Dot(directions[i], duals[j]) : 0);
    }

    // Σ x.
    private double[] Covary(GlmmPoint point, double[] x)
    {
        double[] halfway = new double[x.Length];
        double[] product = new double[x.Length];
        latent.Spatial.Set(point);
        latent.Spatial.MultiplyRootTransposed(x, halfway);
        latent.Spatial.MultiplyRoot(halfway, product);
        Vectors.AddScaled(product, point.IndependentSd * point.IndependentSd, x);
        return product;
    }

    // (Σ + W⁻¹)⁻¹ x.
    private double[] DualOf(double[] x)
    {
        double[] push = new double[x.Length];
        Vectors.Multiply(x, mode.Weight, push);
        LatentValues response = latent.NewValues();
        latent.Solve(push, response);
        return response.Dual;
    }

    // With a the mode's dual and b that of the skew, a change in Σ adds (a/2 + b)ᵀ dΣ a − ½ d log |I + W Σ|.
    private void Differentiate(GlmmPoint point, double[] baseline, Span<double> gradient)
    {
        double[] spatialVariances = latent.Spatial.Variances();
        double[] skew = LatentMode.Skew(Problem, mode, latent.Variances(spatialVariances));
        LatentValues byBaseline = latent.NewValues();
        latent.Solve(skew, byBaseline);
        byBaseline.Add(1, latent.Mean);
        for (int term = 0; term < Terms; term++)
        {
            gradient[term] = -Vectors.Dot(Problem.Columns[term], byBaseline.Dual);
        }

        double Gain(double[] effect) =>
            (2 * Vectors.Dot(byBaseline.Dual, effect)) - Vectors.Dot(latent.Mean.Dual, effect);
        static double BySd(double byLog, double sd) => sd == 0 ? 0 : byLog / sd;
        (double spatialCost, double independentCost) = latent.DeterminantSlopes(spatialVariances);
        double bySpatial = BySd(Gain(latent.Mean.Spatial) - spatialCost, point.SpatialSd);
        double byIndependent =
            (point.IndependentSd * Gain(latent.Mean.Dual)) - BySd(independentCost, point.IndependentSd);

        // With the quadratic held, this has the likelihood's slope in the range and needs no further search for a mode.
        double AtRange(double logChange) =>
            latent.Update(point with { Range = point.Range * Math.Exp(logChange) }, baseline, mode)
                ? latent.LogMarginal + Vectors.Dot(skew, latent.Mean.Predictor)
                : double.NaN;
        for (int i = Terms; i < Size; i++)
        {
            gradient[i] = Quantities[i - Terms] switch
            {
                GlmmQuantity.LogRisk => -Vectors.Dot(Problem.ExposureSlope(point.LogRisk), byBaseline.Dual),
                GlmmQuantity.SpatialSd => -bySpatial,
                GlmmQuantity.IndependentSd => -byIndependent,
                _ => (AtRange(-Step) - AtRange(Step)) / (2 * Step),
            };
        }
    }
}
