using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Glmm.Effects;

/// <summary>
/// The normal distribution that the effects have when a <see cref="Quadratic"/> stands in for the log-likelihood. The
/// predictor is baseline + Z ξ + δ + ε, with independent normal priors on ξ. Eliminating ε only shrinks the weights,
/// and ξ is a small border.
/// </summary>
internal sealed class LatentGaussian
{
    private readonly double[][] columns;
    private readonly double[] precisions,
        border,
        shrinkage,
        shrunkWeights,
        rootWeights,
        right,
        shrunkRight,
        priorSpatial;
    private readonly LatentValues[] responses;
    private readonly LatentValues scratch;
    private double independentSd;

    /// <param name="columns">Z, which is empty when every coefficient is in the baseline.</param>
    /// <param name="precisions">Those of ξ's priors, with 0 for a flat one.</param>
    public LatentGaussian(GlmmProblem problem, double[][] columns, double[] precisions, Work work)
    {
        this.columns = columns;
        this.precisions = precisions;
        Spatial = problem.Spatial.Copy(work);
        shrinkage = new double[Size];
        shrunkWeights = new double[Size];
        rootWeights = new double[Size];
        right = new double[Size];
        shrunkRight = new double[Size];
        priorSpatial = new double[Size];
        border = new double[Terms * Terms];
        responses = [.. columns.Select(_ => NewValues())];
        scratch = NewValues();
        Mean = NewValues();
    }

    public SpatialEffect Spatial { get; }

    public Quadratic Quadratic { get; private set; } = null!;

    /// <summary>The mean, with the whole predictor.</summary>
    public LatentValues Mean { get; }

    /// <summary>
    /// The log of the integral of exp(<see cref="Quadratic.Rise"/>) over the priors, less ξ's constants.
    /// </summary>
    public double LogMarginal { get; private set; }

    /// <summary>The number of standard normals behind a draw: for the data, δ, ε and ξ in turn.</summary>
    public int NoiseSize => (3 * Size) + Terms;

    private int Size => Spatial.Size;

    private int Terms => columns.Length;

    public LatentValues NewValues() => new(Size, Terms);

    /// <summary>Finds the distribution, and says whether that could be done.</summary>
    [MethodImpl(Vectors.Hot)]
    public bool Update(GlmmPoint point, double[] baseline, Quadratic quadratic)
    {
        (Quadratic, independentSd) = (quadratic, point.IndependentSd);
        double[] weights = quadratic.Weight;
        double logDeterminant = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            shrinkage[i] = 1 / (1 + (independentSd * independentSd * weights[i]));
            shrunkWeights[i] = weights[i] * shrinkage[i];
            rootWeights[i] = Math.Sqrt(weights[i]);
            logDeterminant -= Math.Log(shrinkage[i]);
        }

        Spatial.Set(point);
        logDeterminant += Spatial.Factor(shrunkWeights);
        if (!double.IsFinite(logDeterminant) || !FactorBorder())
        {
            return false;
        }

        for (int i = 0; i < weights.Length; i++)
        {
            right[i] = quadratic.Score[i] - (weights[i] * (baseline[i] - quadratic.Centre[i]));
        }

        Solve(right, Mean);
        Vectors.AddScaled(Mean.Predictor, 1, baseline);
        LogMarginal =
            quadratic.Rise(Mean.Predictor)
            + LogPrior(Mean)
            - ((logDeterminant + Cholesky.LogDeterminant(border, Terms)) / 2);
        return double.IsFinite(LogMarginal);
    }

    /// <summary>The priors' exponent, at values that came from <see cref="Solve"/>.</summary>
    public double LogPrior(LatentValues values)
    {
        double sum =
            Vectors.Dot(values.Dual, values.Spatial)
            + (independentSd * independentSd * Vectors.Dot(values.Dual, values.Dual));
        for (int term = 0; term < Terms; term++)
        {
            sum += precisions[term] * values.Shifts[term] * values.Shifts[term];
        }

        return -sum / 2;
    }

    /// <summary>How far the mean moves when the score changes by the push, and ξ's prior score by the other.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Solve(double[] push, LatentValues result, ReadOnlySpan<double> priorPush = default)
    {
        SolveEffects(push, result);
        for (int term = 0; term < Terms; term++)
        {
            result.Shifts[term] = Vectors.Dot(columns[term], result.Dual) + (priorPush.IsEmpty ? 0 : priorPush[term]);
        }

        Cholesky.Solve(border, Terms, result.Shifts);
        for (int term = 0; term < Terms; term++)
        {
            result.Add(-result.Shifts[term], responses[term]);
        }
    }

    /// <summary>
    /// The linear map from standard normals to a draw: a draw from the prior, corrected by data with noise added.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public void Draw(double[] noise, LatentValues result)
    {
        int n = Size;
        Span<double> priorPush = stackalloc double[Terms];
        Spatial.MultiplyRoot(noise.AsSpan(n, n), priorSpatial);
        for (int i = 0; i < n; i++)
        {
            right[i] =
                (rootWeights[i] * noise[i])
                - (Quadratic.Weight[i] * (priorSpatial[i] + (independentSd * noise[(2 * n) + i])));
        }

        for (int term = 0; term < Terms; term++)
        {
            priorPush[term] = Math.Sqrt(precisions[term]) * noise[(3 * n) + term];
        }

        Solve(right, result, priorPush);
        result.Add(1, Mean);
        Vectors.AddScaled(result.Spatial, 1, priorSpatial);
        Vectors.AddScaled(result.Predictor, 1, priorSpatial);
        Vectors.AddScaled(result.Predictor, independentSd, noise.AsSpan(2 * n, n));
    }

    /// <summary>Turns a gradient by the predictor into one by the noise of <see cref="Draw"/>.</summary>
    [MethodImpl(Vectors.Hot)]
    public void PullBack(double[] gradient, double[] byNoise)
    {
        Solve(gradient, scratch);
        Standardise(scratch, byNoise);
    }

    /// <summary>
    /// A draw in the noise's layout: its weighted predictor, standardised effects and standardised shifts. Adding the
    /// difference between two of these to fresh noise behind the second gives random noise that makes the first.
    /// </summary>
    public double[] Signature(double[] noise, LatentValues drawn)
    {
        double[] signature = new double[NoiseSize];
        Standardise(drawn, signature);
        Vectors.AddScaled(signature.AsSpan(Size, 2 * Size), 1, noise.AsSpan(Size));
        return signature;
    }

    /// <summary>The covariance of ξ.</summary>
    public SquareMatrix CoefficientCovariance()
    {
        SquareMatrix covariance = SquareMatrix.Zero(Terms);
        Cholesky.Invert(border, Terms, covariance.Values, new(1));
        return covariance;
    }

    /// <summary>The variance of δ + ε at each site, given ξ.</summary>
    public double[] Variances() => Variances(Spatial.Variances());

    /// <summary>The same, from the variances of δ.</summary>
    public double[] Variances(double[] spatial) =>
        [
            .. spatial.Select(
                (variance, i) => shrinkage[i] * ((shrinkage[i] * variance) + (independentSd * independentSd))
            ),
        ];

    /// <summary>The derivatives of ½ log |I + W Σ| by the logs of the two standard deviations.</summary>
    /// <param name="spatial">The variances of δ.</param>
    public (double Spatial, double Independent) DeterminantSlopes(double[] spatial)
    {
        double independent = 0;
        for (int i = 0; i < spatial.Length; i++)
        {
            independent += shrunkWeights[i] * (1 - (shrunkWeights[i] * spatial[i]));
        }

        return (Vectors.Dot(shrunkWeights, spatial), independentSd * independentSd * independent);
    }

    [MethodImpl(Vectors.Hot)]
    private void Standardise(LatentValues values, double[] result)
    {
        int n = Size;
        Spatial.MultiplyRootTransposed(values.Dual, result.AsSpan(n, n));
        for (int i = 0; i < n; i++)
        {
            (result[i], result[(2 * n) + i]) = (rootWeights[i] * values.Predictor[i], independentSd * values.Dual[i]);
        }

        for (int term = 0; term < Terms; term++)
        {
            result[(3 * n) + term] = Math.Sqrt(precisions[term]) * values.Shifts[term];
        }
    }

    private void SolveEffects(double[] push, LatentValues result)
    {
        Vectors.Multiply(push, shrinkage, shrunkRight);
        Spatial.Solve(shrunkRight, result.Dual, result.Spatial);
        result.Spatial.CopyTo(result.Predictor, 0);
        Vectors.AddScaled(result.Predictor, independentSd * independentSd, result.Dual);
    }

    // A unit of one coefficient takes its response away from the effects.
    private bool FactorBorder()
    {
        for (int term = 0; term < Terms; term++)
        {
            Vectors.Multiply(columns[term], Quadratic.Weight, right);
            SolveEffects(right, responses[term]);
            Vectors.AddScaled(responses[term].Predictor, -1, columns[term]);
            for (int other = 0; other <= term; other++)
            {
                border[(term * Terms) + other] =
                    Vectors.Dot(columns[other], responses[term].Dual) + (other == term ? precisions[term] : 0);
            }
        }

        return Cholesky.Factor(border, Terms) < 0;
    }
}
