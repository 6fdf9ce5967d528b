using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Glm.Counts;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glm;

/// <summary>All that a GLM needs to know of the rows that it fits, but for their responses.</summary>
internal sealed record GlmRows(
    GlmState Model,
    OrthogonalBasis Basis,
    double[]? Offset,
    double[]? Trials,
    double[]? Shares
);

/// <summary>A GLM's maximum for one response, which is the problem's own or a simulated one.</summary>
internal sealed class GlmEstimate
{
    // Past this the likelihood is flat in the log relative risk.
    private const double MostLogRisk = 14;
    private readonly GlmRows rows;
    private readonly double[] response;

    // The formula's offset, and the exposure's factor at the present relative risk.
    private readonly double[] offset;
    private readonly Work work;
    private double[]? predictor;

    /// <param name="theta">For the negative binomial family: the value that θ is held at.</param>
    /// <param name="start">Working coefficients to search from.</param>
    public GlmEstimate(
        GlmRows rows,
        double[] response,
        Work work,
        double theta = double.PositiveInfinity,
        double[]? start = null
    )
    {
        this.rows = rows;
        this.response = response;
        this.work = work;
        Theta = theta;
        Law = new(rows.Model, theta);
        offset = rows.Offset is null ? new double[response.Length] : [.. rows.Offset];
        double mean = response.Sum() / (rows.Trials?.Sum() ?? response.Length);
        int size = Terms + (rows.Shares is null ? 0 : 1);
        Working = start is null ? NullModel.Start(rows.Model.Link, mean, rows.Offset, rows.Basis, size) : [.. start];
        Solver = new(Law.ForSolver(), rows.Basis.Columns, response, offset, rows.Trials, work);
        Outcome = Solver.Solve(Working.AsSpan(0, Terms));
        if (rows.Shares is { } shares && Outcome == GlmOutcome.Converged)
        {
            double Profile(double logRisk) => SolveAtRisk(shares, logRisk);
            LogRisk = Optimiser.MinimiseOnLine(Profile, -MostLogRisk - 2, MostLogRisk + 2, 1e-8, work).Point[0];
            Profile(LogRisk);
            Working[Terms] = LogRisk;
        }
    }

    /// <summary>The coefficients in the problem's basis.</summary>
    public double[] Working { get; }

    /// <summary>The coefficient of the exposure, in a model that has one.</summary>
    public double LogRisk { get; }

    public double Theta { get; }

    /// <summary>The response's distribution, but for a normal variance.</summary>
    public ResponseLaw Law { get; }

    public GlmSolver Solver { get; }

    public GlmOutcome Outcome { get; private set; }

    /// <summary>Whether the best relative risk is 0 or infinite.</summary>
    public bool RiskIsUnbounded => Math.Abs(LogRisk) > MostLogRisk;

    public bool Converged => Outcome == GlmOutcome.Converged && !RiskIsUnbounded;

    /// <summary>Each row's linear predictor.</summary>
    public double[] Predictor => predictor ??= LinearCombination.Of(rows.Basis.Columns, Working, offset, offset.Length);

    private int Terms => rows.Basis.Size;

    /// <summary>The maximum over every parameter, as closely as a resampled fit needs it.</summary>
    public static GlmEstimate Refit(GlmRows rows, double[] response, Work work) =>
        rows.Model.Family == Family.NegativeBinomial
            ? new ThetaProfile(rows, response, tolerance: 0.01, work).Best
            : new(rows, response, work);

    /// <summary>Fisher's information at a dispersion of 1.</summary>
    public SquareMatrix Information()
    {
        if (rows.Shares is null && rows.Model.Family != Family.NegativeBinomial)
        {
            return Solver.Information;
        }

        double[][] columns = rows.Shares is { } shares
            ? [.. rows.Basis.Columns, Array.ConvertAll(shares, share => AggregateExposure.Slope(share, LogRisk))]
            : rows.Basis.Columns;
        double[] means = Array.ConvertAll(Predictor, value => Law.Mean(value));
        var atMeans = new GlmSolver(Law.ForSolver(), columns, means, Predictor, null, work);
        atMeans.Evaluate(new double[columns.Length]);
        return atMeans.Information;
    }

    /// <summary>Pearson's estimate, on the residual degrees of freedom.</summary>
    public double Dispersion()
    {
        double sum = 0;
        for (int row = 0; row < response.Length; row++)
        {
            double trials = rows.Trials?[row] ?? 1;
            double residual = response[row] - Law.Mean(Predictor[row], trials);
            sum += residual == 0 ? 0 : residual * residual / Law.Variance(Predictor[row], trials);
        }

        return sum / (response.Length - Working.Length);
    }

    // For a given relative risk the exposure is an offset, so the other coefficients are profiled out.
    private double SolveAtRisk(double[] shares, double logRisk)
    {
        for (int row = 0; row < offset.Length; row++)
        {
            offset[row] = (rows.Offset?[row] ?? 0) + AggregateExposure.LogFactor(shares[row], logRisk);
        }

        NullModel.Start(rows.Model.Link, Sample.Mean(response), offset, rows.Basis, Terms).CopyTo(Working, 0);
        Outcome = Solver.Solve(Working.AsSpan(0, Terms));
        return Solver.Deviance;
    }
}
