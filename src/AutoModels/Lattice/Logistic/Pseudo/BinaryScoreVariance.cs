using System.Runtime.CompilerServices;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// J for a binary model of any parameterisation: H plus, for each pair of neighbours, the expected product of their
/// scores given all other sites. The observed products would be simpler, but often make J indefinite.
/// </summary>
internal static class BinaryScoreVariance
{
    private const double LeastEigenvalue = 0.05;
    private const int BlockSites = 500,
        ChunkSites = 32 * BlockSites;

    public static ScoreVariance Of(ConditionalModel model, long? seed, Work work)
    {
        SquareMatrix closedForm = ClosedForm(model, work);

        // Every eigenvalue of H⁻¹J is above c exactly when J − cH is positive definite.
        return (closedForm + (-LeastEigenvalue * model.Information)).Factor() is not null
            ? new(closedForm, "in closed form")
            : SimulatedScoreVariance.Of(model, new Presence(), seed, work);
    }

    public static SquareMatrix ClosedForm(ConditionalModel model, Work work)
    {
        int[] sites = model.Problem.Sites,
            placeOfSite = LargeArray.Uninitialised<int>(model.Problem.Data.SiteCount);
        double[] odds = LargeArray.Uninitialised<double>(sites.Length);
        var sums = new SquareMatrix[(sites.Length + ChunkSites - 1) / ChunkSites];
        if (sites.Length < placeOfSite.Length)
        {
            Array.Fill(placeOfSite, -1);
        }

        work.For("Finding standard errors", sums.Length, chunk =>
        {
            for (int place = chunk * ChunkSites; place < Math.Min(sites.Length, (chunk + 1) * ChunkSites); place++)
            {
                placeOfSite[sites[place]] = place;
                odds[place] = BoundedExp(model.Predictor[place]);
            }
        });
        work.For("Finding standard errors", sums.Length, chunk =>
            sums[chunk] = SumPairs(model, placeOfSite, odds, chunk * ChunkSites, work)
        );
        SquareMatrix pairs = sums.Aggregate((total, sum) => total + sum);
        return model.Information + pairs + pairs.Transposed();
    }

    // Products of a few of these must stay finite.
    private static double BoundedExp(double value) => Math.Exp(Math.Clamp(value, -100, 100));

    [MethodImpl(Vectors.Hot)]
    private static SquareMatrix SumPairs(ConditionalModel model, int[] placeOfSite, double[] odds, int first, Work work)
    {
        NeighbourhoodSet set = model.Problem.Weights.Set;
        int[] sites = model.Problem.Sites,
            starts = set.Links.Starts,
            neighbours = set.Links.Neighbours;
        double[] y = model.Problem.FittedResponse,
            dependence = model.Dependence;
        double[][] z = model.Gradient,
            linkWeights = set.LinkWeights;
        int size = z.Length,
            effects = model.Problem.Layout.EffectCount;

        // Pair (n, m) adds z_n times a vector to the sum, and the rest to the rows of η. A block of sites keeps those
        // vectors by term.
        SquareMatrix sum = SquareMatrix.Zero(size);
        double[] partners = new double[size * BlockSites];
        double lastCoupling = 0,
            boost = 1;
        for (int n = first, end = Math.Min(sites.Length, first + ChunkSites); n < end; n++)
        {
            int place = n % BlockSites;
            for (int entry = starts[sites[n]]; entry < starts[sites[n] + 1]; entry++)
            {
                int m = placeOfSite[neighbours[entry]];
                if (m <= n)
                {
                    continue;
                }

                double coupling = 0;
                for (int part = 0; part < dependence.Length; part++)
                {
                    coupling += dependence[part] * linkWeights[part][entry];
                }

                if (coupling != lastCoupling)
                {
                    lastCoupling = coupling;
                    boost = BoundedExp(coupling);
                }

                // Odds with the partner at 0, then c_ab = P(a, b) (a − p_n(b)) (b − p_m(a)) for the four states.
                double oddsN = odds[n] / (1 + (y[m] * (boost - 1))),
                    oddsM = odds[m] / (1 + (y[n] * (boost - 1)));
                double absentN0 = 1 / (1 + oddsN),
                    absentN1 = 1 / (1 + (oddsN * boost)),
                    absentM0 = 1 / (1 + oddsM),
                    absentM1 = 1 / (1 + (oddsM * boost));
                double common = oddsN * oddsM / (1 + oddsN + oddsM + (oddsN * oddsM * boost));
                double c00 = common * absentN0 * absentM0,
                    c10 = -common * boost * absentN0 * absentM1;
                double c01 = -common * boost * absentN1 * absentM0,
                    c11 = common * boost * absentN1 * absentM1;

                // In state (a, b), z_n's entry for an η moves by w (b − y_m), and z_m's by w (a − y_n).
                double all = c00 + c10 + c01 + c11;
                double shiftN = c01 + c11 - (y[m] * all),
                    shiftM = c10 + c11 - (y[n] * all);
                double shiftBoth = c11 - (y[n] * (c01 + c11)) - (y[m] * (c10 + c11)) + (y[n] * y[m] * all);
                for (int j = 0; j < size; j++)
                {
                    partners[(j * BlockSites) + place] += all * z[j][m];
                }

                for (int part = 0; part < dependence.Length; part++)
                {
                    double w = linkWeights[part][entry];
                    if (w == 0)
                    {
                        continue;
                    }

                    Span<double> row = sum.Values.AsSpan((effects + part) * size, size);
                    partners[((effects + part) * BlockSites) + place] += w * shiftM;
                    for (int j = 0; j < size; j++)
                    {
                        row[j] += w * shiftN * z[j][m];
                    }

                    for (int other = 0; other < dependence.Length; other++)
                    {
                        row[effects + other] += w * linkWeights[other][entry] * shiftBoth;
                    }
                }
            }

            if (place == BlockSites - 1 || n == end - 1)
            {
                work.CheckCancelled();
                AddBlock(sum, z, n - place, place + 1, partners);
            }
        }

        return sum;
    }

    private static void AddBlock(SquareMatrix sum, double[][] z, int first, int count, double[] partners)
    {
        for (int i = 0; i < z.Length; i++)
        {
            for (int j = 0; j < z.Length; j++)
            {
                sum[i, j] += Vectors.Dot(new(z[i], first, count), new(partners, j * BlockSites, count));
            }
        }

        Array.Clear(partners);
    }
}
