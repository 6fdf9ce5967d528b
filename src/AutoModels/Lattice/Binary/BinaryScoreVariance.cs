using System.Runtime.CompilerServices;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Binary;

/// <summary>
/// J for a binary model of any parameterisation: H plus, for each pair of neighbours, the expected product of their scores
/// given all other sites. The observed products would be simpler, but often make J indefinite.
/// </summary>
internal static class BinaryScoreVariance
{
    private const double LeastEigenvalue = 0.05;
    private const int ChunkSites = 16_384;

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
        int[] sites = model.Problem.Sites, placeOfSite = new int[model.Problem.Data.SiteCount];
        double[] odds = new double[sites.Length];
        Array.Fill(placeOfSite, -1);
        for (int place = 0; place < sites.Length; place++)
        {
            placeOfSite[sites[place]] = place;
            odds[place] = BoundedExp(model.Predictor[place]);
        }

        var sums = new SquareMatrix[(sites.Length + ChunkSites - 1) / ChunkSites];
        work.For("Finding standard errors", sums.Length, chunk => sums[chunk] = SumPairs(model, placeOfSite, odds, chunk * ChunkSites, work));
        SquareMatrix pairs = sums.Aggregate((total, sum) => total + sum);
        return model.Information + pairs + pairs.Transposed();
    }

    // Products of a few of these must stay finite.
    private static double BoundedExp(double value) => Math.Exp(Math.Clamp(value, -100, 100));

    [MethodImpl(Vectors.Hot)]
    private static SquareMatrix SumPairs(ConditionalModel model, int[] placeOfSite, double[] odds, int first, Work work)
    {
        (SparseRows weights, int[] sites, double[] y, double[][] z) = (model.Problem.Weights.Matrix, model.Problem.Sites, model.Problem.FittedResponse, model.Gradient);
        int last = z.Length - 1;
        SquareMatrix sum = SquareMatrix.Zero(z.Length);
        double[] partners = new double[z.Length];
        double w = 0, boost = 1;
        for (int n = first; n < Math.Min(sites.Length, first + ChunkSites); n++)
        {
            work.CheckCancelled();
            Array.Clear(partners);
            for (int entry = weights.Starts[sites[n]]; entry < weights.Starts[sites[n] + 1]; entry++)
            {
                int m = placeOfSite[weights.Neighbours[entry]];
                if (m <= n)
                {
                    continue;
                }

                if (weights.Weights[entry] != w)
                {
                    (w, boost) = (weights.Weights[entry], BoundedExp(model.Dependence * weights.Weights[entry]));
                }

                // Odds with the partner at 0, then c_ab = P(a, b) (a − p_n(b)) (b − p_m(a)) for the four states.
                double oddsN = odds[n] / (1 + (y[m] * (boost - 1))), oddsM = odds[m] / (1 + (y[n] * (boost - 1)));
                double absentN0 = 1 / (1 + oddsN), absentN1 = 1 / (1 + (oddsN * boost)), absentM0 = 1 / (1 + oddsM), absentM1 = 1 / (1 + (oddsM * boost));
                double common = oddsN * oddsM / (1 + oddsN + oddsM + (oddsN * oddsM * boost));
                double c00 = common * absentN0 * absentM0, c10 = -common * boost * absentN0 * absentM1;
                double c01 = -common * boost * absentN1 * absentM0, c11 = common * boost * absentN1 * absentM1;

                // In state (a, b), z_n's last entry moves by w (b − y_m) and z_m's by w (a − y_n).
                double all = c00 + c10 + c01 + c11, shiftN = w * (c01 + c11 - (y[m] * all)), shiftM = w * (c10 + c11 - (y[n] * all));
                for (int j = 0; j <= last; j++)
                {
                    partners[j] += all * z[j][m];
                    sum[last, j] += shiftN * z[j][m];
                }

                partners[last] += shiftM;
                sum[last, last] += w * w * (c11 - (y[n] * (c01 + c11)) - (y[m] * (c10 + c11)) + (y[n] * y[m] * all));
            }

            for (int i = 0; i <= last; i++)
            {
                for (int j = 0; j <= last; j++)
                {
                    sum[i, j] += z[i][n] * partners[j];
                }
            }
        }

        return sum;
    }
}
