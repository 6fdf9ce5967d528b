using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Charts.Findings;

/// <summary>Finds the column by which a reader knows the sites.</summary>
internal static class SiteNames
{
    private const int RowsToJudgeBy = 500;

    /// <summary>
    /// The column that was asked for, or else one of words that mostly differ, or else the id, or the areas' codes.
    /// </summary>
    public static string? Column(SpatialData sites, string? asked)
    {
        if (asked is not null)
        {
            return sites.Column(asked).Name;
        }

        Column? names = sites
            .Columns.Where(HoldsNames)
            .OrderByDescending(column => column.Name.Contains("name", StringComparison.OrdinalIgnoreCase))
            .ThenBy(column => column.Name == sites.IdColumn)
            .FirstOrDefault();
        return names?.Name
            ?? sites.IdColumn
            ?? (sites.HasShapes ? sites.Columns.FirstOrDefault(HoldsCodes)?.Name : null);
    }

    private static bool HoldsCodes(Column column) => column.Texts.OfType<string>().Distinct().Count() == column.Length;

    // Codes such as E06000001 are mostly digits, and names mostly letters. A few names may come twice.
    private static bool HoldsNames(Column column)
    {
        string[] texts = [.. column.Texts.Take(RowsToJudgeBy).OfType<string>().Distinct()];
        return texts.Length > 0.8 * Math.Min(column.Length, RowsToJudgeBy)
            && texts.Sum(text => text.Count(char.IsLetter)) > texts.Sum(text => text.Count(char.IsDigit));
    }
}
