using System.Runtime.CompilerServices;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;

namespace AutoModels.PowerShell.Fitting;

/// <summary>A fit's draws as rows with one property a term. The module's type data calls this.</summary>
public static class DrawRows
{
    // Made once for each fit, so that indexing the rows in a loop stays linear.
    private static readonly ConditionalWeakTable<object, PSObject[]> Made = [];

    public static PSObject[]? Draws(SpatialFit fit) => Of(fit.Result.Draws);

    public static PSObject[]? Trace(AutoModels.Survey.SurveyFit fit) => Of(fit.State.Trace);

    /// <summary>The bootstrap's refits. One that failed keeps its row, with no values.</summary>
    public static PSObject[]? Replicates(SpatialFit fit)
    {
        string[] names = [.. fit.Coefficients.Concat(fit.Parameters).Select(row => row.Term)];
        return fit.Result.Bootstrap is not { } run ? null : Made.GetValue(run, _ =>
            [.. run.Replicates.Select((values, index) => Row([("Replicate", run.Request.Skip + index)], names, values))]);
    }

    private static PSObject[]? Of(DrawTable? draws) => draws is null ? null : Made.GetValue(draws, _ =>
        [.. Enumerable.Range(0, draws.Count).Select(draw => Row([("Chain", (draw / draws.Iterations) + 1), ("Iteration", (draw % draws.Iterations) + 1)], draws.Names, draws.Row(draw)))]);

    private static PSObject Row((string Name, int Value)[] place, string[] names, double[]? values)
    {
        var row = new PSObject();
        foreach ((string name, object? value) in place.Select(cell => (cell.Name, (object?)cell.Value))
            .Concat(names.Select((name, i) => (name, values is null || double.IsNaN(values[i]) ? null : (object?)values[i]))))
        {
            row.Properties.Add(new PSNoteProperty(row.Properties[name] is null ? name : name + "_1", value));
        }

        return row;
    }
}
