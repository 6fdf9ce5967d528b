using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>
/// Each site's mean under an auto-model, given whatever responses its table holds. Averaging the conditional means has
/// the same expectation as averaging the draws, and much less noise.
/// </summary>
internal static class SimulatedMeans
{
    private const int DefaultCount = 1000,
        Blocks = 16;

    public static SpatialData Of(AutoModel model, PredictionRequest request, Work work, string[]? doubts = null)
    {
        double[]? held = model.KnownResponses();
        bool nothingToDraw = held is not null && !held.AsSpan().Contains(double.NaN);
        var draws = new DrawRequest(request.Seed, request.Count ?? DefaultCount)
        {
            Sampler = request.Sampler,
            Sweeps = request.Sweeps,
        };
        (double[] mean, double[] error) = Average(
            model.Samplers(draws, held, work),
            draws.Count,
            model.SiteCount,
            work
        );
        List<Column> more = [Column.OfNumbers(nameof(Coefficient.MonteCarloError), error)];
        if (held is not null)
        {
            more.Add(Predictions.Surveyed(held));
        }

        SpatialData table = Predictions.Table(model.Data, mean, held, more);
        string[] warnings = !nothingToDraw
            ? [.. model.Approximations(draws), .. model.DoubtsGiven(held)]
            :
            [
                $"{model.Data.Name} has a response at every site, so each prediction is given the neighbours "
                    + "as observed. For marginal means, remove or empty that column.",
            ];
        return table.With(
            warnings: [.. model.Warnings, .. table.Warnings, .. warnings, .. doubts ?? []],
            seed: request.Seed
        );
    }

    // Sums are about the first draw, which keeps the variance accurate, and in fixed blocks, so that threads change
    // nothing.
    private static (double[] Mean, double[] Error) Average(
        Func<IMapSampler> newSampler,
        int count,
        int sites,
        Work work
    )
    {
        double[] origin = new double[sites],
            firstMap = new double[sites];
        IMapSampler first = newSampler();
        first.Draw(0, firstMap);
        first.ConditionalMeans(firstMap, origin);
        var sums = new (double[] Values, double[] Squares)[Math.Min(Blocks, count)];
        work.For("Simulating", sums.Length, newSampler, (block, sampler) =>
        {
            double[] map = new double[sites],
                means = new double[sites];
            (double[] values, double[] squares) = sums[block] = (new double[sites], new double[sites]);
            for (int draw = block; draw < count; draw += sums.Length)
            {
                work.CheckCancelled();
                sampler.Draw(draw, map);
                sampler.ConditionalMeans(map, means);
                Vectors.AddScaled(means, -1, origin);
                Vectors.AddScaled(values, 1.0 / count, means);
                Vectors.Multiply(means, means, means);
                Vectors.AddScaled(squares, 1.0 / count, means);
            }
        });
        (double[] shift, double[] meanSquare) = sums[0];
        foreach ((double[] values, double[] squares) in sums.Skip(1))
        {
            Vectors.AddScaled(shift, 1, values);
            Vectors.AddScaled(meanSquare, 1, squares);
        }

        Vectors.AddScaled(origin, 1, shift);
        return (
            origin,
            [
                .. meanSquare.Select(
                    (square, site) => Math.Sqrt(Math.Max(0, square - (shift[site] * shift[site])) / (count - 1))
                ),
            ]
        );
    }
}
