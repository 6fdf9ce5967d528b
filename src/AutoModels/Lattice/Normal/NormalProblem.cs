using AutoModels.Formulas;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Normal;

/// <summary>An auto-normal estimate.</summary>
/// <param name="Working">The coefficients in the problem's basis, and then η.</param>
/// <param name="Variance">σ², with the number of sites as divisor.</param>
/// <param name="IsHeld">Whether η is held just inside an end of its valid range.</param>
internal sealed record NormalEstimate(double[] Working, double Variance, bool IsHeld);

/// <summary>
/// An auto-normal model's terms at every site, on the standard scale of its <see cref="NormalStructure"/>.
/// </summary>
internal sealed class NormalProblem
{
    public NormalProblem(LatticeProblem lattice, NormalStructure structure, bool centred)
    {
        (Lattice, Structure, IsCentred) = (lattice, structure, centred);
        Design design = lattice.Design;
        Terms = Array.ConvertAll(lattice.Basis.Express(design.Columns), structure.Standardised);
        NeighbouringTerms = centred
            ? Array.ConvertAll(structure.Standard.Matrices, matrix =>
                Array.ConvertAll(Terms, term => matrix.Multiply(term))
            )
            : [];
        Offset = structure.Standardised(design.Offset ?? new double[design.Data.SiteCount]);
    }

    public LatticeProblem Lattice { get; }

    public NormalStructure Structure { get; }

    public bool IsCentred { get; }

    public double[][] Terms { get; }

    /// <summary>Each S times each term, in a centred model.</summary>
    public double[][][] NeighbouringTerms { get; }

    public double[] Offset { get; }

    /// <summary>A map less its trend at the given working coefficients, on the standard scale.</summary>
    public double[] Deviations(double[] map, ReadOnlySpan<double> working)
    {
        double[] deviations = Structure.Standardised(map);
        Vectors.AddScaled(deviations, -1, Offset);
        LinearCombination.Add(deviations, -1, Terms, working);
        return deviations;
    }

    /// <summary>
    /// The ordinary regression's working coefficients. Taking that trend out first keeps a large mean from swamping the
    /// cross-products.
    /// </summary>
    public double[] RoughTrend(double[] map)
    {
        double[] response = [.. Lattice.Sites.Select(site => map[site] - (Lattice.Design.Offset?[site] ?? 0))];
        return Array.ConvertAll(Lattice.Basis.Columns, column => Vectors.Dot(column, response) / response.Length);
    }

    /// <summary>The autocovariates and the conditional residual of every site, on the standard scale.</summary>
    public (double[][] Autocovariates, double[] Residuals) Conditionals(double[] map, double[] working)
    {
        double[] residuals = Deviations(map, working);
        double[][] sums = Structure.Standard.Autocovariates(IsCentred ? residuals : Structure.Standardised(map));
        LinearCombination.Add(residuals, -1, sums, working.AsSpan(Lattice.Layout.Dependence));
        return (sums, residuals);
    }
}
