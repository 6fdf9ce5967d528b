using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>
/// Where a covariance's parameters lie in a vector: the nugget, each structure's partial sill and range, and then an
/// angle and a ratio that the structures share.
/// </summary>
internal readonly record struct CovarianceLayout(int Structures, bool Directional)
{
    public const int Nugget = 0;

    public int Count => Angle + (Directional ? 2 : 0);

    public int Angle => 1 + (2 * Structures);

    public int Ratio => Angle + 1;

    public static int Sill(int structure) => 1 + (2 * structure);

    public static int Range(int structure) => 2 + (2 * structure);

    public bool IsSill(int parameter) => parameter < Angle && parameter % 2 == 1;

    public bool IsVariance(int parameter) => parameter == Nugget || IsSill(parameter);

    public double[] ValuesOf(FieldCovariance covariance)
    {
        FieldStructure first = covariance.Structures[0];
        return
        [
            covariance.Nugget,
            .. covariance.Structures.SelectMany(structure => new[] { structure.PartialSill, structure.Range }),
            .. Directional ? [first.Angle, first.Ratio] : Array.Empty<double>(),
        ];
    }
}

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
