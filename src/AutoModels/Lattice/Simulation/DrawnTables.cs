using System.Collections.Concurrent;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;

namespace AutoModels.Lattice.Simulation;

/// <summary>Turns an auto-model's draws into tables, a batch at a time.</summary>
internal static class DrawnTables
{
    private const int BatchValues = 1 << 21,
        MostInBatch = 256;

    public static IEnumerable<SpatialData> Of(
        AutoModel model,
        DrawRequest request,
        double[]? held,
        IReadOnlyList<string> doubts,
        Work work
    )
    {
        Func<IMapSampler> newSampler = model.Samplers(request, held, work);
        DrawnResponse response = model.Destination();
        IReadOnlyList<string> approximations = model.Approximations(request);
        response = response with { Warnings = [.. doubts, .. response.Warnings, .. approximations] };
        string kind = approximations.Count > 0 ? "approximate draw" : "draw";
        var idle = new ConcurrentStack<IMapSampler>();
        int batch = work.Threads * Math.Clamp(BatchValues / work.Threads / model.SiteCount, 1, MostInBatch);
        for (int done = 0; done < request.Count; done += batch)
        {
            work.Report("Simulating", done, request.Count);
            var tables = new SpatialData[Math.Min(batch, request.Count - done)];
            work.Quiet()
                .For("Simulating", tables.Length, index =>
                {
                    IMapSampler sampler = idle.TryPop(out IMapSampler? spare) ? spare : newSampler();
                    long number = (long)request.Skip + done + index;
                    Column drawn = sampler.DrawColumn(number, response.Name, model.SiteCount);
                    idle.Push(sampler);
                    tables[index] = response.Table($"{kind} {number}", request.Seed, drawn);
                });
            foreach (SpatialData table in tables)
            {
                yield return table;
            }
        }
    }
}
