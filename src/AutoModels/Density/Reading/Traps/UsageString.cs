using AutoModels.Data;

namespace AutoModels.Density.Reading.Traps;

/// <summary>
/// The usage of DENSITY and secr: one digit an occasion, where any digit above 0 means that the trap was set. Blanks
/// and commas between the digits mean nothing. secr also allows amounts in the same place, and is told which it has.
/// </summary>
internal static class UsageString
{
    // No amount of effort is as long as this.
    private const int SurelyFlags = 5;

    /// <summary>The values of a usage. One comma alone may be a decimal mark, as in 0,5.</summary>
    public static string[] Values(string usage) =>
        [
            .. usage
                .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(value =>
                    value.Count(letter => letter == ',') > 1 || value is [.., ','] or ['0' or '1', ',', '0' or '1']
                        ? value.Split(',', StringSplitOptions.RemoveEmptyEntries)
                        : [value]
                ),
        ];

    /// <summary>For each occasion, whether each row's trap was set. Null if the values are amounts.</summary>
    /// <param name="groups">Each row's values.</param>
    public static double[][]? Flags(SpatialData table, string[][] groups, List<string> warnings)
    {
        string[] all = [.. groups.SelectMany(row => row)];
        if (!Array.TrueForAll(all, group => group.All(char.IsAsciiDigit)))
        {
            return null;
        }

        string[] runs = Array.ConvertAll(groups, row => string.Concat(row));
        bool areEven = Array.TrueForAll(runs, run => run.Length == runs[0].Length);
        if (Array.TrueForAll(all, group => group.Length == 1))
        {
            return areEven ? null : throw Uneven(table, runs);
        }

        int binary = runs.Count(run => run.All(digit => digit is '0' or '1'));
        bool areGroupsOfTens =
            groups[0].Length > 1 && Array.TrueForAll(all, group => group is not ['0', _] and { Length: <= 2 });
        bool areFlags =
            Array.Exists(all, group => group is ['0', _, ..] || group.Length >= SurelyFlags)
            || (!areGroupsOfTens && (areEven ? 2 * binary > runs.Length : binary == runs.Length));
        if (areFlags)
        {
            return areEven ? ByOccasion(runs) : throw Uneven(table, runs);
        }

        if (areEven && (groups[0].Length == 1 || binary == runs.Length))
        {
            warnings.Add(
                $"The usage '{string.Join(' ', groups[0])}' on {table.Where(0)} was read as effort in days or "
                    + "the like, "
                    + "but secr would take each digit for an occasion. For that, put spaces between the digits. "
                    + "For amounts, use a header with the column 'effort'."
            );
        }

        return null;
    }

    private static double[][] ByOccasion(string[] runs) =>
        [.. runs[0].Select((_, occasion) => Array.ConvertAll(runs, run => run[occasion] > '0' ? 1.0 : 0))];

    private static AutoModelsException Uneven(SpatialData table, string[] runs)
    {
        int odd = Array.FindIndex(runs, run => run.Length != runs[0].Length);
        return Errors.BadData(
            "InvalidEffort",
            $"The usage is '{runs[0]}' on {table.Where(0)} but '{runs[odd]}' on {table.Where(odd)}. "
                + "Give every trap one digit for each occasion, or put amounts under the header 'effort'."
        );
    }
}
