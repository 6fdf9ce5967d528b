using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Simulation;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>Draws the whole table of a model of seasons. A row that starts a site's series stays as it is.</summary>
/// <param name="unmoved">The conditional means in the seasons that no draw reaches.</param>
internal sealed class SeasonSampler(
    AutoLogisticModel model,
    SeasonStep[] steps,
    SeasonChain chain,
    double[] held,
    Lazy<double[]> unmoved,
    long seed
) : IMapSampler
{
    public static Func<IMapSampler> Makers(AutoLogisticModel model, DrawRequest request, double[]? held, Work work)
    {
        SeasonPanel panel = model.Panel!;
        panel.Lags.RequireDrawable();
        var choice = SamplerChoice.Of(request);
        double[] kept = WithStarts(model, held);
        bool IsDrawn(int[] rows) => Array.Exists(rows, row => double.IsNaN(kept[row]));
        int first = Math.Max(0, Array.FindIndex(panel.RowsOf, IsDrawn) - 1);
        int end = Math.Min(panel.RowsOf.Length, Array.FindLastIndex(panel.RowsOf, IsDrawn) + 1 + panel.Lags.Depth);
        SeasonStep[] steps = SeasonStep.Of(model, kept, first, end);
        Lazy<double[]> unmoved = new(() => model.ConditionalMeans(kept, model.State.Coefficients));
        return () => new SeasonSampler(model, steps, new(model, steps, choice, work), kept, unmoved, request.Seed);
    }

    /// <summary>What is held, and the known responses that start each site's series.</summary>
    public static double[] WithStarts(AutoLogisticModel model, double[]? held)
    {
        double[] response = model.StartingResponses();
        double Kept(bool isStart, int row) =>
            held is not null && !double.IsNaN(held[row]) ? held[row]
            : isStart ? response[row]
            : double.NaN;
        return [.. model.Panel!.IsStart.Select(Kept)];
    }

    public void Draw(long number, double[] map)
    {
        chain.Draw(seed, number, model.CoefficientsOf(seed, number));
        held.CopyTo(map, 0);
        for (int index = 0; index < steps.Length; index++)
        {
            Scatter(index, chain.Maps[index], map);
        }
    }

    public void ConditionalMeans(double[] map, double[] means)
    {
        unmoved.Value.CopyTo(means, 0);
        for (int index = 0; index < steps.Length; index++)
        {
            Scatter(index, chain.Probabilities(index), means);
        }

        bool[] isStart = model.Panel!.IsStart;
        for (int row = 0; row < means.Length; row++)
        {
            means[row] = isStart[row] ? map[row] : means[row];
        }
    }

    private void Scatter(int index, double[] values, double[] whole)
    {
        int[] rows = model.Panel!.RowsOf[steps[index].Number];
        for (int place = 0; place < rows.Length; place++)
        {
            whole[rows[place]] = values[place];
        }
    }
}
