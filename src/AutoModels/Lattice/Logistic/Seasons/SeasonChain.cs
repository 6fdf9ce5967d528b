using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>
/// Draws seasons in order, and feeds each into the next. The first keeps the lags of its table. It belongs to one
/// thread at a time.
/// </summary>
internal sealed class SeasonChain(AutoLogisticModel model, SeasonStep[] steps, SamplerChoice choice, Work work)
{
    private readonly Dictionary<SweepPlan, BinarySampler> samplers = [];
    private readonly double[][] fields = new double[steps.Length][];
    private double[] dependence = [];

    /// <summary>Each step's map in the last draw.</summary>
    public double[][] Maps { get; } = Array.ConvertAll(steps, step => new double[step.Held.Length]);

    private SeasonPanel Panel => model.Panel!;

    /// <summary>Draws with one seed and number share their random numbers, whatever their coefficients.</summary>
    public void Draw(long seed, long number, double[] coefficients)
    {
        dependence = coefficients[model.Layout.Dependence];
        SeasonMap? before = null;
        for (int index = 0; index < steps.Length; index++)
        {
            work.CheckCancelled();
            SeasonStep step = steps[index];
            SpatialData table = before is null
                ? step.Map.Table
                : Panel.Lags.AddBeforeDraw(step.Map, before, step.Earlier);
            int[] everySite = [.. Enumerable.Range(0, table.SiteCount)];
            Design design = model.Design.On(Panel.ForCentring(table, step.Earlier, [everySite]));
            fields[index] = model.Field(design, step.Map.Weights, coefficients);
            DrawSeason(index, design, (long)RandomSource.Key(seed, step.Number, -3), number);
            before = Panel.Lags.AddAfterDraw(step.Map with { Table = table }, Known(step, Maps[index]));
        }
    }

    /// <summary>Each site's probability given its neighbours and its past, in one step of the last draw.</summary>
    public double[] Probabilities(int index)
    {
        double[] probabilities = new double[Maps[index].Length];
        AutoLogisticModel.ConditionalProbabilities(
            steps[index].Map.Weights,
            fields[index],
            dependence,
            Maps[index],
            probabilities
        );
        return probabilities;
    }

    private static double[] Known(SeasonStep step, double[] map)
    {
        double[] known = [.. step.Response];
        for (int site = 0; site < known.Length; site++)
        {
            known[site] = double.IsNaN(step.Held[site]) ? map[site] : known[site];
        }

        return known;
    }

    private static double[] WithStarts(SeasonStep step, long seed, long number)
    {
        double[] held = [.. step.Held];
        var random = new RandomSource(seed, number, -1);
        Array.ForEach(step.UnknownStarts, site => held[site] = random.NextDouble() < step.StartShare ? 1 : 0);
        return held;
    }

    private void DrawSeason(int index, Design design, long seed, long number)
    {
        SeasonStep step = steps[index];
        double[] held = step.UnknownStarts.Length == 0 ? step.Held : WithStarts(step, seed, number);
        if (!held.AsSpan().Contains(double.NaN))
        {
            held.CopyTo(Maps[index], 0);
            return;
        }

        AutoLogisticModel.RequireField(design, step.Map.Weights, fields[index], held);
        if (!samplers.TryGetValue(step.Plan.Value, out BinarySampler? sampler))
        {
            sampler = new(step.Plan.Value, choice, work);
            samplers.Add(step.Plan.Value, sampler);
        }

        sampler.Set(fields[index], dependence, held);
        sampler.Draw(seed, number, Maps[index]);
    }
}
