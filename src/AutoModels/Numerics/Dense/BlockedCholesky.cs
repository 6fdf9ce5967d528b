using System.Runtime.CompilerServices;

namespace AutoModels.Numerics.Dense;

/// <summary>
/// Factors a matrix one <see cref="Panel"/> of rows at a time. A panel needs the rows above it only as it reaches their
/// columns, so threads follow one another down the matrix, and each entry gets the same arithmetic however many there
/// are.
/// </summary>
internal static class BlockedCholesky
{
    // Below this, a second thread costs more than it saves.
    private const int SmallestShared = 300;
    private const int Abandoned = -1;

    public static int Factor(Span<double> matrix, int n, double tolerance)
    {
        int finished = 0,
            failed = -1;
        for (int first = 0; first < n && failed < 0; first += Panel.Width)
        {
            failed = FactorRows(matrix, n, first, tolerance, ref finished);
        }

        return failed;
    }

    public static int Factor(double[] matrix, int n, double tolerance, Work work)
    {
        int finished = 0,
            failed = -1;
        (n < SmallestShared ? work.Inner() : work).For("Factoring the covariance", Panel.Needed(n), panel =>
        {
            try
            {
                if (FactorRows(matrix, n, panel * Panel.Width, tolerance, ref finished) is >= 0 and int row)
                {
                    failed = row;
                }
            }
            catch
            {
                // Releases the threads that wait for these rows.
                Volatile.Write(ref finished, Abandoned);
                throw;
            }
        });
        return failed;
    }

    [MethodImpl(Vectors.Hot)]
    private static int FactorRows(Span<double> matrix, int n, int first, double tolerance, ref int finished)
    {
        if (Volatile.Read(ref finished) == Abandoned)
        {
            return -1;
        }

        int lanes = Math.Min(Panel.Width, n - first);
        using var panel = new Panel(first + lanes);
        panel.Rows(0, first + lanes).Clear();
        for (int lane = 0; lane < lanes; lane++)
        {
            panel.SetLane(lane, matrix.Slice((first + lane) * n, first + lane + 1));
        }

        SpinWait wait = default;
        for (int solved = 0; solved < first; )
        {
            int ready = Volatile.Read(ref finished);
            if (ready == Abandoned)
            {
                return -1;
            }

            // Whole steps only, so that the order of the sums does not depend on when the rows above were ready.
            int reach = ready == first ? first : ready - (ready % Panel.Step);
            if (reach == solved)
            {
                wait.SpinOnce(sleep1Threshold: 200);
                continue;
            }

            panel.SolveLower(matrix, n, 0, solved, reach);
            solved = reach;
            wait.Reset();
        }

        int failed = panel.FactorDiagonal(first, lanes, tolerance);
        for (int lane = 0; lane < lanes; lane++)
        {
            panel.CopyLane(lane, matrix.Slice((first + lane) * n, first + lane + 1));
        }

        Interlocked.CompareExchange(ref finished, failed < 0 ? first + lanes : Abandoned, first);
        return failed;
    }
}
