using AutoModels.Data;
using AutoModels.Formulas;

namespace AutoModels.Fitting;

/// <summary>Where a simulated response goes in a table.</summary>
internal static class DrawnResponse
{
    /// <summary>
    /// The column that takes the draws. A computed response such as I(count > 0) cannot be undone, so it gets a column of its own, and
    /// the columns behind it are dropped lest the observed values be fitted again in mistake for the draw.
    /// </summary>
    public static (SpatialData Table, string Column, string[] Warnings) Place(Design design, Family family)
    {
        (SpatialData data, Expression response) = (design.Data, design.Formula.RequireResponse());
        string[] sources = [.. response.Columns().Distinct()];
        if (sources is [var only] && (response.Key() == $"`{only}`" || (family == Family.Logistic && KeepsPresence(design, only))))
        {
            return (data, only, []);
        }

        Column?[] needed = [.. design.Formula.Covariates.Concat([data.XColumn, data.YColumn, data.IdColumn]).OfType<string>().Select(data.FindColumn)];
        Column[] kept = [.. data.Columns.Where(column => needed.Contains(column) || !sources.Select(data.FindColumn).Contains(column))];
        return (new(data.Source, kept, data.Roles), response.Label(),
            [$"The response is computed, so its draws are in a column of their own. To fit them, start the formula with `{response.Label()}` in backticks."]);
    }

    // I(count > 0) and I(count >= 1) leave 0 and 1 as they are, so the same formula fits draws of presence.
    private static bool KeepsPresence(Design design, string column)
    {
        Expression response = design.Formula.RequireResponse();
        return !design.Formula.Covariates.Contains(column, StringComparer.OrdinalIgnoreCase)
            && (response.Key() == $"(`{column}`>0)" || response.Key() == $"(`{column}`>=1)" || response.Key() == $"(`{column}`!=0)" || response.Key() == $"(`{column}`==1)");
    }
}
