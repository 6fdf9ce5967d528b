using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// The coefficients of a presence model in one vector: its terms β, an η for each neighbourhood, and any detection
/// terms α. Working values of β and α are in their own orthogonal bases.
/// </summary>
/// <param name="DependenceNames">Empty when the sites are independent.</param>
internal sealed record JointBasis(OrthogonalBasis Effects, string[] DependenceNames, OrthogonalBasis? Detection)
{
    public string[] Names =>
        [
            .. Effects.Names,
            .. DependenceNames,
            .. Detection?.Names.Select(name => FitResult.DetectionPrefix + name) ?? [],
        ];

    /// <summary>The number of coefficients that describe the map, which come before those of detection.</summary>
    public int MapSize => Effects.Size + DependenceNames.Length;

    public int Size => MapSize + (Detection?.Size ?? 0);

    /// <summary>Where each η lies.</summary>
    public int[] Dependence => [.. Enumerable.Range(Effects.Size, DependenceNames.Length)];

    public static JointBasis Of(BinaryTerms terms, Evidence evidence) =>
        new(terms.Problem.Basis, terms.Problem.Names[terms.Layout.Dependence], evidence.Visits?.Basis);

    /// <summary>The coefficients of a model with independent sites, with a 0 put in for each η.</summary>
    public double[] WithoutDependence(double[] independent) =>
        [.. independent[..Effects.Size], .. new double[DependenceNames.Length], .. independent[Effects.Size..]];

    public double[] ToOriginal(ReadOnlySpan<double> working)
    {
        double[] original = Effects.ToOriginal(working);
        Detection?.ToOriginalInPlace(original.AsSpan(MapSize));
        return original;
    }

    public double[] ToWorking(ReadOnlySpan<double> original) =>
        [.. Effects.ToWorking(original[..MapSize]), .. Detection?.ToWorking(original[MapSize..Size]) ?? []];

    /// <summary>The covariance of the original coefficients from that of the working ones.</summary>
    public SquareMatrix ToOriginal(SquareMatrix covariance)
    {
        SquareMatrix mapTransposed = SquareMatrix.Identity(Size);
        for (int term = 0; term < Size; term++)
        {
            ToOriginal(mapTransposed.Row(term)).CopyTo(mapTransposed.Row(term));
        }

        return mapTransposed.Transposed().Sandwich(covariance);
    }
}
