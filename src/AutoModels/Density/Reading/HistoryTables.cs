using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;

namespace AutoModels.Density.Reading;

/// <summary>A history as the two tables from which it can be read again.</summary>
internal static class HistoryTables
{
    public static SpatialData Captures(CaptureHistory history)
    {
        var rows = (
            from session in history.State.Sessions
            from animal in session.Animals
            from encounter in animal.Encounters
            select (session, animal, encounter)
        ).ToArray();
        Column[] columns =
        [
            .. SessionColumn(history, rows.Select(row => row.session)),
            Column.OfTexts("animal", [.. rows.Select(row => row.animal.Name)]),
            Column.OfTexts("trap", [.. rows.Select(row => row.session.Traps.Names[row.encounter.Trap])]),
            Column.OfNumbers("occasion", [.. rows.Select(row => row.encounter.Occasion + 1.0)]),
            Column.OfNumbers("count", [.. rows.Select(row => (double)row.encounter.Count)]),
            .. history.State.TraitNames.Select(
                (name, trait) => Column.OfTexts(name, [.. rows.Select(row => row.animal.Traits[trait])])
            ),
            .. Stacked([.. rows.Select(row => (row.session.OccasionCovariates, row.encounter.Occasion))]),
        ];
        var table = new SpatialData($"captures of {history.Name}", Distinct(columns), new());
        return table.WithLabel(history.State.Label);
    }

    public static SpatialData Traps(CaptureHistory history)
    {
        var rows = history
            .State.Sessions.SelectMany(session => session.Traps.Names.Select((_, trap) => (session, trap)))
            .ToArray();
        Column Effort(int occasion) =>
            Column.OfNumbers(
                $"effort{occasion + 1}",
                [.. rows.Select(row => row.session.Traps.Effort.ElementAtOrDefault(occasion)?[row.trap] ?? 0)]
            );
        Column[] columns =
        [
            .. SessionColumn(history, rows.Select(row => row.session)),
            Column.OfTexts("trap", [.. rows.Select(row => row.session.Traps.Names[row.trap])]),
            Column.OfNumbers("x", [.. rows.Select(row => row.session.Traps.X[row.trap])]),
            Column.OfNumbers("y", [.. rows.Select(row => row.session.Traps.Y[row.trap])]),
            .. Enumerable.Range(0, history.OccasionCount).Select(Effort),
            .. Stacked([.. rows.Select(row => (row.session.Traps.Covariates, row.trap))]),
            .. Stacked([.. rows.Select(row => (row.session.Covariates, 0))]),
        ];
        var table = new SpatialData($"traps of {history.Name}", Distinct(columns), new("x", "y"));
        return table.Placed(history.State.Crs, history.State.Unit);
    }

    private static Column[] SessionColumn(CaptureHistory history, IEnumerable<CaptureSession> sessions) =>
        history.SessionCount > 1 ? [Column.OfTexts("session", [.. sessions.Select(session => session.Name)])] : [];

    private static Column[] Distinct(Column[] columns) =>
        [.. columns.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase)];

    // Each session has its own columns, and may lack some. A row takes one cell from each of its session's.
    private static IEnumerable<Column> Stacked((Column[] Columns, int Cell)[] rows)
    {
        Column[] all = [.. rows.Select(row => row.Columns).Distinct().SelectMany(columns => columns)];
        foreach (IGrouping<string, Column> namesakes in all.GroupBy(column => column.Name))
        {
            string name = namesakes.Key;
            Column? Own(Column[] columns) => Array.Find(columns, column => column.Name == name);
            yield return namesakes.Any(column => column.Kind == ColumnKind.Text)
                ? Column.OfTexts(name, Array.ConvertAll(rows, row => Own(row.Columns)?.Label(row.Cell)))
                : Column.OfNumbers(
                    name,
                    Array.ConvertAll(rows, row => Own(row.Columns)?.Numbers[row.Cell] ?? double.NaN)
                );
        }
    }
}
