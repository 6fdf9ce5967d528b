using System.Globalization;
using System.Text.RegularExpressions;

namespace AutoModels.Data.Reading.Cells;

/// <summary>A date as it was written, before it is known whether its day or its month came first.</summary>
/// <param name="Month">In 03/04/2020 this is 3, until the order is known.</param>
/// <param name="IsOrdered">Whether the text itself shows which number is the month.</param>
internal sealed partial record DateText(int Year, int Month, int Day, bool IsOrdered, TimeSpan? Clock)
{
    private const int CenturyPivot = 70;

    public bool MustBeDayFirst => !IsOrdered && Month > 12;

    public bool MustBeMonthFirst => !IsOrdered && Day > 12;

    public bool DependsOnOrder => !IsOrdered && Month != Day;

    /// <summary>Null for text that has the shape of no date. A time zone is passed over: clocks are local.</summary>
    public static DateText? Read(string text, CultureInfo? culture = null)
    {
        TimeSpan? clock = ReadClock(text);
        string date = clock is null ? text : text[..ClockPattern().Match(text).Index];
        Match match = DatePattern().Match(date.Trim().TrimEnd('T', ',', ' '));
        if (!match.Success)
        {
            return null;
        }

        int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        int year = Number("year");
        if (match.Groups["year"].Length == 2)
        {
            year += year < CenturyPivot ? 2000 : 1900;
        }

        if (match.Groups["either"].Success)
        {
            return new(year, Number("either"), Number("day"), IsOrdered: false, clock);
        }

        int month = match.Groups["name"].Success ? MonthNamed(match.Groups["name"].Value, culture) : Number("month");
        return month == 0 ? null : new(year, month, Number("day"), IsOrdered: true, clock);
    }

    /// <summary>The time of day with which a text ends, or null.</summary>
    public static TimeSpan? ReadClock(string text)
    {
        Match match = ClockPattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        int Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        int hour = match.Groups["half"].Value.ToUpperInvariant() switch
        {
            "A" => Number("hour") % 12,
            "P" => (Number("hour") % 12) + 12,
            _ => Number("hour"),
        };
        return new(hour, Number("minute"), Number("second"));
    }

    /// <summary>The day, or null if the calendar has none such.</summary>
    public DateTime? ToDay(bool dayFirst)
    {
        (int month, int day) = dayFirst && !IsOrdered ? (Day, Month) : (Month, Day);
        bool exists =
            Year is >= 1000 and <= 9000
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(Year, month);
        return exists ? new DateTime(Year, month, day) : null;
    }

    private static int MonthNamed(string name, CultureInfo? culture)
    {
        foreach (CultureInfo language in new[] { culture, CultureInfo.InvariantCulture }.OfType<CultureInfo>())
        {
            DateTimeFormatInfo format = language.DateTimeFormat;
            for (int month = 1; month <= 12; month++)
            {
                string[] forms = [format.GetMonthName(month), format.MonthGenitiveNames[month - 1]];
                if (Array.Exists(forms, form => form.StartsWith(name, StringComparison.OrdinalIgnoreCase)))
                {
                    return month;
                }
            }
        }

        return 0;
    }

    [GeneratedRegex(
        """
            ^( (?<year>[0-9]{4}) [-/.:] (?<month>[0-9]{1,2}) [-/.:] (?<day>[0-9]{1,2})
             | (?<year>(19|20)[0-9]{2}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
             | (?<either>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2}) [-/.] (?<year>[0-9]{4}|[0-9]{2})
             | (?<year>[0-9]{4}) [-/.\x20] (?<name>\p{L}{3,}) [-/.\x20] (?<day>[0-9]{1,2})
             | (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/.\x20]* (?<name>\p{L}{3,}) [-/.,\x20]* (?<year>[0-9]{4}|[0-9]{2})
             | (?<name>\p{L}{3,}) [-/.\x20]+ (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/,\x20]+ (?<year>[0-9]{4}|[0-9]{2})
            )$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex DatePattern();

    [GeneratedRegex(
        """
            (?<=^|[\sT]) (?<hour>[01]?[0-9]|2[0-3]) : (?<minute>[0-5][0-9]) ( : (?<second>[0-5][0-9]) ([.,][0-9]+)? )?
            \s? ( (?<half>[AaPp]) \.? [Mm] \.? )? \s? ( Z | UTC | GMT | [-+][0-9]{2}(:?[0-9]{2})? )? $
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex ClockPattern();
}
