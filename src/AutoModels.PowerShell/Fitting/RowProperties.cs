using System.Runtime.CompilerServices;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Validation;
using AutoModels.PowerShell.Binding.Rows;
using AutoModels.Survey;

namespace AutoModels.PowerShell.Fitting;

/// <summary>
/// The properties of results that are rows of PowerShell objects. The module's type data names these getters.
/// </summary>
public static class RowProperties
{
    // The format file shows rows of this name as it does sites, with their significant digits.
    private const string DrawTypeName = "AutoModels.Draw";

    // Made once for each result, so that indexing the rows in a loop stays linear.
    private static readonly ConditionalWeakTable<object, PSObject[]> Made = [];

    public static PSObject[]? Draws(PSObject fit) => Of(((SpatialFit)fit.BaseObject).Result.Draws);

    public static PSObject[]? Trace(PSObject fit) => Of(((SurveyFit)fit.BaseObject).State.Trace);

    public static PSObject[] Predictions(PSObject validation) =>
        Made.GetValue(validation.BaseObject, result => [.. SiteRows.Of(((CrossValidation)result).Table)]);

    /// <summary>The bootstrap's refits. One that failed keeps its row, with no values.</summary>
    public static PSObject[]? Replicates(PSObject bootstrapped)
    {
        var fit = (SpatialFit)bootstrapped.BaseObject;
        string[] names = [.. fit.Rows.Select(row => row.Term)];
        return fit.Result.Bootstrap is not { } run
            ? null
            : Made.GetValue(run, _ =>
                [
                    .. run.Replicates.Select(
                        (values, index) => Row([("Replicate", run.Request.Skip + index)], names, values)
                    ),
                ]
            );
    }

    private static PSObject[]? Of(DrawTable? draws) =>
        draws is null
            ? null
            : Made.GetValue(draws, _ =>
                [
                    .. Enumerable
                        .Range(0, draws.Count)
                        .Select(draw =>
                            Row(
                                [
                                    ("Chain", (draw / draws.Iterations) + 1),
                                    ("Iteration", (draw % draws.Iterations) + 1),
                                ],
                                draws.Names,
                                draws.Row(draw)
                            )
                        ),
                ]
            );

    private static PSObject Row((string Name, int Value)[] place, string[] names, double[]? values)
    {
        var row = new PSObject();
        row.TypeNames.Insert(0, DrawTypeName);
        foreach (
            (string name, object? value) in place
                .Select(cell => (cell.Name, (object?)cell.Value))
                .Concat(
                    names.Select(
                        (name, i) => (name, values is null || double.IsNaN(values[i]) ? null : (object?)values[i])
                    )
                )
        )
        {
            row.Properties.Add(new PSNoteProperty(row.Properties[name] is null ? name : name + "_1", value));
        }

        return row;
    }
}
