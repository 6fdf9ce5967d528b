using System.Globalization;
using System.Text.RegularExpressions;
using AutoModels.Density.Reading.Captures;

namespace AutoModels.Density.Reading.Traps;

/// <summary>Pairs the sessions of a capture file with their traps.</summary>
internal static partial class SessionMatching
{
    /// <summary>One sheet for each session, named as the captures name it.</summary>
    public static TrapSheet[] Match(CaptureRecords records, TrapSheet[] sheets, List<string> warnings)
    {
        string file = records.Table.Name;
        string?[] sessions = [.. records.RowsBySession().Select(rows => rows.Key)];
        if (sessions is [null])
        {
            return sheets is [var only]
                ? [only with { Session = null }]
                : throw Errors.BadData(
                    "SessionMismatch",
                    $"The traps are given for {sheets.Length} sessions, but {file} has no column named 'session'. "
                        + "Add one."
                );
        }

        if (
            sheets.All(sheet => sheet.Session is not null)
            && sheets.DistinctBy(sheet => sheet.Session).Count() == sheets.Length
        )
        {
            int stray = Enumerable
                .Range(0, records.Table.SiteCount)
                .FirstOrDefault(row => !sheets.Any(sheet => sheet.Session == records.Session(row)), -1);
            return stray < 0
                ? Sorted(sheets, sheet => sheet.Session!)
                : throw Errors.BadData(
                    "SessionMismatch",
                    $"Session '{records.Session(stray)}', on {records.Table.Where(stray)}, has no traps. "
                        + Spelling.Suggest(records.Session(stray)!, [.. sheets.Select(sheet => sheet.Session!)])
                );
        }

        string[] sorted = Sorted([.. sessions.OfType<string>()], name => name);
        if (sheets.Length > 1 && sheets.Length != sorted.Length)
        {
            throw Errors.BadArgument(
                "SessionMismatch",
                $"There are {sheets.Length} trap layouts for the sessions of {file}, "
                    + $"which are {Phrase.Quoted(sorted)}. "
                    + "Give one trap file for all, or one for each."
            );
        }

        if (sheets.Length > 1 && !sorted.SequenceEqual(sessions))
        {
            warnings.Add(
                $"The trap files were matched to the sessions in sorted order, which is not their order in {file}: "
                    + $"{Phrase.List(sorted.Select((name, index) => $"'{name}' to {sheets[index].Source}"))}."
            );
        }

        if (sorted.Length > 1 && sheets is [{ Timetable: not null }])
        {
            warnings.Add(
                $"Each of the {sorted.Length} sessions of {file} was given all the days of {sheets[0].Source}. "
                    + "If they ran at different times, give that file a column 'session', and a row for each."
            );
        }

        return [.. sorted.Select((name, index) => sheets[index % sheets.Length] with { Session = name })];
    }

    /// <summary>
    /// The order in time, which a trend follows: by the cameras' dates, or else by name, with S2 before S10.
    /// </summary>
    public static int[] InTime(TrapSheet[] sheets)
    {
        bool areDated = Array.TrueForAll(sheets, sheet => sheet.Timetable is not null);
        bool areNumbers = Array.TrueForAll(sheets, sheet => Number(sheet.Session) is not null);
        static string Padded(string? name) => Digits().Replace(name ?? "", digits => digits.Value.PadLeft(20, '0'));
        return
        [
            .. Enumerable
                .Range(0, sheets.Length)
                .OrderBy(at => areDated ? sheets[at].Timetable!.Start : default)
                .ThenBy(at => areNumbers ? null : Padded(sheets[at].Session), StringComparer.OrdinalIgnoreCase),
        ];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private static double? Number(string? name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    private static T[] Sorted<T>(T[] items, Func<T, string> name) =>
        [
            .. items
                .OrderBy(item => Number(name(item)) ?? double.MaxValue)
                .ThenBy(name, StringComparer.OrdinalIgnoreCase),
        ];
}
