using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// The slopes and information of Vecchia's likelihood, row by row (Guinness 2021). Let a site and its neighbours have
/// covariance K = L Lᵀ, let u be W's row, and let w = L⁻¹K′u. Then the log of the site's conditional variance has the
/// derivative w's last entry, and u has the derivative −L⁻ᵀw with that entry halved. An instance is one thread's.
/// </summary>
internal sealed class SparseDerivatives
{
    private readonly EarlierNeighbours neighbours;
    private readonly CovarianceLayout layout;
    private readonly RowBatches batches;
    private readonly CovarianceSlopes slopes;
    private readonly Vector<double>[] pairWeights;
    private readonly Vector<double>[][] changes;

    private SparseDerivatives(
        EarlierNeighbours neighbours,
        FieldCovariance covariance,
        CovarianceLayout layout,
        Work work
    )
    {
        this.neighbours = neighbours;
        this.layout = layout;
        batches = new(neighbours, covariance, covariance.Nugget, 0, work);
        slopes = new(covariance, layout, batches.Lanes.Length);
        pairWeights = new Vector<double>[LaneMatrix.Start(neighbours.Most + 1)];
        changes = [.. Enumerable.Range(0, layout.Count).Select(_ => new Vector<double>[neighbours.Most + 1])];
    }

    /// <inheritdoc cref="IFieldFactor.Slopes"/>
    public static double[] Slopes(
        SparseFactor factor,
        FieldCovariance covariance,
        CovarianceLayout layout,
        double[][] whitened,
        Work work
    )
    {
        double[][] columns = Array.ConvertAll(whitened, Vectors.Copy);
        work.For("", columns.Length, index => factor.Colour(columns[index]));
        return Sum(
            factor.Neighbours,
            covariance,
            layout,
            layout.Count,
            (own, sums) => own.AddSlopes(columns, whitened, sums),
            work
        );
    }

    public static SquareMatrix Information(
        EarlierNeighbours neighbours,
        FieldCovariance covariance,
        CovarianceLayout layout,
        Work work
    ) =>
        new(
            layout.Count,
            Sum(
                neighbours,
                covariance,
                layout,
                layout.Count * layout.Count,
                (own, sums) => own.AddInformation(sums),
                work
            )
        );

    private static double[] Sum(
        EarlierNeighbours neighbours,
        FieldCovariance covariance,
        CovarianceLayout layout,
        int length,
        Action<SparseDerivatives, double[]> addBatch,
        Work work
    )
    {
        double[][] blocks = new double[RowBatches.Blocks(neighbours)][];
        work.For(
            "",
            blocks.Length,
            () => new SparseDerivatives(neighbours, covariance, layout, work),
            (block, own) =>
            {
                blocks[block] = new double[length];
                for (own.batches.Start(block); own.batches.MoveNext(); )
                {
                    own.slopes.Fill(own.batches.Lanes, own.batches.Lanes.Length);
                    addBatch(own, blocks[block]);
                }
            }
        );
        Array.ForEach(blocks[1..], sums => Vectors.AddScaled(blocks[0], 1, sums));
        return blocks[0];
    }

    private static Span<double> Flat(Span<Vector<double>> vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors);

    // With z = u · c, a row's slope is aᵀK′u, where a = ½ (1 + Σ z²) u − K⁻¹ Σ z c.
    [MethodImpl(Vectors.Hot)]
    private void AddSlopes(double[][] columns, double[][] whitened, double[] sums)
    {
        Span<Vector<double>> u = batches.Row,
            a = changes[0].AsSpan(0, u.Length);
        a.Clear();
        Vector<double> share = new(0.5);
        for (int lane = 0; lane < batches.Sites.Length; lane++)
        {
            int site = batches.Sites[lane];
            ReadOnlySpan<int> others = neighbours.Of(site);
            for (int c = 0; c < columns.Length; c++)
            {
                double z = whitened[c][site];
                double[] column = columns[c];
                LaneMatrix.Lane(ref share, lane) += z * z / 2;
                for (int i = 0; i < a.Length; i++)
                {
                    LaneMatrix.Lane(ref a[i], lane) -= z * column[i < others.Length ? others[i] : site];
                }
            }
        }

        batches.Lanes.SolveLower(a);
        a[^1] += share;
        batches.Lanes.SolveUpper(a);
        for (int i = 0; i < u.Length; i++)
        {
            Span<Vector<double>> row = pairWeights.AsSpan(LaneMatrix.Start(i), i + 1);
            Vector<double> ownA = a[i],
                ownU = u[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = Vector.MultiplyAddEstimate(ownA, u[j], ownU * a[j]);
            }

            row[i] = ownA * ownU;
        }

        sums[CovarianceLayout.Nugget] += Vectors.Dot(Flat(a), Flat(u));
        ReadOnlySpan<double> weights = Flat(pairWeights.AsSpan(0, LaneMatrix.Start(u.Length)));
        for (int parameter = 1; parameter < layout.Count; parameter++)
        {
            sums[parameter] += Vectors.Dot(weights, slopes.By(parameter));
        }
    }

    // A row's information on two parameters is the product of their w, with the last entry counting half.
    [MethodImpl(Vectors.Hot)]
    private void AddInformation(double[] sums)
    {
        Span<Vector<double>> u = batches.Row;
        for (int parameter = 0; parameter < layout.Count; parameter++)
        {
            Span<Vector<double>> w = changes[parameter].AsSpan(0, u.Length);
            if (parameter == CovarianceLayout.Nugget)
            {
                u.CopyTo(w);
            }
            else
            {
                Multiply(MemoryMarshal.Cast<double, Vector<double>>(slopes.By(parameter)), u, w);
            }

            batches.Lanes.SolveLower(w);
            w[^1] *= Math.Sqrt(0.5);
            for (int other = 0; other <= parameter; other++)
            {
                sums[(parameter * layout.Count) + other] += Vectors.Dot(Flat(w), Flat(changes[other]));
                sums[(other * layout.Count) + parameter] = sums[(parameter * layout.Count) + other];
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private static void Multiply(
        ReadOnlySpan<Vector<double>> symmetric,
        ReadOnlySpan<Vector<double>> x,
        Span<Vector<double>> product
    )
    {
        for (int i = 0; i < x.Length; i++)
        {
            ReadOnlySpan<Vector<double>> row = symmetric.Slice(LaneMatrix.Start(i), i + 1);
            Vector<double> own = x[i],
                sum = row[i] * own;
            for (int j = 0; j < i; j++)
            {
                sum = Vector.MultiplyAddEstimate(row[j], x[j], sum);
                product[j] = Vector.MultiplyAddEstimate(row[j], own, product[j]);
            }

            product[i] = sum;
        }
    }
}
