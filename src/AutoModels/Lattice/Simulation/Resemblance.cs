using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>
/// Pseudo-likelihood fits each site to its neighbours as observed. With a wide neighbourhood it can do that well, and
/// still give a model whose own maps fill up or empty out. Whatever is then found by simulation describes those maps
/// and not the data.
/// </summary>
internal static class Resemblance
{
    /// <summary>The gap between two means that matters, in standard deviations of the response between sites.</summary>
    public const double LeastGap = 0.25;

    private const int Maps = 16;

    // The gap must also be this many Monte Carlo errors.
    private const double LeastErrors = 4;

    /// <summary>
    /// A warning if a fitted model's maps of its own sites have a mean far from that of the data, or else none.
    /// </summary>
    /// <param name="results">What rests on the maps, in the plural: "predictions".</param>
    public static string[] Doubts(AutoModel model, Sampler? sampler, int? sweeps, string results, Work work)
    {
        if (model.KnownResponses() is not { } response)
        {
            return [];
        }

        double[] means = new double[Maps];
        int[] sites =
        [
            .. Enumerable
                .Range(0, response.Length)
                .Where(site => !double.IsNaN(response[site]) && model.Design.IsComplete(site)),
        ];
        double[] held =
        [
            .. response.Select(
                (value, site) =>
                    model.Design.IsComplete(site) ? double.NaN
                    : double.IsNaN(value) ? 0
                    : value
            ),
        ];
        try
        {
            work.For(
                "Checking the model's maps",
                Maps,
                model.Samplers(new(1, Maps) { Sampler = sampler, Sweeps = sweeps }, held, work),
                (index, own) =>
                {
                    double[] map = new double[response.Length];
                    own.Draw(index, map);
                    means[index] = Sample.Mean(Vectors.Gather(map, sites));
                }
            );
        }
        catch (AutoModelsException error)
            when (error.Id is "DependenceTooStrong" or "MissingCovariate" or "MissingResponse")
        {
            // Draws at other sites, or given some responses, may be possible where these are not.
            return [];
        }

        double[] observed = Vectors.Gather(response, sites);
        (double simulated, double seen) = (Sample.Mean(means), Sample.Mean(observed));
        double allowed = Math.Max(
            LeastGap * Sample.StandardDeviation(observed),
            LeastErrors * Sample.StandardDeviation(means) / Math.Sqrt(Maps)
        );
        return Math.Abs(simulated - seen) <= allowed
            ? []
            :
            [
                $"Do not trust these {results}: they rest on maps drawn from the fitted model, "
                    + $"which at its own sites have a mean response of {Phrase.Number(simulated, 3)} "
                    + $"where the data have {Phrase.Number(seen, 3)}. Try a smaller neighbourhood, "
                    + "or maximum likelihood where the model has it.",
            ];
    }
}
