using AutoModels.Data.Columns;

namespace AutoModels.Density.Reading;

/// <summary>
/// Finds what a column describes: traps, occasions or sessions, by the rows over which it is constant.
/// </summary>
internal static class Covariates
{
    /// <summary>
    /// A column's one value in each group of rows, or null if some group has two. An empty cell is none.
    /// </summary>
    public static Column? ByGroup(Column column, IEnumerable<IEnumerable<int>> groups)
    {
        List<int> firsts = [];
        foreach (IEnumerable<int> rows in groups)
        {
            int[] distinct = [.. rows.Where(row => !column.IsMissing(row)).DistinctBy(column.Label).Take(2)];
            if (distinct.Length > 1)
            {
                return null;
            }

            firsts.Add(distinct.FirstOrDefault(-1));
        }

        return column.Take([.. firsts]);
    }

    /// <summary>For each session, its value of the columns that are constant in each and differ between them.</summary>
    public static Column[][] OfSessions(IEnumerable<Column> columns, int[][] rowsOfSessions)
    {
        Column[] varying =
        [
            .. columns.Select(column => ByGroup(column, rowsOfSessions)).OfType<Column>().Where(Varies),
        ];
        return [.. rowsOfSessions.Select((_, session) => Array.ConvertAll(varying, column => column.Take([session])))];
    }

    /// <summary>A column's value on each occasion of a session, or null if some occasion has two.</summary>
    /// <param name="occasions">Each row's occasion, from 1.</param>
    public static Column? ByOccasion(Column column, int[] rows, int[] occasions, int occasionCount)
    {
        ILookup<int, int> rowsOn = rows.ToLookup(row => occasions[row]);
        return ByGroup(column, Enumerable.Range(1, occasionCount).Select(occasion => rowsOn[occasion]));
    }

    private static bool Varies(Column column) =>
        Enumerable.Range(0, column.Length).Select(column.Label).OfType<string>().Distinct().Skip(1).Any();
}
