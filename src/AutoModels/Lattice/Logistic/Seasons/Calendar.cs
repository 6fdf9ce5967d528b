using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>A table's seasons in order. They are numbers, dates, or numbered names such as S1 and S2.</summary>
internal sealed class Calendar
{
    private const string DateFormat = "yyyy-MM-dd";
    private const double DaysInMonth = 30.4375;

    // In shortest steps. A longer interval has room for a season that is not in the table.
    private const double LongestInterval = 1.5;

    // Months differ by up to this factor.
    private const double UnevenAbove = 1.11;

    private readonly double[] times;
    private readonly Column column;

    // What comes before the number in numbered names, and null in numbers and dates.
    private readonly string? prefix;

    public Calendar(SpatialData data, string name)
    {
        column = data.Column(name);
        Grouping groups = Grouping.By(data, name);
        prefix = column.Kind == ColumnKind.Text ? CommonPrefix(groups.Labels) : null;
        double[] ofGroup = Array.ConvertAll(groups.Labels, label => TimeOf(label) ?? throw Unordered(label, data));
        times = [.. ofGroup.Distinct().Order()];
        if (times.Length < 2)
        {
            throw Invalid($"'{Name}' has only one season in {data.Name}. Leave out -Time to fit a single map.");
        }

        int[] seasonOfGroup = Array.ConvertAll(ofGroup, time => Array.BinarySearch(times, time));
        SeasonOfRow = Array.ConvertAll(groups.GroupOfRow, group => seasonOfGroup[group]);
        Labels = Array.ConvertAll(times, time => groups.Labels[Array.IndexOf(ofGroup, time)]);
        if (Labels.Length < groups.Labels.Length)
        {
            throw Invalid($"'{Name}' has two names for one season: {Phrase.Quoted(groups.Labels.Except(Labels))}.");
        }

        Step = Enumerable.Range(1, Count - 1).Min(Interval);
    }

    public string Name => column.Name;

    public int Count => times.Length;

    public int[] SeasonOfRow { get; }

    public string[] Labels { get; }

    /// <summary>Whether seasons that follow each other are clearly not all equally far apart.</summary>
    public bool IsUneven =>
        Enumerable.Range(1, Count - 1).Any(season => Follows(season) && Interval(season) > UnevenAbove * Step);

    /// <summary>The shortest interval between two seasons.</summary>
    private double Step { get; }

    public static AutoModelsException Invalid(string message) => Errors.BadData("InvalidSeasons", message);

    /// <summary>Whether the season comes straight after another.</summary>
    public bool Follows(int season) => season > 0 && Interval(season) < LongestInterval * Step;

    /// <summary>The seasons after the last, one a row.</summary>
    public Column Future(int count)
    {
        int[] steps = [.. Enumerable.Range(1, count)];
        return column.Kind == ColumnKind.Text
            ? Column.OfTexts(Name, Array.ConvertAll(steps, TextAhead))
            : Column.OfNumbers(Name, Array.ConvertAll(steps, step => times[^1] + (step * Step)));
    }

    private static string? CommonPrefix(string[] labels)
    {
        string[] prefixes = [.. labels.Select(label => label.AsSpan().TrimEnd("0123456789").ToString()).Distinct()];
        return prefixes is [var only] && !only.Any(char.IsDigit) ? only : null;
    }

    private double Interval(int season) => times[season] - times[season - 1];

    private double? TimeOf(string label)
    {
        if (column.Kind != ColumnKind.Text || prefix is not null)
        {
            ReadOnlySpan<char> digits = label.AsSpan(prefix?.Length ?? 0);
            return double.TryParse(digits, CultureInfo.InvariantCulture, out double number) ? number : null;
        }

        return DateOnly.TryParseExact(label, DateFormat, CultureInfo.InvariantCulture, default, out DateOnly date)
            ? date.DayNumber
            : null;
    }

    private string TextAhead(int steps)
    {
        if (prefix is not null)
        {
            return prefix + Phrase.Exact(times[^1] + (steps * Step)).PadLeft(Labels[^1].Length - prefix.Length, '0');
        }

        var last = DateOnly.FromDayNumber((int)times[^1]);
        int months = (int)Math.Round(Step / DaysInMonth);
        DateOnly date = IsMonthly(months) ? last.AddMonths(steps * months) : last.AddDays(steps * (int)Step);
        return date.ToString(DateFormat, CultureInfo.InvariantCulture);
    }

    // Dates that are whole weeks apart, or that drift through the month by equal steps, were not set by months.
    private bool IsMonthly(int months)
    {
        double[] intervals = [.. Enumerable.Range(1, Count - 1).Select(Interval)];
        bool drifts = DateOnly.FromDayNumber((int)times[^1]).Day != DateOnly.FromDayNumber((int)times[^2]).Day;
        return Math.Abs((Step / DaysInMonth) - months) < (UnevenAbove - 1) * months
            && Array.Exists(intervals, interval => interval % 7 != 0)
            && !(drifts && Array.TrueForAll(intervals, interval => interval == Step));
    }

    private AutoModelsException Unordered(string label, SpatialData data) =>
        Invalid(
            $"The seasons in '{Name}' of {data.Name} cannot be put in order, since one is '{label}'. "
                + "Give -Time a column of numbers, such as years, or of dates such as 2020-06-15."
        );
}
