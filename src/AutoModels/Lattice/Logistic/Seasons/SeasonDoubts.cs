using AutoModels.Data;
using AutoModels.Formulas;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>What a model of seasons says about the rows and seasons that its table lacks.</summary>
internal static class SeasonDoubts
{
    public static AutoModelsException Repeated(SpatialData data, string time, int first, int second) =>
        Errors.BadData(
            "DuplicateLocation",
            $"Two rows of one '{time}' are at the same location, {data.SiteName(second)}: {data.Where(first)} and "
                + $"{data.Where(second)}. Remove or merge one, or name their fields with -Replicate."
        );

    public static AutoModelsException MissingResponse(Design design, double[] response) =>
        Errors.BadData(
            "MissingResponse",
            $"The response '{design.Formula.RequireResponse().Label()}' is missing on "
                + $"{Phrase.Count(response.Count(double.IsNaN), "row")}, first on "
                + $"{design.Data.Where(Array.IndexOf(response, double.NaN))}. Unsurveyed is not absent, and with -Time "
                + "no method fills it in. Add -DropMissing to fit only the rows that do not rest on a missing value."
        );

    public static AutoModelsException NoPast(SeasonPanel panel) =>
        Calendar.Invalid(
            $"No site of {panel.Data.Name} has a row in {panel.Lags.Depth + 1} successive values of "
                + $"'{panel.Columns.Time}', so there is no change to explain. Give -Time a column that has one "
                + "value for a whole survey, such as its year, and keep each site's coordinates the same."
        );

    public static AutoModelsException NoStart(SpatialData data, string response, string season) =>
        Errors.BadData(
            "MissingResponse",
            $"Each season is drawn given the one before, so '{response}' must be known in {season}, and {data.Name} "
                + "does not have it. Fill it in there. To forecast from a fit's last season, use "
                + "Get-ModelPrediction -Ahead."
        );

    /// <summary>The seasons and the changes of sites in a few words, for the summary.</summary>
    public static string Describe(SeasonPanel panel)
    {
        Calendar calendar = panel.Calendar;
        int leaving = panel.SiteOfRow.Distinct().Count() - panel.RowsOf[^1].Length;
        string given = panel.Lags.Depth == 1 ? "the first is" : $"the first {panel.Lags.Depth} are";
        return $"{calendar.Count} of '{calendar.Name}', from {calendar.Labels[0]} to {calendar.Labels[^1]}; "
            + $"{given} taken as given"
            + (leaving == 0 ? "" : $"; {Phrase.Count(leaving, "site leaves", "sites leave")} before the last");
    }

    public static IEnumerable<string> Of(SeasonPanel panel)
    {
        Calendar calendar = panel.Calendar;
        int[] restarts = [.. Enumerable.Range(1, calendar.Count - 1).Where(season => !calendar.Follows(season))];
        if (restarts.Length > 0)
        {
            string Between(int season) => $"between {calendar.Labels[season - 1]} and {calendar.Labels[season]}";
            yield return $"'{calendar.Name}' has a gap {Phrase.List(restarts.Select(Between), 4)}. The missing "
                + "seasons are not taken for absence: the map after a gap is taken as given, as the first is. "
                + "If the seasons do follow each other, number them 1, 2, 3 in another column for -Time.";
        }

        if (calendar.IsUneven)
        {
            yield return $"The seasons of '{calendar.Name}' are not equally far apart, but the model gives every "
                + "step the same persistence and colonisation. To let them differ, add the interval as a covariate.";
        }

        int[] unlinked =
        [
            .. Enumerable
                .Range(0, panel.Earlier.Length)
                .Where(row => panel.Earlier[row] < 0 && calendar.Follows(calendar.SeasonOfRow[row])),
        ];
        if (unlinked is [int first, ..])
        {
            yield return $"{Phrase.Count(unlinked.Length, "row has", "rows have")} no row for the same site in the "
                + $"'{calendar.Name}' before, because the site enters late or is missing from a season. The first is "
                + $"{panel.Data.SiteName(first)}, on {panel.Data.Where(first)}. That is not taken for absence: such a "
                + "row is a neighbour but is not fitted, and a site is no neighbour in a season that lacks it.";
        }
    }

    /// <summary>The ways in which draws fall short of being conditional on all that is held.</summary>
    /// <param name="held">The responses that are kept, with NaN for those that are drawn.</param>
    public static IEnumerable<string> OfDraws(SeasonPanel panel, double[] held, int firstSeason = 0)
    {
        int[][] seasons = panel.RowsOf[firstSeason..];
        int unknown = seasons.Sum(rows => rows.Count(row => panel.IsStart[row] && double.IsNaN(held[row])));
        if (unknown > 0)
        {
            yield return $"{Phrase.Count(unknown, "response is", "responses are")} missing where a site starts. Each "
                + "was drawn with the share of occupied sites among those that were last known.";
        }

        bool IsKept(int row) => !panel.IsStart[row] && !double.IsNaN(held[row]);
        if (seasons.SkipWhile(rows => !rows.Any(row => double.IsNaN(held[row]))).Skip(1).Any(rows => rows.Any(IsKept)))
        {
            yield return "This result is approximate: a missing response is drawn given its own season and those "
                + "before it, and what is known of later seasons does not inform it.";
        }
    }
}
