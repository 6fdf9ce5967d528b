using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>
/// The derivatives of pairs' covariances: by the angle in radians, and by the logs of the other parameters. The nugget
/// has none, since it lies on the diagonal alone. An instance is one thread's workspace.
/// </summary>
internal sealed class CovarianceSlopes(FieldCovariance covariance, CovarianceLayout layout, int capacity)
{
    private readonly double[][] slopes = [.. Enumerable.Range(0, layout.Count).Select(_ => Room(capacity))];
    private readonly double[] distances = Room(capacity),
        along = Room(capacity),
        across = Room(capacity);
    private int count;

    public Span<double> By(int parameter) => slopes[parameter].AsSpan(0, count);

    public void Fill<TPairs>(TPairs pairs, int length)
        where TPairs : IDirectedPairs
    {
        count = length;
        FieldStructure first = covariance.Structures[0];
        pairs.Distances(first.Stretch(covariance.Compass), distances.AsSpan(0, count));
        for (int k = 0; k < layout.Structures; k++)
        {
            FieldStructure structure = covariance.Structures[k];
            Span<double> bySill = By(CovarianceLayout.Sill(k)),
                byRange = By(CovarianceLayout.Range(k));
            distances.AsSpan(0, count).CopyTo(bySill);
            structure.Correlation.Apply(bySill, structure.Range, structure.PartialSill, byRange);
        }

        if (layout.Directional)
        {
            pairs.Project(covariance.Compass.Towards(first.Angle), along.AsSpan(0, count));
            pairs.Project(covariance.Compass.Towards(first.Angle + 90), across.AsSpan(0, count));
            FillDirection(first.Excess);
        }
    }

    private static double[] Room(int capacity) => new double[capacity + Vectors.Width];

    // With d² = |h|² + excess × across², either parameter acts through log d, as minus the log of every range does.
    [MethodImpl(Vectors.Hot)]
    private void FillDirection(double excess)
    {
        double[] byAngle = slopes[layout.Angle],
            byRatio = slopes[layout.Ratio];
        for (int i = 0; i < count; i += Vectors.Width)
        {
            Vector<double> byRanges = default,
                distance = Vectors.Load(distances, i),
                sideways = Vectors.Load(across, i);
            for (int k = 0; k < layout.Structures; k++)
            {
                byRanges += Vectors.Load(slopes[CovarianceLayout.Range(k)], i);
            }

            Vector<double> shared = byRanges * sideways / Vector.MaxNative(distance * distance, new(1e-300));
            Vectors.Store(shared * Vectors.Load(along, i) * excess, byAngle, i);
            Vectors.Store(shared * sideways * (1 + excess), byRatio, i);
        }
    }
}
