using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Density.Reading.Traps;

/// <summary>Chooses the column of each file by which captures are matched to traps.</summary>
internal static class TrapNames
{
    /// <summary>The names that such a column has in a trap file, the likeliest first.</summary>
    public static string[] Columns => [.. FieldColumns.Trap, "id", "name", ColumnTyping.RowName];

    /// <summary>Of the captures' columns that could name traps, the first that also does so in the trap file.</summary>
    public static Column? InCaptures(SpatialData captures, SpatialData traps)
    {
        Column[] candidates = FieldColumns.FindAll(captures, FieldColumns.Trap);
        return Array.Find(candidates, column => Namesake(traps, column) is { } namesake && NamesPlaces(traps, namesake))
            ?? candidates.FirstOrDefault();
    }

    /// <summary>The traps' column of names, or null if they have none.</summary>
    /// <param name="captured">The captures' column of traps, if there is one.</param>
    public static Column? InTraps(SpatialData traps, Column? captured, List<string> warnings)
    {
        bool idWasChosen = traps.IdColumn is { } id && !id.Equals("id", StringComparison.OrdinalIgnoreCase);
        if (idWasChosen || (captured is not null && Namesake(traps, captured) is not null))
        {
            return idWasChosen ? traps.Column(traps.IdColumn!) : Namesake(traps, captured!);
        }

        Column[] usual = FieldColumns.FindAll(traps, Columns);
        usual = [.. usual.OrderByDescending(column => NamesPlaces(traps, column))];
        if (captured is null)
        {
            return usual.FirstOrDefault();
        }

        HashSet<string?> wanted = [.. Labels(captured)];
        int Matches(Column column) => Labels(column).Distinct().Count(wanted.Contains);
        IEnumerable<Column> unusual = traps.Columns.Except(usual).Where(column => column.Kind == ColumnKind.Text);
        Column[] ranked =
        [
            .. usual
                .Concat(unusual.Where(column => Matches(column) > 0))
                .OrderByDescending(column => NamesPlaces(traps, column) ? Matches(column) : 0),
        ];
        bool IsRival(Column column) =>
            NamesPlaces(traps, column)
            && 2 * Matches(column) > Matches(ranked[0])
            && !Labels(column).SequenceEqual(Labels(ranked[0]));
        if (ranked.Skip(1).FirstOrDefault(IsRival) is { } rival)
        {
            warnings.Add(
                $"The captures' '{captured.Name}' was looked up in column '{ranked[0].Name}' of {traps.Name}, "
                    + $"but '{rival.Name}' has such names too, for other traps. "
                    + $"To choose, name the right column '{captured.Name}'."
            );
        }

        return ranked.FirstOrDefault();
    }

    private static IEnumerable<string?> Labels(Column column) =>
        Enumerable.Range(0, column.Length).Select(column.Label);

    // 'Station' and 'station_id' are one name.
    private static Column? Namesake(SpatialData traps, Column captured)
    {
        static string Stem(Column column) =>
            FieldColumns.Key(column.Name) is [_, .., 'i', 'd'] and var key ? key[..^2] : FieldColumns.Key(column.Name);
        return traps.FindColumn(captured.Name)
            ?? traps.Columns.FirstOrDefault(column => Stem(column) == Stem(captured));
    }

    // A column such as 'site' may instead name groups of traps.
    private static bool NamesPlaces(SpatialData traps, Column column)
    {
        string[] session = FieldColumns.Find(traps, FieldColumns.Session) is { } found ? [found.Name] : [];
        string[] coordinates = [.. new[] { traps.XColumn, traps.YColumn }.OfType<string>()];
        return traps.Keys([column.Name, .. session]).Distinct().Count()
            == traps.Keys([column.Name, .. session, .. coordinates]).Distinct().Count();
    }
}
