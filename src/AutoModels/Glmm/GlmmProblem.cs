using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm;

/// <summary>
/// A GLMM's data, with one entry for each site that has a random effect: the fitted rows, or every row of an
/// autoregression, where a row with no response still joins its neighbours.
/// </summary>
internal sealed class GlmmProblem
{
    private const double LeastWeight = 1e-12;
    private readonly GlmFamily likelihood;
    private readonly double[]? trials,
        shares;
    private readonly int[] unobserved;

    public GlmmProblem(Design design, GlmmModel model, Work work)
    {
        Glm = new(design, model.Response, work);
        Spatial = model.SpatialEffectOn(design.Data, Glm.Sites, work);
        Model = model with { MaxNeighbours = (Spatial as SparseField)?.Neighbours };
        Observed = Size == Glm.Sites.Length ? [.. Enumerable.Range(0, Size)] : Glm.Sites;
        unobserved = [.. Enumerable.Range(0, Size).Except(Observed)];
        likelihood = Family.ForSolver();
        Spacing = model.Field is null
            ? 0
            : SampleSpacing.Of(Locations.Of(design.Data).Take(Glm.Sites), design.Data, work).Typical;
        Counts = Glm.Response;
        Response = OnSites(Counts);
        Offset = Glm.Offset is null ? new double[Size] : OnSites(Glm.Offset);
        trials = Glm.Trials is null ? null : OnSites(Glm.Trials);
        shares = Glm.Shares is null ? null : OnSites(Glm.Shares);
        Columns = Array.ConvertAll(Glm.Basis.Columns, OnSites);
    }

    public GlmmModel Model { get; }

    /// <summary>The same problem without its random effects.</summary>
    public GlmProblem Glm { get; }

    public Family Family => Model.Response.Family;

    public Link Link => Model.Response.Link;

    /// <summary>A pattern to make working copies from.</summary>
    public SpatialEffect Spatial { get; }

    public int Size => Spatial.Size;

    /// <summary>For a field, the median distance from a site to the nearest other location.</summary>
    public double Spacing { get; }

    /// <summary>The site of each of the GLM's rows.</summary>
    public int[] Observed { get; }

    /// <summary>The responses of the GLM's rows.</summary>
    public double[] Counts { get; private set; }

    public double[] Offset { get; }

    /// <summary>The columns of the GLM's orthogonal basis.</summary>
    public double[][] Columns { get; }

    /// <summary>
    /// Whether most rows have no events, or nothing else, so that the effects are far from normal given the data.
    /// </summary>
    public bool IsSparse =>
        2
            * Counts
                .Where((count, row) => count == 0 || (Family.IsBinomial() && count == (Glm.Trials?[row] ?? 1)))
                .Count()
        > Counts.Length;

    /// <summary>
    /// Whether each evaluation costs so much that searches stop at a small fraction of a standard error.
    /// </summary>
    public bool IsLarge => Spatial is SparseField && Size > FieldEffect.MostDenseSites;

    private double[] Response { get; set; }

    public GlmmProblem WithCounts(double[] counts)
    {
        var copy = (GlmmProblem)MemberwiseClone();
        (copy.Counts, copy.Response) = (counts, OnSites(counts));
        return copy;
    }

    /// <summary>The linear predictor without random effects.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Baseline(double[][] columns, ReadOnlySpan<double> coefficients, double logRisk)
    {
        double[] sum = LinearCombination.Of(columns, coefficients, Offset, Size);
        for (int site = 0; shares is not null && site < sum.Length; site++)
        {
            sum[site] += AggregateExposure.LogFactor(shares[site], logRisk);
        }

        return sum;
    }

    public double[] Baseline(GlmmPoint point) =>
        Baseline(Columns, Glm.Basis.ToWorking(point.Coefficients), point.LogRisk);

    /// <summary>The baseline's derivative by the exposure's coefficient.</summary>
    public double[] ExposureSlope(double logRisk) =>
        Array.ConvertAll(shares!, share => AggregateExposure.Slope(share, logRisk));

    /// <summary>The log-likelihood up to a constant, with its first and minus its second derivatives.</summary>
    [MethodImpl(Vectors.Hot)]
    public double LogLikelihood(double[] predictor, double[] score, double[] weight)
    {
        if (unobserved.Length > 0)
        {
            // No events where none are expected says nothing.
            predictor = [.. predictor];
            foreach (int site in unobserved)
            {
                predictor[site] = -200;
            }
        }

        return -likelihood.Evaluate(predictor, Response, trials, score, weight) / 2;
    }

    /// <summary>The log-likelihood's Taylor expansion.</summary>
    public Quadratic Expand(double[] predictor)
    {
        double[] score = new double[Size],
            weight = new double[Size];
        double value = LogLikelihood(predictor, score, weight);
        foreach (int site in Observed)
        {
            weight[site] = Math.Max(weight[site], LeastWeight);
        }

        return new([.. predictor], score, weight, value);
    }

    /// <summary>The expansion about each site's own rate, which needs no parameters.</summary>
    public Quadratic ExpandAtData() =>
        Expand([
            .. Response.Select(
                (count, site) => Link.Predictor((count + 0.5) / (Family.IsBinomial() ? (trials?[site] ?? 1) + 1 : 1))
            ),
        ]);

    /// <summary>The log probability of one of the GLM's rows, with all its constants.</summary>
    public double LogProbability(int row, double predictor) =>
        Family.LogProbability(Counts[row], Link.Mean(predictor) * (Glm.Trials?[row] ?? 1), Glm.Trials?[row] ?? 1);

    private double[] OnSites(double[] values)
    {
        double[] spread = new double[Size];
        for (int row = 0; row < values.Length; row++)
        {
            spread[Observed[row]] = values[row];
        }

        return spread;
    }
}
