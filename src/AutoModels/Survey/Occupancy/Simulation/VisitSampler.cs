using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Survey.Occupancy.Simulation;

/// <summary>One simulated study.</summary>
/// <param name="Map">Whether each site is occupied.</param>
/// <param name="Recorded">What each row's visit saw, with NaN for those that are not made.</param>
internal sealed record DrawnStudy(double[] Map, double[] Recorded);

/// <summary>Makes the numbered draws of one request. It belongs to one thread at a time.</summary>
/// <param name="conditional">Whether the map is drawn given the visits, which then stay as they were recorded.</param>
internal sealed class VisitSampler(OccupancyProcess process, DrawRequest request, bool conditional, Work work)
{
    private readonly BinarySampler sampler = new(process.Plan, Choice(process, request), work);
    private double[]? coefficients;
    private double[] logits = [];

    public static SamplerChoice Choice(OccupancyProcess process, DrawRequest request)
    {
        if (process.IsIndependent)
        {
            request.RefuseSampler("A model with independent sites");
        }

        return SamplerChoice.Of(request);
    }

    public DrawnStudy Draw(long number)
    {
        Use(process.CoefficientsOf(request.Seed, number));
        OccupancyStudy study = process.Study;
        double[] map = new double[study.SiteCount];
        sampler.Draw(request.Seed, number, map);
        if (conditional)
        {
            return new(map, study.Recorded);
        }

        var random = new RandomSource(request.Seed, number, -3);
        double[] recorded = Vectors.Filled(study.Recorded.Length, double.NaN);
        foreach (int row in process.Rows)
        {
            bool noticed = LogisticCurve.Logit(random.NextDouble()) < logits[row];
            recorded[row] = noticed ? map[study.Table.SiteOfRow[row]] : 0;
        }

        return new(map, recorded);
    }

    private void Use(double[] chosen)
    {
        if (ReferenceEquals(chosen, coefficients))
        {
            return;
        }

        coefficients = chosen;
        MapDistribution maps = conditional ? process.MapsGivenVisits(chosen) : process.Maps(chosen);
        sampler.Set(maps.Field, maps.Dependence, maps.Held);
        logits = process.DetectionLogits(chosen);
    }
}
