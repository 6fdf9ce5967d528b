using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Regression;

/// <summary>
/// Logistic regression with Firth's (1993) penalty, whose estimates are finite under separation. It is the plain fit to
/// data in which a row of leverage h gains h/2 successes and h trials, so it alternates between h and the one solver.
/// </summary>
internal sealed class FirthSolver
{
    public static readonly Detail Penalty = new("Penalty", "Firth's, which keeps estimates finite");

    private readonly double[][] columns;
    private readonly double[] response,
        adjustedResponse,
        adjustedTrials,
        row,
        previous,
        factor;
    private readonly double[]? offset,
        trials;
    private readonly GlmSolver plain,
        adjusted;
    private readonly Work work;

    public FirthSolver(double[][] columns, double[] response, double[]? offset, double[]? trials, Work work)
    {
        (this.columns, this.response, this.offset, this.trials, this.work) = (columns, response, offset, trials, work);
        (adjustedResponse, adjustedTrials) = (new double[response.Length], new double[response.Length]);
        (row, previous, factor) = (
            new double[columns.Length],
            new double[columns.Length],
            new double[columns.Length * columns.Length]
        );
        plain = new(new LogitFamily(), columns, response, offset, trials, work);
        adjusted = new(new LogitFamily(), columns, adjustedResponse, offset, adjustedTrials, work);
    }

    /// <inheritdoc cref="GlmSolver.Solve"/>
    public GlmOutcome Solve(Span<double> coefficients, double tolerance = 1e-15)
    {
        for (int round = 0; round < 500; round++)
        {
            work.Report("Fitting with Firth's penalty", round, 0);
            plain.Evaluate(coefficients);
            plain.Information.Values.CopyTo(factor, 0);
            if (Cholesky.Factor(factor, row.Length) >= 0)
            {
                return GlmOutcome.Singular;
            }

            AdjustData(coefficients);
            coefficients.CopyTo(previous);
            if (adjusted.Solve(coefficients, tolerance) is not GlmOutcome.Converged and var failure)
            {
                return failure;
            }

            Vectors.AddScaled(previous, -1, coefficients);
            if (plain.Information.QuadraticForm(previous) < Math.Max(tolerance / 1000, 1e-16))
            {
                return GlmOutcome.Converged;
            }
        }

        return GlmOutcome.NotConverged;
    }

    private void AdjustData(ReadOnlySpan<double> coefficients)
    {
        for (int i = 0; i < response.Length; i++)
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = columns[j][i];
            }

            double total = trials?[i] ?? 1,
                probability = LogisticCurve.Probability(Vectors.Dot(row, coefficients) + (offset?[i] ?? 0));
            Cholesky.SolveLower(factor, row.Length, row);
            double leverage = total * probability * (1 - probability) * Vectors.Dot(row, row);
            (adjustedResponse[i], adjustedTrials[i]) = (response[i] + (leverage / 2), total + leverage);
        }
    }
}
