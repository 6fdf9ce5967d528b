using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;
using AutoModels.Survey.Occupancy.Tables;

namespace AutoModels.Survey.Occupancy.Simulation;

/// <summary>Turns an occupancy model's draws into tables that are laid out as the user's own is.</summary>
internal static class SimulatedVisits
{
    /// <summary>The column that holds the map behind the visits.</summary>
    public const string TruePresence = "TruePresence";

    public static IEnumerable<SpatialData> Tables(OccupancyProcess model, SimulationRequest request, Work work)
    {
        OccupancyProcess process = request.NewData is null ? model : model.On(request.NewData, needsVisits: true, work);
        OccupancyStudy study = process.Study;
        if (request.Conditional && !study.HasRecords)
        {
            throw Errors.BadData(
                "NothingToCondition",
                $"-Conditional draws the true map given what the visits saw, and {study.Table.Source.Name} holds no "
                    + "responses. Leave it out, or give -NewData that does."
            );
        }

        DrawRequest draws = request.Draws;
        var sampler = new VisitSampler(process, draws, request.Conditional, work);
        var response = DrawnResponse.Of(
            OccupancyStudy.ResponseDesign(study.Table, study.Occupancy.Formula),
            Family.Logistic
        );
        string[] approximations = VisitSampler.Choice(process, draws).Warnings();
        string[] warnings = [.. process.Doubts, .. response.Warnings, .. approximations];
        string kind = approximations.Length > 0 ? "approximate draw" : "draw";
        foreach (int number in draws.Numbers)
        {
            work.Report("Simulating", number - draws.Skip, draws.Count);
            (double[] map, double[] recorded) = sampler.Draw(number);
            double[] truth = [.. map.Select((value, site) => study.Occupancy.IsComplete(site) ? value : double.NaN)];
            yield return study
                .Table.Filled(response, recorded, Column.OfNumbers(TruePresence, truth))
                .AsDraw($"{kind} {number} on {study.Table.Source.Name}", draws.Seed, warnings);
        }
    }

    /// <summary>An error if the draws would replace a column that the model needs.</summary>
    public static void RequireRoom(SpatialData data, Formula formula, Formula detection, VisitLayout layout)
    {
        string name = formula.RequireResponse().Label();
        string?[] taken = [.. data.Roles.Names(), layout.VisitColumn, layout.ReplicateColumn];
        IEnumerable<string?> inUse = taken.Concat(formula.Covariates).Concat(detection.Covariates);
        if (inUse.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw Errors.BadArgument(
                "ResponseInUse",
                $"The draws would replace '{name}', which locates, names or explains the sites or visits. "
                    + "Give the response another name, such as 'seen'."
            );
        }
    }

    /// <summary>An error unless the table and the user between them say which visits to make, and only once.</summary>
    public static void RequirePlan(OccupancyStudy study, VisitLayout layout)
    {
        SpatialData data = study.Table.Source;
        string name = study.Occupancy.Formula.RequireResponse().Label();
        int shown = study.Recorded.Length / study.SiteCount;
        if (layout.VisitColumn is null && layout.VisitCount is null && shown == 1)
        {
            throw Errors.BadArgument(
                "NoVisits",
                $"Nothing in {data.Name} says how often each site is visited. Add -VisitCount, "
                    + "or give a table with a row for each visit and name its column with -Visit."
            );
        }

        if (layout.VisitCount is int planned && planned != shown)
        {
            throw Errors.Conflict(
                $"-VisitCount is {planned}, but {data.Name} already has {Phrase.Count(shown, "column")} of '{name}'. "
                    + "Leave it out, or give the response another name."
            );
        }
    }
}
