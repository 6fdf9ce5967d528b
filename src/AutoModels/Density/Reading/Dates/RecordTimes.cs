using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density.Reading.Captures;

namespace AutoModels.Density.Reading.Dates;

/// <summary>Turns the times of records into occasions.</summary>
internal static class RecordTimes
{
    private static readonly string[] Names = ["datetimeoriginal", "datetime", "timestamp", "eventdate", "date", "time"];

    /// <summary>The column that dates the records, or null.</summary>
    public static Column? Find(SpatialData table) =>
        Names
            .SelectMany(name => table.Columns.Where(column => FieldColumns.Key(column.Name) == name))
            .FirstOrDefault(column => FieldColumns.Key(column.Name) != "time" || DateColumns.HoldsDates(column))
        ?? (table.Columns.Where(IsNamedDate).ToArray() is [var only] ? only : null);

    /// <summary>
    /// The records with occasions from their times, if the traps have dates or the user gave a length.
    /// </summary>
    public static CaptureRecords Apply(
        CaptureRecords records,
        TrapSheet[] sheets,
        CaptureReadOptions request,
        List<string> warnings
    )
    {
        bool trapsAreDated = Array.Exists(sheets, sheet => sheet.Timetable is not null);
        SpatialData table = records.Table;
        Column? column = trapsAreDated || request.OccasionDays is not null ? Find(table) : null;
        if (column is null)
        {
            return trapsAreDated || request.OccasionDays is null
                ? records
                : throw Errors.Conflict(
                    $"-OccasionLength divides dates into occasions, and neither {table.Name} nor its traps have any. "
                        + "Add a column named 'date', or leave -OccasionLength out."
                );
        }

        Moment?[] moments = new DateColumns(table, [column], request.Options.Culture).Moments(column);
        Moment At(int row) => moments[row] ?? throw FieldColumns.Empty(table, column, row);
        int[] occasions = new int[table.SiteCount];
        ILookup<string?, int> rowsOf = records.RowsBySession();
        foreach (TrapSheet sheet in sheets)
        {
            // The records of other species also show when undated cameras ran.
            int[] rows =
            [
                .. rowsOf[sheet.Session]
                    .Where(row => !records.IsPlaceholder(row) || (sheet.Timetable is null && moments[row] is not null)),
            ];
            Func<int, int> occasionOf = sheet.Timetable is { } timetable
                ? row => Within(timetable, records, row, sheet.TrapOf(records, row), At(row))
                : FromFirstRecord(table, rows, At, request.OccasionDays ?? 1, warnings);
            Array.ForEach(rows, row => occasions[row] = occasionOf(row));
        }

        return records with
        {
            Occasions = occasions,
            AreTimed = true,
            Others = [.. records.Others.Except([column, DateColumns.ClockBeside(table, column)]).OfType<Column>()],
        };
    }

    private static bool IsNamedDate(Column column) =>
        column.Name.Contains("date", StringComparison.OrdinalIgnoreCase) && DateColumns.HoldsDates(column);

    private static int Within(Timetable timetable, CaptureRecords records, int row, int trap, Moment moment) =>
        Array.Exists(timetable.Deployments[trap], camera => camera.CouldRecord(moment))
            ? timetable.OccasionOf(trap, moment) + 1
            : throw Errors.BadData(
                "CaptureWithoutEffort",
                $"The record on {records.Table.Where(row)} is dated {moment}, but trap '{records.Trap(row)}' ran "
                    + $"{Phrase.List(timetable.Deployments[trap].Select(camera => camera.ToString()))}. "
                    + "Correct the camera's clock or its dates, or remove the record."
            );

    private static Func<int, int> FromFirstRecord(
        SpatialData table,
        int[] rows,
        Func<int, Moment> at,
        double occasionDays,
        List<string> warnings
    )
    {
        if (rows.Length == 0)
        {
            return _ => 1;
        }

        Moment first = rows.Select(at).MinBy(moment => moment.Day)! with { Clock = null };
        warnings.Add(
            $"The traps have no dates, so occasion 1 starts on {first}, the day of the first record in {table.Name}. "
                + "If trapping began earlier, give the traps a 'Setup_date' and a 'Retrieval_date'."
        );
        return row =>
            Timetable.Counted(
                Math.Floor(Timetable.Elapsed(first.Day, at(row).Likeliest, occasionDays)) + 1,
                $"The dates from {first} to {at(row)} ({table.Where(row)})"
            );
    }
}
