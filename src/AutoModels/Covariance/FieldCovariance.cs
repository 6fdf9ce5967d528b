using System.Buffers;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>
/// The covariance of two locations: a sum of structures, observed with independent noise whose variance is the nugget.
/// </summary>
internal sealed record FieldCovariance(double Nugget, FieldStructure[] Structures)
{
    /// <summary>
    /// A sample that the others fix to within this share of the sill would leave too few digits in the result.
    /// </summary>
    public const double SmallestPivot = 1e-9;

    public FieldCovariance(Correlation correlation, double nugget, double partialSill, double range)
        : this(nugget, [new(correlation, partialSill, range)]) { }

    /// <summary>What the structures' angles are measured by.</summary>
    public Compass Compass { get; init; } = Compass.Flat;

    /// <summary>The structure that reaches farthest, of those that have any variance.</summary>
    public FieldStructure Widest =>
        Structures.MaxBy(structure => structure.PartialSill > 0 ? structure.PracticalRange : 0)!;

    /// <summary>The variance of all the structures together.</summary>
    public double PartialSill
    {
        get
        {
            double sum = 0;
            foreach (FieldStructure structure in Structures)
            {
                sum += structure.PartialSill;
            }

            return sum;
        }
    }

    public double Sill => Nugget + PartialSill;

    public bool IsSmooth => Array.TrueForAll(Structures, structure => structure.Correlation.IsSmooth);

    public bool IsAnisotropic => Array.Exists(Structures, structure => structure.Ratio != 1);

    /// <summary>"exponential", "spherical + exponential, anisotropic".</summary>
    public override string ToString() =>
        string.Join(" + ", Structures.Select(structure => structure.Correlation))
        + (IsAnisotropic ? ", anisotropic" : "");

    /// <summary>With its angles measured among these sites.</summary>
    public FieldCovariance Among(Locations sites) => IsAnisotropic ? this with { Compass = Compass.At(sites) } : this;

    /// <summary>The covariance of each pair, without the nugget.</summary>
    public void Between<TPairs>(TPairs pairs, Span<double> covariances)
        where TPairs : IPairs
    {
        Apply(Structures[0], pairs, covariances);
        for (int k = 1; k < Structures.Length; k++)
        {
            double[] borrowed = ArrayPool<double>.Shared.Rent(covariances.Length);
            Apply(Structures[k], pairs, borrowed.AsSpan(0, covariances.Length));
            Vectors.AddScaled(covariances, 1, borrowed);
            ArrayPool<double>.Shared.Return(borrowed);
        }
    }

    /// <summary>Fills the lower triangle of the sites' covariance matrix, with the nugget.</summary>
    public void Fill(Locations sites, double[] matrix, Work work) =>
        work.For("Building the covariance", sites.Count, row =>
        {
            Span<double> cells = matrix.AsSpan(row * sites.Count, row + 1);
            Between(new RowPairs(Point.Of(sites, row), sites), cells);
            cells[row] = Sill;
        });

    private void Apply<TPairs>(FieldStructure structure, TPairs pairs, Span<double> covariances)
        where TPairs : IPairs
    {
        pairs.Distances(structure.Stretch(Compass), covariances);
        structure.Correlation.Apply(covariances, structure.Range, structure.PartialSill);
    }
}
