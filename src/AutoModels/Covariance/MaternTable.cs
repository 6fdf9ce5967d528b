using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using MathNet.Numerics;

namespace AutoModels.Covariance;

/// <summary>
/// The Matérn correlation as Chebyshev series on stretches of log t. They agree with the Bessel function to about
/// 1e-13, and spare a matrix millions of calls to it.
/// </summary>
internal sealed class MaternTable
{
    private const int Terms = 12,
        Stretches = 100;
    private const double Lowest = -19.5,
        Stretch = 0.25;
    private readonly double[] series = new double[Stretches * Terms],
        slopeSeries = new double[Stretches * Terms];
    private readonly double smoothness,
        logScale;

    public MaternTable(double smoothness)
    {
        this.smoothness = smoothness;
        logScale = ((1 - smoothness) * Math.Log(2)) - SpecialFunctions.GammaLn(smoothness);
        for (int stretch = 0; stretch < Stretches; stretch++)
        {
            for (int node = 0; node < Terms; node++)
            {
                double angle = (node + 0.5) / Terms,
                    value = Exact(Math.Exp(Lowest + (Stretch * (stretch + ((1 + double.CosPi(angle)) / 2)))));
                for (int term = 0; term < Terms; term++)
                {
                    series[(stretch * Terms) + term] +=
                        (term == 0 ? 1 : 2) * value * double.CosPi(term * angle) / Terms;
                }
            }

            Differentiate(series.AsSpan(stretch * Terms, Terms), slopeSeries.AsSpan(stretch * Terms, Terms));
        }
    }

    /// <inheritdoc cref="Correlation.Apply"/>
    [MethodImpl(Vectors.Hot)]
    public void Apply(Span<double> distances, double range, double sill, Span<double> slopes)
    {
        for (int i = 0; i < distances.Length; i++)
        {
            double t = distances[i] / range,
                place = (Math.Log(t) - Lowest) / Stretch;
            bool tabled = place >= 0 && place < Stretches;
            double value =
                tabled ? Sum(series, place)
                : place < 0 ? Exact(t)
                : 0;
            distances[i] = sill * value;
            if (!slopes.IsEmpty)
            {
                // Near 0 the correlation is 1 less a multiple of t to twice the smoothness.
                double nearZero = place < 0 ? 2 * Math.Min(1, smoothness) * (1 - value) : 0;
                slopes[i] = sill * (tabled ? Sum(slopeSeries, place) : nearZero);
            }
        }
    }

    // Clenshaw's recurrence.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(double[] table, double place)
    {
        ReadOnlySpan<double> terms = table.AsSpan((int)place * Terms, Terms);
        double x = (2 * (place - (int)place)) - 1,
            next = 0,
            after = 0;
        for (int term = Terms - 1; term > 0; term--)
        {
            (next, after) = (terms[term] - after + (2 * x * next), next);
        }

        return terms[0] - after + (x * next);
    }

    // The recurrence for a Chebyshev series' derivative. A longer range is a smaller t, hence the sign.
    private static void Differentiate(ReadOnlySpan<double> terms, Span<double> slopes)
    {
        for (int term = Terms - 2; term >= 0; term--)
        {
            double later = term + 2 < Terms ? slopes[term + 2] : 0;
            slopes[term] = later - (4 / Stretch * (term + 1) * terms[term + 1]);
        }

        slopes[0] /= 2;
    }

    // Where K would overflow, the correlation is 1 to every digit.
    private double Exact(double t) =>
        t == 0 || smoothness * Math.Log(t) < -500
            ? 1
            : Math.Min(
                1,
                Math.Exp(logScale - t) * Math.Pow(t, smoothness) * SpecialFunctions.BesselKScaled(smoothness, t)
            );
}
