using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Survey.Occupancy.Simulation;

/// <summary>Each site's chance of being occupied, before and after its visits.</summary>
internal static class OccupancyPredictions
{
    private const int DefaultCount = 1000;
    private const int PosteriorDraws = 200;

    /// <param name="fitted">The chances given the visits, if the fit has found them already.</param>
    public static SpatialData Of(OccupancyProcess process, double[]? fitted, DrawRequest draws, Work work)
    {
        OccupancyStudy study = process.Study;
        SamplerChoice choice = VisitSampler.Choice(process, draws);
        double[] occupancy = Mean(process, process.Maps, draws, work);
        double[] known = study.Known();
        double[] given = fitted ?? (study.HasRecords ? Mean(process, process.MapsGivenVisits, draws, work) : occupancy);
        double[] prediction = [.. given.Select((chance, site) => known[site] == 1 ? 1 : chance)];
        List<Column> columns = [Column.OfNumbers("Occupancy", occupancy)];
        if (study.HasRecords)
        {
            columns.AddRange(OfVisits(process, occupancy, draws.Seed, work));
        }

        SpatialData table = Predictions.Table(study.Occupancy.Data, prediction, null, columns);
        string[] doubts = fitted is null ? [.. process.Doubts, .. choice.Warnings()] : [];
        return table.With(warnings: [.. table.Warnings, .. doubts], seed: fitted is null ? draws.Seed : null);
    }

    public static DrawRequest Draws(PredictionRequest request) =>
        new(request.Seed, request.Count ?? DefaultCount) { Sampler = request.Sampler, Sweeps = request.Sweeps };

    private static IEnumerable<Column> OfVisits(OccupancyProcess process, double[] occupancy, long seed, Work work)
    {
        OccupancyStudy study = process.Study;
        double[] visits = study.SumOverVisits(_ => 1);
        double[] detections = study.SumOverVisits(row => study.Recorded[row]);
        double[] miss = OverCoefficients(process, seed, PosteriorDraws, work, (_, coefficients) =>
            Array.ConvertAll(process.LogMissChances(coefficients), Math.Exp)
        );
        double Residual(double count, int site) =>
            count == 0 ? double.NaN : Math.Min(1, detections[site]) - (occupancy[site] * (1 - miss[site]));
        return
        [
            Column.OfNumbers("MissProbability", miss),
            Column.OfNumbers(ColumnName.Residual, [.. visits.Select(Residual)]),
            Column.OfNumbers("VisitCount", visits),
            Column.OfNumbers("DetectionCount", detections),
            Column.OfBooleans(ColumnName.Surveyed, visits.Select(count => count > 0)),
        ];
    }

    // With no neighbours, one map's conditional probabilities are already exact.
    private static double[] Mean(
        OccupancyProcess process,
        Func<double[], MapDistribution> maps,
        DrawRequest request,
        Work work
    )
    {
        var draws = new JointDraws(
            process.Links.Set,
            process.Plan,
            VisitSampler.Choice(process, request),
            work.Quiet()
        );
        int batches = process.Posterior is null
            ? 1
            : Math.Min(request.Count, process.IsIndependent ? DefaultCount : PosteriorDraws);
        int each = process.IsIndependent ? 1 : (request.Count + batches - 1) / batches;
        return OverCoefficients(process, request.Seed, batches, work, (batch, coefficients) =>
            draws.Probabilities(maps(coefficients), JointDraws.Stream(request.Seed, batch), each)
        );
    }

    /// <summary>A value for each site at the estimates, or its mean over some draws from the posterior.</summary>
    private static double[] OverCoefficients(
        OccupancyProcess process,
        long seed,
        int most,
        Work work,
        Func<int, double[], double[]> values
    )
    {
        int count = process.Posterior is null ? 1 : most;
        double[] mean = new double[process.Study.SiteCount];
        for (int draw = 0; draw < count; draw++)
        {
            work.Report("Simulating", draw, count);
            Vectors.AddScaled(mean, 1, values(draw, process.CoefficientsOf(seed, draw)));
        }

        return Array.ConvertAll(mean, sum => sum / count);
    }
}
