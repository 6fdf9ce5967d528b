using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Density.Reading.Dates;

/// <summary>A stretch of time. It holds its start, and not its end.</summary>
internal sealed record Spell(DateTime From, DateTime To)
{
    public bool Meets(Spell other) => From < other.To && other.From < To;

    /// <summary>What is left of this spell before and after another.</summary>
    public IEnumerable<Spell> Without(Spell gap) =>
        !Meets(gap) ? [this] : new Spell[] { new(From, gap.From), new(gap.To, To) }.Where(part => part.From < part.To);
}

/// <summary>A day, and the time of day if that was given.</summary>
internal sealed record Moment(DateTime Day, TimeSpan? Clock)
{
    /// <summary>camtrapR takes a date with no time for noon.</summary>
    public DateTime Likeliest => Day + (Clock ?? TimeSpan.FromHours(12));

    /// <summary>All the time that the text could mean.</summary>
    public Spell Possible => Clock is null ? new(Day, Day.AddDays(1)) : new(Likeliest, Likeliest.AddTicks(1));

    public override string ToString() =>
        Likeliest.ToString(Clock is null ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
}

/// <summary>
/// The dates of one table. Whether the day comes first is settled by their column, else by the table's other dates,
/// else by -Culture.
/// </summary>
internal sealed class DateColumns
{
    private readonly SpatialData table;
    private readonly CultureInfo? culture;
    private readonly Dictionary<string, DateText?[]> written;

    public DateColumns(SpatialData table, Column[] columns, CultureInfo? culture)
    {
        this.table = table;
        this.culture = culture;
        written = columns.ToDictionary(column => column.Name, Read);
    }

    /// <summary>Whether the first value of a column is a date.</summary>
    public static bool HoldsDates(Column column) =>
        Enumerable.Range(0, column.Length).Select(column.Label).OfType<string>().FirstOrDefault() is { } first
        && DateText.Read(first) is not null;

    /// <summary>The column, if any, that holds the times of a column of dates: 'Setup_time' for 'Setup_date'.</summary>
    public static Column? ClockBeside(SpatialData table, Column dates) =>
        dates.Name.Contains("date", StringComparison.OrdinalIgnoreCase)
            ? table.FindColumn(dates.Name.Replace("date", "time", StringComparison.OrdinalIgnoreCase))
            : null;

    /// <summary>Each row's moment, or null where its cell is empty.</summary>
    public Moment?[] Moments(Column column)
    {
        DateText?[] dates = written[column.Name];
        bool dayFirst = IsDayFirst(column);
        Column? clocks = ClockBeside(table, column);

        // Programs that have no type for a bare date write midnight after each one.
        bool hasClocks = Array.Exists(dates, date => date?.Clock > TimeSpan.Zero);
        TimeSpan? Clock(int row) =>
            hasClocks ? dates[row]!.Clock
            : clocks?.Label(row) is { } text ? DateText.ReadClock(text) ?? throw Invalid(clocks, row, "time", "17:30")
            : null;
        Moment? At(DateText? date, int row) =>
            date is null ? null : new(date.ToDay(dayFirst) ?? throw InvalidDate(column, row), Clock(row));
        return [.. dates.Select(At)];
    }

    private DateText?[] Read(Column column) =>
        [
            .. Enumerable
                .Range(0, column.Length)
                .Select(row =>
                    column.Label(row) is { } text
                        ? DateText.Read(text, culture) ?? throw InvalidDate(column, row)
                        : null
                ),
        ];

    private bool IsDayFirst(Column column)
    {
        DateText?[] dates = written[column.Name];
        int dayFirst = Array.FindIndex(dates, date => date?.MustBeDayFirst == true);
        int monthFirst = Array.FindIndex(dates, date => date?.MustBeMonthFirst == true);
        if (dayFirst >= 0 && monthFirst >= 0 && dayFirst != monthFirst)
        {
            throw Errors.BadData(
                "AmbiguousDate",
                $"Column '{column.Name}' has the day first on {table.Where(dayFirst)} ({column.Label(dayFirst)}) but "
                    + $"the month first on {table.Where(monthFirst)} ({column.Label(monthFirst)}). "
                    + "Write them all as year-month-day."
            );
        }

        int doubtful = Array.FindIndex(dates, date => date?.DependsOnOrder == true);
        if (dayFirst >= 0 || monthFirst >= 0 || doubtful < 0)
        {
            return dayFirst >= 0;
        }

        DateText[] all = [.. written.Values.SelectMany(other => other).OfType<DateText>()];
        bool dayFirstElsewhere = Array.Exists(all, date => date.MustBeDayFirst);
        if (dayFirstElsewhere != Array.Exists(all, date => date.MustBeMonthFirst))
        {
            return dayFirstElsewhere;
        }

        return culture?.DateTimeFormat.ShortDatePattern switch
        {
            ['d', ..] => true,
            ['M', ..] => false,
            _ => throw Errors.BadData(
                "AmbiguousDate",
                $"'{column.Label(doubtful)}' in column '{column.Name}', on {table.Where(doubtful)}, could have the day "
                    + "or the month first, and no other date there settles it. "
                    + "Give -Culture en-GB for day first or en-US for month first, or write year-month-day."
            ),
        };
    }

    private AutoModelsException InvalidDate(Column column, int row) => Invalid(column, row, "date", "2020-04-30 17:30");

    private AutoModelsException Invalid(Column column, int row, string kind, string example) =>
        Errors.BadData(
            "InvalidDate",
            $"'{column.Label(row)}' in column '{column.Name}', on {table.Where(row)}, is no {kind}. "
                + $"Write it as in {example}."
        );
}
