using AutoModels.Neighbourhoods;
using MathNet.Numerics.Distributions;

namespace AutoModels.Tests.Lattice.Logistic;

/// <summary>
/// The autologistic distribution on a few sites, by listing every map. Bit n of a state is site n's response.
/// </summary>
internal static class EnumeratedModel
{
    /// <summary>Proportional to exp(yᵀXβ − η yᵀWc + η yᵀWy / 2).</summary>
    /// <param name="centre">c, as a function of a site's xβ.</param>
    public static double[] Probabilities(
        SparseRows weights,
        double[] linear,
        double dependence,
        Func<double, double> centre
    )
    {
        double[] centres = [.. linear.Select(centre)],
            mass = new double[1 << linear.Length];
        for (int state = 0; state < mass.Length; state++)
        {
            double energy = 0;
            for (int site = 0; site < linear.Length; site++)
            {
                for (int entry = weights.Starts[site]; entry < weights.Starts[site + 1]; entry++)
                {
                    int other = weights.Neighbours[entry];
                    energy +=
                        Bit(state, site)
                        * dependence
                        * weights.Weights[entry]
                        * ((Bit(state, other) / 2.0) - centres[other]);
                }

                energy += Bit(state, site) * linear[site];
            }

            mass[state] = Math.Exp(energy);
        }

        double total = mass.Sum();
        return [.. mass.Select(value => value / total)];
    }

    public static Func<double, double> Centre(AutoModels.Lattice.Parameterisation parameterisation) =>
        parameterisation switch
        {
            AutoModels.Lattice.Parameterisation.Centred => linear => 1 / (1 + Math.Exp(-linear)),
            AutoModels.Lattice.Parameterisation.Symmetric => _ => 0.5,
            _ => _ => 0,
        };

    /// <summary>The distribution given the known responses, which are those that are not NaN.</summary>
    public static double[] Given(double[] probabilities, double[] known)
    {
        double[] mass = [.. probabilities.Select((value, state) => Agrees(state, known) ? value : 0)];
        double total = mass.Sum();
        return [.. mass.Select(value => value / total)];
    }

    public static bool Agrees(int state, double[] known) =>
        known.Index().All(site => double.IsNaN(site.Item) || site.Item == Bit(state, site.Index));

    public static int Bit(int state, int site) => (state >> site) & 1;

    public static int StateOf(ReadOnlySpan<double> map)
    {
        int state = 0;
        for (int site = 0; site < map.Length; site++)
        {
            state |= (int)map[site] << site;
        }

        return state;
    }

    /// <summary>
    /// The p-value of Pearson's test that the draws follow the probabilities. States expected fewer than ten times are
    /// pooled.
    /// </summary>
    public static double GoodnessOfFit(double[] probabilities, int count, Func<int, int> drawState)
    {
        int[] seen = new int[probabilities.Length];
        for (int draw = 0; draw < count; draw++)
        {
            seen[drawState(draw)]++;
        }

        Assert.DoesNotContain(seen.Index(), state => state.Item > 0 && probabilities[state.Index] == 0);
        (double Seen, double Expected)[] cells =
        [
            .. seen.Index()
                .Where(state => probabilities[state.Index] > 0)
                .GroupBy(state => probabilities[state.Index] * count < 10 ? -1 : state.Index)
                .Select(pool =>
                    ((double)pool.Sum(state => state.Item), count * pool.Sum(state => probabilities[state.Index]))
                ),
        ];
        return 1
            - ChiSquared.CDF(
                cells.Length - 1,
                cells.Sum(cell => Math.Pow(cell.Seen - cell.Expected, 2) / cell.Expected)
            );
    }
}
