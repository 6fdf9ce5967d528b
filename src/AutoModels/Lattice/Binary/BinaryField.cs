using System.Runtime.CompilerServices;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Binary;

/// <summary>
/// The field f = Xβ − η W c at changing coefficients, and its derivatives. A site's log odds are f + η W y, and the joint
/// distribution is proportional to exp Q, with Q = fᵀy + η yᵀWy / 2. It belongs to one thread at a time.
/// </summary>
internal sealed class BinaryField
{
    private readonly BinaryTerms terms;
    private readonly double[] centres, expected, scratch;

    public BinaryField(BinaryTerms terms)
    {
        this.terms = terms;
        (Values, centres, expected, scratch) = (new double[terms.SiteCount], new double[terms.SiteCount], new double[terms.SiteCount], new double[terms.SiteCount]);
        if (terms.Parameterisation == Parameterisation.Symmetric)
        {
            Array.Fill(centres, 0.5);
            terms.Weights.Multiply(centres, expected);
        }
    }

    public double[] Values { get; }

    public double Dependence { get; private set; }

    private bool IsCentred => terms.Parameterisation == Parameterisation.Centred;

    /// <summary>yᵀWy / 2.</summary>
    [MethodImpl(Vectors.Hot)]
    public static double PairSum(SparseRows weights, double[] map)
    {
        double sum = 0;
        for (int site = 0; site < map.Length; site++)
        {
            sum += map[site] * weights.WeightedSum(site, map);
        }

        return sum / 2;
    }

    /// <summary>Moves to the working coefficients.</summary>
    public BinaryField At(ReadOnlySpan<double> working)
    {
        Dependence = working[^1];
        LinearCombination.Write(terms.Columns, working, terms.Offset, Values);

        if (IsCentred)
        {
            Values.CopyTo(centres, 0);
            Logistic.ToProbabilities(centres);
            terms.Weights.Multiply(centres, expected);
        }

        Vectors.AddScaled(Values, -Dependence, expected);
        return this;
    }

    /// <summary>Q for a map whose <see cref="PairSum"/> is given.</summary>
    public double Energy(double[] map, double pairSum) => Vectors.Dot(Values, map) + (Dependence * pairSum);

    /// <summary>The gradient of fᵀr for a fixed r. One product with Wᵀ serves every term.</summary>
    public void Gradient(double[] r, Span<double> gradient)
    {
        gradient[^1] = -Vectors.Dot(expected, r);
        if (IsCentred)
        {
            terms.Influence.Multiply(r, scratch);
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
            double[] derivative = terms.Weights.Multiply(scratch);
            Vectors.AddScaled(derivative, 1, column);
            return derivative;
        }

        return [.. IsCentred ? terms.Columns.Select(ByTerm) : terms.Columns, Array.ConvertAll(expected, sum => -sum)];
    }

    // By −η μ (1 − μ), which is how a neighbour's centre passes on a change in its own predictor.
    [MethodImpl(Vectors.Hot)]
    private void MultiplyBySlopes(double[] values)
    {
        (double[] means, double factor) = (centres, -Dependence);
        for (int site = 0; site < values.Length; site++)
        {
            values[site] *= factor * means[site] * (1 - means[site]);
        }
    }
}
