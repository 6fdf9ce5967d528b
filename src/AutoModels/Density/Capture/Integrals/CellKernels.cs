using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Density.Capture.Detection;
using AutoModels.Numerics;
using static AutoModels.Numerics.Vectors;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// The vectorised loops of the density likelihoods. A field is one quantity over a block of cells: its values, and
/// then, if the span is long enough to hold them, a plane of derivatives for each parameter. A curve's own field has
/// two: by the log of the base rate and by log σ.
/// </summary>
internal static class CellKernels
{
    public const int Block = 128;

    // Below the first, exp would leave its fast path and products would be denormal. Past the second, a trap adds less
    // than rounding does.
    private const double LeastExponent = -300,
        OutOfReach = 36;

    /// <summary>target = exp(x − shift), never quite 0.</summary>
    [MethodImpl(Hot)]
    public static void Exp(ReadOnlySpan<double> x, double shift, Span<double> target)
    {
        int i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            Store(Vectors.Exp(Vector.MaxNative(Load(x, i) - new Vector<double>(shift), new(LeastExponent))), target, i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = Math.Exp(Math.Max(x[i] - shift, LeastExponent));
        }
    }

    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        Vector<double> sums = Vector<double>.Zero;
        int i = 0;
        for (; i <= values.Length - Width; i += Width)
        {
            sums += Load(values, i);
        }

        double sum = Vector.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    /// <summary>The largest of a block's values.</summary>
    [MethodImpl(Hot)]
    public static double Largest(ReadOnlySpan<double> values)
    {
        Vector<double> largest = Load(values, 0);
        for (int i = Width; i < Block; i += Width)
        {
            largest = Vector.MaxNative(largest, Load(values, i));
        }

        double result = largest[0];
        for (int lane = 1; lane < Width; lane++)
        {
            result = Math.Max(result, largest[lane]);
        }

        return result;
    }

    /// <summary>
    /// Fills the field of log q, where q is the base rate times the fall with distance. Says whether the trap reaches
    /// any cell.
    /// </summary>
    [MethodImpl(Hot)]
    public static bool LogCurve(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        double trapX,
        double trapY,
        in DetectionCurve curve,
        Span<double> field
    )
    {
        bool exponential = curve.Function == DetectionFunction.Exponential;
        Vector<double> scale = new(exponential ? 1 / curve.Sigma : 0.5 / (curve.Sigma * curve.Sigma)),
            logBase = new(curve.LogBase),
            nearest = new(OutOfReach);
        for (int i = 0; i < Block; i += Width)
        {
            Vector<double> dx = Load(x, i) - new Vector<double>(trapX),
                dy = Load(y, i) - new Vector<double>(trapY),
                squared = (dx * dx) + (dy * dy);
            Vector<double> fall = scale * (exponential ? Vector.SquareRoot(squared) : squared);
            nearest = Vector.MinNative(nearest, fall);
            Store(logBase - fall, field, i);
            if (field.Length > Block)
            {
                Store(Vector<double>.One, field, Block + i);
                Store(exponential ? fall : fall + fall, field, (2 * Block) + i);
            }
        }

        return Vector.LessThanAny(nearest, new Vector<double>(OutOfReach));
    }

    /// <summary>
    /// Turns probabilities q into hazards λ = −log(1 − q), and the field of log q into that of log λ. The logarithms
    /// themselves are right only if they will be read.
    /// </summary>
    [MethodImpl(Hot)]
    public static void ProbabilityToHazard(Span<double> values, Span<double> logField, bool correctLogs)
    {
        Vector<double> one = Vector<double>.One;
        for (int i = 0; i < Block; i += Width)
        {
            // λ / q and its logarithm. The series serve the many distant cells, where log(1 − q) would lose its digits.
            Vector<double> q = Load(values, i),
                ratio = one + Series(q, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5);
            Vector<long> near = Vector.GreaterThan(q, new Vector<double>(2e-3));
            bool anyNear = near != Vector<long>.Zero;
            ratio = anyNear ? Vector.ConditionalSelect(near, -Log(one - q) / q, ratio) : ratio;
            Store(q * ratio, values, i);
            if (correctLogs)
            {
                Store(
                    Load(logField, i) + (anyNear ? Log(ratio) : Series(q, 1.0 / 2, 5.0 / 24, 1.0 / 8, 251.0 / 2880)),
                    logField,
                    i
                );
            }

            if (logField.Length > Block)
            {
                Vector<double> slope = one / ((one - q) * ratio);
                Store(slope, logField, Block + i);
                Store(slope * Load(logField, (2 * Block) + i), logField, (2 * Block) + i);
            }
        }
    }

    /// <summary>The chain rule: a plane of log λ from one of its curve's, and the plane of λ from that.</summary>
    [MethodImpl(Hot)]
    public static void Chain(
        ReadOnlySpan<double> curvePlane,
        double factor,
        ReadOnlySpan<double> hazard,
        Span<double> logPlane,
        Span<double> hazardPlane
    )
    {
        for (int i = 0; i < Block; i += Width)
        {
            Vector<double> slope = Load(curvePlane, i) * factor;
            Store(slope, logPlane, i);
            Store(slope * Load(hazard, i), hazardPlane, i);
        }
    }

    /// <summary>target = factor × x, for whole blocks.</summary>
    [MethodImpl(Hot)]
    public static void SetScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < target.Length; i += Width)
        {
            Store(Load(x, i) * factor, target, i);
        }
    }

    /// <summary>Turns the field of z into that of log((eᶻ − 1) / z).</summary>
    [MethodImpl(Hot)]
    public static void Saturate(Span<double> field)
    {
        Vector<double> one = Vector<double>.One;
        for (int i = 0; i < Block; i += Width)
        {
            Vector<double> z = Load(field, i),
                square = z * z;
            Vector<double> value = (z * 0.5) + (square * (new Vector<double>(1.0 / 24) - (square * (1.0 / 2880))));
            Vector<double> slope =
                new Vector<double>(0.5) + (z * (new Vector<double>(1.0 / 12) - (square * (1.0 / 720))));
            Vector<long> large = Vector.GreaterThan(z, new Vector<double>(0.01));
            if (large != Vector<long>.Zero)
            {
                Vector<double> caught = one - Vectors.Exp(Vector.MaxNative(-z, new(LeastExponent)));
                value = Vector.ConditionalSelect(
                    large,
                    z + Log(Vector.ConditionalSelect(large, caught / z, one)),
                    value
                );
                slope = Vector.ConditionalSelect(large, (one / caught) - (one / z), slope);
            }

            Store(value, field, i);
            for (int at = Block + i; at < field.Length; at += Block)
            {
                Store(slope * Load(field, at), field, at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Series(Vector<double> x, double first, double second, double third, double fourth) =>
        x
        * (
            new Vector<double>(first)
            + (x * (new Vector<double>(second) + (x * (new Vector<double>(third) + (x * fourth)))))
        );
}
