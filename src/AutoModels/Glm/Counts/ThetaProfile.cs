using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glm.Counts;

/// <summary>The negative binomial likelihood as a function of log θ, maximised over the coefficients.</summary>
internal sealed class ThetaProfile
{
    public const string Name = "Theta";

    // Truncated counts tend to the logarithmic distribution as θ goes to 0, and by here they have as good as reached
    // it.
    private const double LeastTheta = 1e-4;

    // With θ this many times the largest count, the variance is the Poisson's to five digits.
    private const double MostOverCounts = 1e5;
    private const double NegligibleGain = 1e-6;
    private const double CurvatureStep = 0.02;
    private readonly GlmRows rows;
    private readonly double[] response;
    private readonly CountTally tally;
    private readonly Work work;
    private readonly double mostLogTheta;
    private double[]? start;

    /// <param name="tolerance">On log θ.</param>
    public ThetaProfile(GlmRows rows, double[] response, double tolerance, Work work)
    {
        this.rows = rows;
        this.response = response;
        this.work = work;
        tally = new(response);
        mostLogTheta = Math.Log(MostOverCounts * Math.Max(1, response.Max()));
        Best = At(double.PositiveInfinity);
        if (Best.Outcome == GlmOutcome.Separated)
        {
            return;
        }

        double leastLogTheta = Math.Log(LeastTheta);
        Minimum found = Optimiser.MinimiseOnLine(x => Loss(At(x)), leastLogTheta, mostLogTheta, tolerance, work);
        if (found.Value < Loss(Best) - NegligibleGain)
        {
            Vanishes = Loss(At(leastLogTheta)) < found.Value + NegligibleGain;
            Best = At(Vanishes ? leastLogTheta : found.Point[0]);
        }
    }

    public GlmEstimate Best { get; }

    /// <summary>Whether the likelihood still rises as θ nears 0.</summary>
    public bool Vanishes { get; }

    /// <summary>
    /// θ with its profile limits, and what its error adds to the covariance of the working coefficients.
    /// </summary>
    public (Coefficient Row, SquareMatrix Added) Report()
    {
        var row = new Coefficient(Name, Best.Theta);
        SquareMatrix added = SquareMatrix.Zero(Best.Working.Length);
        if (!Best.Converged)
        {
            return (row, added);
        }

        double logTheta = Math.Min(Math.Log(Best.Theta), mostLogTheta);
        double? logError = null;
        if (!Vanishes && double.IsFinite(Best.Theta))
        {
            GlmEstimate below = At(logTheta - CurvatureStep);
            GlmEstimate above = At(logTheta + CurvatureStep);
            double bend = Loss(below) + Loss(above) - (2 * Loss(Best));
            logError = bend > 0 ? CurvatureStep / Math.Sqrt(bend) : null;

            // Without truncation the coefficients are orthogonal to θ.
            if (rows.Model.ZeroTruncated && logError is double error)
            {
                double[] change = [.. above.Working];
                Vectors.AddScaled(change, -1, below.Working);
                added.AddOuter(Math.Pow(error / (2 * CurvatureStep), 2), change, change);
            }
        }

        double step = Math.Min(2, Tails.Z95 * logError ?? 2);
        double Limit(double side, double bound) =>
            Math.Exp(
                ProfileLimit.Find(x => Loss(At(x)) - Loss(Best), logTheta, side * step, bound, 1e-3)
                    ?? side * double.PositiveInfinity
            );
        row = row with
        {
            StandardError = Best.Theta * logError,
            Lower = Limit(-1, Math.Log(LeastTheta)),
            Upper = Limit(1, mostLogTheta),
        };
        return (row, added);
    }

    // A warm start saves most of the iterations, but after a long jump in θ it can be worse than none.
    private GlmEstimate At(double logTheta)
    {
        var estimate = new GlmEstimate(rows, response, work, Math.Exp(logTheta), start);
        if (estimate.Outcome != GlmOutcome.Converged && start is not null)
        {
            estimate = new(rows, response, work, Math.Exp(logTheta));
        }

        start = estimate.Outcome == GlmOutcome.Converged ? estimate.Working : null;
        return estimate;
    }

    // Minus the log-likelihood, up to a constant.
    private double Loss(GlmEstimate estimate) =>
        double.IsFinite(estimate.Solver.Deviance)
            ? (estimate.Solver.Deviance / 2) - tally.LogGammaRatio(estimate.Theta)
            : double.PositiveInfinity;
}
