using System.Runtime.CompilerServices;

namespace AutoModels.Numerics.Dense;

/// <summary>The inner loops of <see cref="Panel"/>, which checks the bounds that these do not.</summary>
internal static class PanelKernel<TRow>
    where TRow : struct, IPanelRow<TRow>
{
    /// <summary>
    /// sums[r] = Σ_k left[r × rowStep + k × termStep] × rows[k], for r below count. It writes six rows whatever the
    /// count.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public static void Multiply(
        ref double left,
        nint rowStep,
        nint termStep,
        int count,
        ref double rows,
        int terms,
        ref double sums
    )
    {
        // Rows past the count repeat the first, so that one loop serves the ragged end too.
        nint at1 = count > 1 ? rowStep : 0,
            at2 = count > 2 ? 2 * rowStep : 0,
            at3 = count > 3 ? 3 * rowStep : 0;
        nint at4 = count > 4 ? 4 * rowStep : 0,
            at5 = count > 5 ? 5 * rowStep : 0,
            term = 0;
        TRow sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default,
            sum4 = default,
            sum5 = default,
            row = default;
        for (nint at = 0, end = (nint)terms * TRow.Width; at < end; at += TRow.Width, term += termStep)
        {
            ref double factors = ref Unsafe.Add(ref left, term);
            row.Load(ref Unsafe.Add(ref rows, at));
            sum0.AddScaled(factors, row);
            sum1.AddScaled(Unsafe.Add(ref factors, at1), row);
            sum2.AddScaled(Unsafe.Add(ref factors, at2), row);
            sum3.AddScaled(Unsafe.Add(ref factors, at3), row);
            sum4.AddScaled(Unsafe.Add(ref factors, at4), row);
            sum5.AddScaled(Unsafe.Add(ref factors, at5), row);
        }

        sum0.Store(ref sums);
        sum1.Store(ref Unsafe.Add(ref sums, TRow.Width));
        sum2.Store(ref Unsafe.Add(ref sums, 2 * TRow.Width));
        sum3.Store(ref Unsafe.Add(ref sums, 3 * TRow.Width));
        sum4.Store(ref Unsafe.Add(ref sums, 4 * TRow.Width));
        sum5.Store(ref Unsafe.Add(ref sums, 5 * TRow.Width));
    }

    /// <summary>target ← scale × (target − sum − Σ_k left[k × termStep] × rows[k]).</summary>
    [MethodImpl(Vectors.Hot)]
    public static void Eliminate(
        ref double target,
        ref double sum,
        ref double left,
        nint termStep,
        ref double rows,
        int terms,
        double scale
    )
    {
        TRow total = default,
            row = default,
            result = default;
        total.Load(ref sum);
        for (nint k = 0; k < terms; k++)
        {
            row.Load(ref Unsafe.Add(ref rows, k * TRow.Width));
            total.AddScaled(Unsafe.Add(ref left, k * termStep), row);
        }

        row.Load(ref target);
        row.AddScaled(-1, total);
        result.AddScaled(scale, row);
        result.Store(ref target);
    }
}
