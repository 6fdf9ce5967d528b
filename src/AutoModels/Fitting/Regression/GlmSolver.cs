using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Regression;

internal enum GlmOutcome
{
    Converged,

    /// <summary>The likelihood keeps rising as some coefficient goes to infinity.</summary>
    Separated,

    /// <summary>A column is a combination of those before it.</summary>
    Singular,
    NotConverged,
}

/// <summary>
/// The one regression solver: Fisher scoring with step-halving. It reads the caller's arrays in place, so a caller may
/// rewrite a column or the response and solve again, and on one thread it then allocates nothing. Give it the columns
/// of an <see cref="OrthogonalBasis"/>.
/// </summary>
internal sealed class GlmSolver
{
    /// <summary>
    /// For refits by the thousand. The last step leaves an error of about a thousandth of a standard error.
    /// </summary>
    public const double ResamplingTolerance = 1e-3;

    private const int BlockRows = 512,
        ChunkRows = 32 * BlockRows,
        MaxIterations = 100;
    private readonly GlmFamily family;
    private readonly double[][] columns;
    private readonly double[] response,
        point,
        factor,
        chunkSums,
        squaredLengths;
    private readonly double[]? offset,
        trials;
    private readonly int size,
        stride,
        chunks;
    private readonly Work work;

    public GlmSolver(
        GlmFamily family,
        double[][] columns,
        double[] response,
        double[]? offset,
        double[]? trials,
        Work work
    )
    {
        (this.family, this.columns, this.response, this.offset, this.trials, this.work) = (
            family,
            columns,
            response,
            offset,
            trials,
            work
        );
        size = columns.Length;
        (point, Score, Step, factor) = (new double[size], new double[size], new double[size], new double[size * size]);
        (Information, squaredLengths) = (SquareMatrix.Zero(size), new double[size]);
        stride = 1 + size + (size * size);
        chunks = Math.Max(1, (response.Length + ChunkRows - 1) / ChunkRows);
        chunkSums = new double[chunks * stride];
    }

    /// <summary>−2 log-likelihood, up to the family's constant, at the last point evaluated.</summary>
    public double Deviance { get; private set; }

    public double[] Score { get; }

    /// <summary>XᵀWX at the last point evaluated.</summary>
    public SquareMatrix Information { get; }

    /// <summary>The last Newton step. After separation it points the way that the coefficients run.</summary>
    public double[] Step { get; }

    /// <summary>Moves the coefficients from their starting values to the maximum.</summary>
    /// <param name="tolerance">
    /// On the Newton decrement, which is the squared distance to the maximum in standard errors.
    /// </param>
    [MethodImpl(Vectors.Hot)]
    public GlmOutcome Solve(Span<double> coefficients, double tolerance = 1e-15)
    {
        for (int j = 0; j < size; j++)
        {
            squaredLengths[j] = Vectors.Dot(columns[j], columns[j]);
        }

        Evaluate(coefficients);
        double lastMove = 0;
        for (int iteration = 0; iteration < MaxIterations && double.IsFinite(Deviance); iteration++)
        {
            Information.Values.CopyTo(factor, 0);
            if (Cholesky.Factor(factor, size) >= 0)
            {
                return lastMove > 0.01 && !family.HasFreeScale ? GlmOutcome.Separated : GlmOutcome.Singular;
            }

            Score.CopyTo(Step, 0);
            Cholesky.Solve(factor, size, Step);
            double decrement = Vectors.Dot(Score, Step),
                before = Deviance;

            // Under separation the likelihood flattens while the steps stay long, so a small gain alone proves nothing.
            lastMove = family.HasFreeScale ? 0 : SquaredMove();
            if (decrement < 1e-9 && lastMove > 0.01)
            {
                return GlmOutcome.Separated;
            }

            Vectors.AddScaled(coefficients, 1, Step);
            double scale = family.HasFreeScale ? Deviance / response.Length : 1;
            if (decrement <= tolerance * scale && lastMove <= Math.Max(1e-3, 200 * tolerance))
            {
                return GlmOutcome.Converged;
            }

            Evaluate(coefficients);
            for (
                double share = 0.5;
                !(Deviance <= before + (1e-11 * (Math.Abs(before) + scale))) && share > 1e-12;
                share /= 2
            )
            {
                Vectors.AddScaled(coefficients, -share, Step);
                Evaluate(coefficients);
            }

            // Rounding in the score sets a floor that a large or badly scaled problem may reach before the tolerance.
            if (decrement < 1e-9 * scale && Deviance >= before && lastMove <= 1e-3)
            {
                return GlmOutcome.Converged;
            }
        }

        return GlmOutcome.NotConverged;
    }

    /// <summary>Sets the deviance, score and information for the coefficients.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Evaluate(ReadOnlySpan<double> coefficients)
    {
        coefficients.CopyTo(point);
        if (chunks > 1 && work.Threads > 1)
        {
            work.For("Fitting", chunks, SumChunk);
        }
        else
        {
            for (int chunk = 0; chunk < chunks; chunk++)
            {
                work.CheckCancelled();
                SumChunk(chunk);
            }
        }

        // Chunks are fixed and added in order, so the thread count changes nothing.
        Span<double> total = chunkSums.AsSpan(0, stride);
        for (int chunk = 1; chunk < chunks; chunk++)
        {
            Vectors.AddScaled(total, 1, chunkSums.AsSpan(chunk * stride, stride));
        }

        Deviance = total[0];
        total.Slice(1, size).CopyTo(Score);
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k <= j; k++)
            {
                Information[j, k] = Information[k, j] = total[1 + size + (j * size) + k];
            }
        }
    }

    /// <summary>A column's root mean square at the last solve.</summary>
    public double Spread(int column) => Math.Sqrt(squaredLengths[column] / response.Length);

    // About how far the last step moves the linear predictors, squared and summed over the rows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SquaredMove()
    {
        double sum = 0;
        for (int j = 0; j < size; j++)
        {
            sum += Step[j] * Step[j] * squaredLengths[j];
        }

        return sum;
    }

    [MethodImpl(Vectors.Hot)]
    [SkipLocalsInit]
    private void SumChunk(int chunk)
    {
        Span<double> sums = chunkSums.AsSpan(chunk * stride, stride),
            scratch = stackalloc double[3 * BlockRows];
        sums.Clear();
        for (
            int start = chunk * ChunkRows, end = Math.Min(response.Length, start + ChunkRows);
            start < end;
            start += BlockRows
        )
        {
            int rows = Math.Min(BlockRows, end - start);
            Span<double> predictor = scratch[..rows],
                score = scratch.Slice(BlockRows, rows),
                weight = scratch.Slice(2 * BlockRows, rows);
            predictor.Clear();
            offset?.AsSpan(start, rows).CopyTo(predictor);
            for (int j = 0; j < size; j++)
            {
                Vectors.AddScaled(predictor, point[j], columns[j].AsSpan(start, rows));
            }

            sums[0] += family.Evaluate(
                predictor,
                response.AsSpan(start, rows),
                trials is null ? [] : trials.AsSpan(start, rows),
                score,
                weight
            );
            Span<double> weighted = predictor;
            for (int j = 0; j < size; j++)
            {
                sums[1 + j] += Vectors.Dot(score, columns[j].AsSpan(start, rows));
                Vectors.Multiply(weight, columns[j].AsSpan(start, rows), weighted);
                for (int k = 0; k <= j; k++)
                {
                    sums[1 + size + (j * size) + k] += Vectors.Dot(weighted, columns[k].AsSpan(start, rows));
                }
            }
        }
    }
}
