using System.Collections.Concurrent;
using AutoModels.Data;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;

namespace AutoModels.Lattice.Simulation;

/// <summary>Turns an auto-model's draws into tables, a batch at a time.</summary>
internal static class DrawnTables
{
    private const int BatchValues = 1 << 21, MostInBatch = 256;

    public static IEnumerable<SpatialData> Of(AutoModel model, DrawRequest request, double[]? held, Work work)
    {
        Func<IMapSampler> newSampler = model.Samplers(request, held, work);
        (SpatialData blank, string response, string[] warnings) = PlaceForResponse(model.Design);
        warnings = [.. warnings, .. model.Approximations(request)];
        string kind = model.Approximations(request).Count > 0 ? "approximate draw" : "draw";
        var idle = new ConcurrentBag<IMapSampler>();
        int batch = work.Threads * Math.Clamp(BatchValues / work.Threads / model.SiteCount, 1, MostInBatch);
        for (int done = 0; done < request.Count; done += batch)
        {
            work.Report("Simulating", done, request.Count);
            var tables = new SpatialData[Math.Min(batch, request.Count - done)];
            new Work(work.Threads, null, work.Cancellation).For("Simulating", tables.Length, index =>
            {
                IMapSampler sampler = idle.TryTake(out IMapSampler? spare) ? spare : newSampler();
                long number = (long)request.Skip + done + index;
                double[] map = GC.AllocateUninitializedArray<double>(model.SiteCount);
                sampler.Draw(number, map);
                idle.Add(sampler);
                tables[index] = blank.WithColumns(Column.OfNumbers(response, map)).WithWarnings(warnings).AsDraw($"{kind} {number} on {blank.Name}", request.Seed);
            });
            foreach (SpatialData table in tables)
            {
                yield return table;
            }
        }
    }

    /// <summary>
    /// The column that takes the draws. A computed response such as I(count > 0) cannot be undone, so it gets a column of its own, and
    /// the columns behind it are dropped lest the observed values be fitted again in mistake for the draw.
    /// </summary>
    private static (SpatialData Table, string Column, string[] Warnings) PlaceForResponse(Design design)
    {
        (SpatialData data, Expression response) = (design.Data, design.Formula.RequireResponse());
        string[] sources = [.. response.Columns().Distinct()];
        if (sources is [var only] && (response.Key() == $"`{only}`" || KeepsPresence(design, only)))
        {
            return (data, only, []);
        }

        Column?[] needed = [.. design.Formula.Covariates.Concat([data.XColumn, data.YColumn, data.IdColumn]).OfType<string>().Select(data.FindColumn)];
        Column[] kept = [.. data.Columns.Where(column => needed.Contains(column) || !sources.Select(data.FindColumn).Contains(column))];
        return (new(data.Source, kept, data.Roles), response.Label(),
            [$"The response is computed, so its draws are in a column of their own. To fit them, start the formula with `{response.Label()}` in backticks."]);
    }

    // I(count > 0) and I(count >= 1) leave 0 and 1 as they are, so the same formula fits the draws.
    private static bool KeepsPresence(Design design, string column)
    {
        Expression response = design.Formula.RequireResponse();
        return !design.Formula.Covariates.Contains(column, StringComparer.OrdinalIgnoreCase)
            && (response.Key() == $"(`{column}`>0)" || response.Key() == $"(`{column}`>=1)" || response.Key() == $"(`{column}`!=0)" || response.Key() == $"(`{column}`==1)");
    }
}
