using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Lattice.Conditionals;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// Sums, over pairs of neighbours n and m, the expected product of their scores given all other sites. Pairs are
/// gathered in batches, so that the arithmetic is done on vectors. It belongs to one thread at a time.
/// </summary>
internal sealed class PairBatch
{
    private const int Usual = 512;

    private readonly ConditionalModel model;
    private readonly SparseRows[] matrices;
    private readonly double[] dependence;
    private readonly double[] odds;
    private readonly int[]? placeOfSite;

    // For each pair: the places of its sites among those fitted, and its weight in each neighbourhood.
    private readonly int[] firsts;
    private readonly int[] seconds;
    private readonly double[][] weights;

    // Each term's gradient at the first site and at the second.
    private readonly double[][] atFirst;
    private readonly double[][] atSecond;

    // Odds, responses and exp(Σ η w), and then what Moments makes of them.
    private readonly double[][] inputs;
    private readonly double[][] moments;
    private readonly double[] scratch;
    private int count;

    /// <param name="odds">Each fitted site's odds, given its neighbours as observed.</param>
    /// <param name="placeOfSite">Each site's place among those fitted, or -1. Null if all are fitted.</param>
    /// <param name="mostNeighbours">Of any one site.</param>
    public PairBatch(ConditionalModel model, double[] odds, int[]? placeOfSite, int mostNeighbours)
    {
        this.model = model;
        this.odds = odds;
        this.placeOfSite = placeOfSite;
        matrices = model.Problem.Weights.Set.Matrices;
        dependence = model.Dependence;
        int capacity = Usual + mostNeighbours + Vectors.Width;
        firsts = new int[capacity];
        seconds = new int[capacity];
        scratch = new double[capacity];
        weights = Columns(matrices.Length, capacity);
        atFirst = Columns(model.Gradient.Length, capacity);
        atSecond = Columns(model.Gradient.Length, capacity);
        inputs = Columns(5, capacity);
        moments = Columns(4, capacity);
    }

    // Products of a few of these must stay finite.
    public static double BoundedExp(double value) => Math.Exp(Math.Clamp(value, -100, 100));

    /// <summary>The sum over the pairs whose earlier site is in a range of the fitted ones.</summary>
    public SquareMatrix Sum(int first, int end, Work work)
    {
        SquareMatrix sum = SquareMatrix.Zero(model.Gradient.Length);
        while (first < end)
        {
            work.CheckCancelled();
            first = Gather(first, end);
            Moments();
            AddTo(sum);
        }

        return sum;
    }

    private static double[][] Columns(int number, int length)
    {
        double[][] columns = new double[number][];
        for (int column = 0; column < number; column++)
        {
            columns[column] = new double[length];
        }

        return columns;
    }

    /// <summary>Fills the batch with whole sites' pairs, and returns the site that is to come next.</summary>
    private int Gather(int place, int end)
    {
        int[] sites = model.Problem.Sites;
        Array.ForEach(weights, Array.Clear);
        for (count = 0; place < end && count < Usual; place++)
        {
            AddPairsOf(place, sites[place]);
        }

        Span<int> first = new(firsts, 0, count);
        Span<int> second = new(seconds, 0, count);
        Vectors.Gather(odds, first, inputs[0]);
        Vectors.Gather(odds, second, inputs[1]);
        Vectors.Gather(model.Problem.FittedResponse, first, inputs[2]);
        Vectors.Gather(model.Problem.FittedResponse, second, inputs[3]);
        for (int term = 0; term < atFirst.Length; term++)
        {
            Vectors.Gather(model.Gradient[term], first, atFirst[term]);
            Vectors.Gather(model.Gradient[term], second, atSecond[term]);
        }

        LinearCombination.Write(weights, dependence, null, inputs[4]);
        Exponentiate(new(inputs[4], 0, count));
        return place;
    }

    // Two neighbourhoods may join the same pair, which is then still one pair.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPairsOf(int place, int site)
    {
        int start = count;
        for (int part = 0; part < matrices.Length; part++)
        {
            SparseRows matrix = matrices[part];
            int known = count;
            for (int entry = matrix.Starts[site]; entry < matrix.Starts[site + 1]; entry++)
            {
                int other = placeOfSite?[matrix.Neighbours[entry]] ?? matrix.Neighbours[entry];
                if (other <= place)
                {
                    continue;
                }

                int pair = start;
                while (pair < known && seconds[pair] != other)
                {
                    pair++;
                }

                if (pair == known)
                {
                    pair = count;
                    firsts[pair] = place;
                    seconds[pair] = other;
                    count++;
                }

                weights[part][pair] = matrix.WeightAt(entry);
            }
        }
    }

    // A template's pairs take turns between a few couplings, so the last two are remembered.
    private static void Exponentiate(Span<double> couplings)
    {
        (double Coupling, double Boost) last = (0, 1);
        (double Coupling, double Boost) earlier = last;
        foreach (ref double value in couplings)
        {
            if (value != last.Coupling)
            {
                (earlier, last) = (last, value == earlier.Coupling ? earlier : (value, BoundedExp(value)));
            }

            value = last.Boost;
        }
    }

    // In state (a, b) the scores' product has the factor c_ab = P(a, b) (a − p_n(b)) (b − p_m(a)). There n's gradient
    // for an η moves by w (b − y_m), and m's by w (a − y_n). So four sums of the c_ab are needed.
    [MethodImpl(Vectors.Hot)]
    private void Moments()
    {
        Vector<double> one = Vector<double>.One;
        for (int pair = 0; pair < count; pair += Vectors.Width)
        {
            Vector<double> yN = Vectors.Load(inputs[2], pair);
            Vector<double> yM = Vectors.Load(inputs[3], pair);
            Vector<double> boost = Vectors.Load(inputs[4], pair);

            // The odds with the partner absent.
            Vector<double> oddsN = Vectors.Load(inputs[0], pair) / (one - yM + (yM * boost));
            Vector<double> oddsM = Vectors.Load(inputs[1], pair) / (one - yN + (yN * boost));
            Vector<double> absentN0 = one / (one + oddsN);
            Vector<double> absentN1 = one / (one + (oddsN * boost));
            Vector<double> absentM0 = one / (one + oddsM);
            Vector<double> absentM1 = one / (one + (oddsM * boost));
            Vector<double> common = oddsN * oddsM / (one + oddsN + oddsM + (oddsN * oddsM * boost));
            Vector<double> c00 = common * absentN0 * absentM0;
            Vector<double> c10 = -common * boost * absentN0 * absentM1;
            Vector<double> c01 = -common * boost * absentN1 * absentM0;
            Vector<double> c11 = common * boost * absentN1 * absentM1;
            Vector<double> all = c00 + c10 + c01 + c11;
            Vectors.Store(all, moments[0], pair);
            Vectors.Store(c01 + c11 - (yM * all), moments[1], pair);
            Vectors.Store(c10 + c11 - (yN * all), moments[2], pair);
            Vectors.Store(c11 - (yN * (c01 + c11)) - (yM * (c10 + c11)) + (yN * yM * all), moments[3], pair);
        }
    }

    private void AddTo(SquareMatrix sum)
    {
        int effects = model.Problem.Layout.EffectCount;
        void Add(double[][] lefts, int firstRow, double[] moment, double[][] rights, int firstColumn)
        {
            Span<double> product = new(scratch, 0, count);
            for (int row = 0; row < lefts.Length; row++)
            {
                Vectors.Multiply(new(lefts[row], 0, count), new(moment, 0, count), product);
                for (int column = 0; column < rights.Length; column++)
                {
                    sum[firstRow + row, firstColumn + column] += Vectors.Dot(product, new(rights[column], 0, count));
                }
            }
        }

        Add(atFirst, 0, moments[0], atSecond, 0);
        Add(weights, effects, moments[1], atSecond, 0);
        Add(atFirst, 0, moments[2], weights, effects);
        Add(weights, effects, moments[3], weights, effects);
    }
}
