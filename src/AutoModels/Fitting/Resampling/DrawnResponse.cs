using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Formulas;

namespace AutoModels.Fitting.Resampling;

/// <summary>Where a simulated response goes.</summary>
/// <param name="Blank">The table that each draw is put into.</param>
/// <param name="Name">The column that takes the draw.</param>
internal sealed record DrawnResponse(SpatialData Blank, string Name, string[] Warnings)
{
    /// <summary>
    /// A computed response such as I(count > 0) cannot be undone, so it gets a column of its own, and the columns
    /// behind it are dropped lest the observed values be fitted again in mistake for the draw.
    /// </summary>
    public static DrawnResponse Of(Design design, Family family)
    {
        (SpatialData data, Expression response) = (design.Data, design.Formula.RequireResponse());
        string[] sources = [.. response.Columns().Distinct()];
        if (
            sources is [var only]
            && (response.Key() == $"`{only}`" || (family == Family.Logistic && KeepsPresence(design, only)))
        )
        {
            return new(data, only, []);
        }

        Column?[] needed = [.. design.Formula.Covariates.Concat(data.Roles.Names()).Select(data.FindColumn)];
        Column[] kept =
        [
            .. data.Columns.Where(column =>
                needed.Contains(column) || !sources.Select(data.FindColumn).Contains(column)
            ),
        ];
        return new(
            data.With(data.Metadata with { Lines = null }, kept, []),
            response.Label(),
            [
                "The response is computed, so its draws are in a column of their own. To fit them, "
                    + $"start the formula with `{response.Label()}` in backticks.",
            ]
        );
    }

    /// <summary>The responses that -Conditional keeps, with NaN for those that are drawn.</summary>
    public static double[] Held(double[]? known, SpatialData data) =>
        known is not null && known.Contains(double.NaN)
            ? known
            : throw Errors.BadData(
                "NothingToCondition",
                "-Conditional draws the missing responses and keeps the known ones, "
                    + $"and {data.Name} does not have some of each. Leave it out, or give -NewData that has."
            );

    /// <summary>The table of one draw.</summary>
    /// <param name="label">The draw in a few words: "draw 3".</param>
    public SpatialData Table(string label, long seed, params IEnumerable<Column> drawn) =>
        Blank.WithColumns(drawn).AsDraw($"{label} on {Blank.Name}", seed, Warnings);

    // I(count > 0) and I(count >= 1) leave 0 and 1 as they are, so the same formula fits draws of presence.
    private static bool KeepsPresence(Design design, string column)
    {
        Expression response = design.Formula.RequireResponse();
        return !design.Formula.Covariates.Contains(column, StringComparer.OrdinalIgnoreCase)
            && (
                response.Key() == $"(`{column}`>0)"
                || response.Key() == $"(`{column}`>=1)"
                || response.Key() == $"(`{column}`!=0)"
                || response.Key() == $"(`{column}`==1)"
            );
    }
}
