using System.Runtime.CompilerServices;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic;

/// <summary>
/// The field f = Xβ − Σ η W c at changing coefficients, and its derivatives. A site's log odds are f + Σ η W y, and the
/// joint distribution is proportional to exp Q, with Q = fᵀy + Σ η yᵀWy / 2. It belongs to one thread at a time.
/// </summary>
internal sealed class BinaryField
{
    private readonly BinaryTerms terms;
    private readonly double[] centres,
        scratch;

    // W c, and room for Wᵀ r, for each neighbourhood.
    private readonly double[][] expected,
        products;

    public BinaryField(BinaryTerms terms)
    {
        this.terms = terms;
        Values = new double[terms.SiteCount];
        Dependence = new double[terms.Weights.Count];
        centres = new double[terms.SiteCount];
        scratch = new double[terms.SiteCount];
        expected = terms.Weights.NewColumns(terms.SiteCount);
        products = terms.Weights.NewColumns(IsCentred ? terms.SiteCount : 0);
        if (terms.Parameterisation == Parameterisation.Symmetric)
        {
            Array.Fill(centres, 0.5);
            terms.Weights.Autocovariates(centres, expected);
        }
    }

    public double[] Values { get; }

    public double[] Dependence { get; }

    private bool IsCentred => terms.Parameterisation == Parameterisation.Centred;

    /// <summary>Moves to the working coefficients.</summary>
    public BinaryField At(ReadOnlySpan<double> working)
    {
        working[terms.Layout.Dependence].CopyTo(Dependence);
        LinearCombination.Write(terms.Columns, working, terms.Offset, Values);
        if (IsCentred)
        {
            Values.CopyTo(centres, 0);
            LogisticCurve.ToProbabilities(centres);
            terms.Weights.Autocovariates(centres, expected);
        }

        LinearCombination.Add(Values, -1, expected, Dependence);
        return this;
    }

    /// <summary>Q for a map whose <see cref="NeighbourhoodSet.PairSums"/> are given.</summary>
    public double Energy(double[] map, double[] pairSums) =>
        Vectors.Dot(Values, map) + Vectors.Dot(Dependence, pairSums);

    /// <summary>The gradient of fᵀr for a fixed r. One product with each Wᵀ serves every term.</summary>
    public void Gradient(double[] r, Span<double> gradient)
    {
        Span<double> byDependence = gradient[terms.Layout.Dependence];
        for (int part = 0; part < expected.Length; part++)
        {
            byDependence[part] = -Vectors.Dot(expected[part], r);
        }

        if (IsCentred)
        {
            terms.Influence.Autocovariates(r, products);
            LinearCombination.Write(products, Dependence, null, scratch);
            MultiplyBySlopes(scratch);
            Vectors.AddScaled(scratch, 1, r);
        }

        for (int term = 0; term < terms.Columns.Length; term++)
        {
            gradient[term] = Vectors.Dot(terms.Columns[term], IsCentred ? scratch : r);
        }
    }

    /// <summary>The derivative of the field by each coefficient.</summary>
    public double[][] Derivatives()
    {
        double[] ByTerm(double[] column)
        {
            column.CopyTo(scratch, 0);
            MultiplyBySlopes(scratch);
            terms.Weights.Autocovariates(scratch, products);
            return LinearCombination.Of(products, Dependence, column, column.Length);
        }

        return
        [
            .. IsCentred ? terms.Columns.Select(ByTerm) : terms.Columns,
            .. expected.Select(sums => Array.ConvertAll(sums, sum => -sum)),
        ];
    }

    // By −μ (1 − μ), which is how a neighbour's centre passes on a change in its own predictor.
    [MethodImpl(Vectors.Hot)]
    private void MultiplyBySlopes(double[] values)
    {
        double[] means = centres;
        for (int site = 0; site < values.Length; site++)
        {
            values[site] *= means[site] * (means[site] - 1);
        }
    }
}
