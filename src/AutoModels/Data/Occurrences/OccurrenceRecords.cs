using AutoModels.Data.Columns;
using AutoModels.Data.Projections;

namespace AutoModels.Data.Occurrences;

/// <summary>The usable rows of a table of species records, with a count of the others by their fault.</summary>
internal sealed class OccurrenceRecords
{
    private static readonly string[] ScientificNames = ["scientificName", "scientific_name", "Scientific name"];
    private static readonly string[] SpeciesNames = ["species", .. ScientificNames, "taxon"];
    private readonly OrderedDictionary<string, int> dropped = [];
    private readonly Column? species;
    private readonly Column? visits;
    private readonly Column? status;

    public OccurrenceRecords(SpatialData table, string? speciesColumn, string? visitColumn)
    {
        Table = table;
        species = speciesColumn is null
            ? SpeciesNames.Select(table.FindColumn).OfType<Column>().FirstOrDefault()
            : table.Column(speciesColumn);
        visits = visitColumn is null ? null : table.Column(visitColumn);
        status = table.FindColumn("occurrenceStatus");
        Rows = [.. Enumerable.Range(0, table.SiteCount)];
        (double[] x, double[] y) = Reprojection.Coordinates(table);
        Drop("with no coordinates", row => !double.IsFinite(x[row] + y[row]));
        Drop("at longitude 0 and latitude 0, which stands for an unknown place", row =>
            table.IsGeographic && x[row] == 0 && y[row] == 0
        );
        Drop($"with no '{species?.Name}'", row => species?.IsMissing(row) == true);
        Drop($"with no '{visits?.Name}'", row => visits?.IsMissing(row) == true);
    }

    public SpatialData Table { get; }

    public int[] Rows { get; private set; }

    /// <summary>What was left out and why, or null if nothing was.</summary>
    public string? Losses =>
        dropped.Count == 0
            ? null
            : $"{Phrase.Whole(dropped.Values.Sum())} of the {Phrase.Count(Table.SiteCount, "record")} of {Table.Name} "
                + $"{(dropped.Values.Sum() == 1 ? "was" : "were")} dropped: "
                + $"{string.Join("; ", dropped.Select(reason => $"{Phrase.Whole(reason.Value)} {reason.Key}"))}.";

    public void Drop(string reason, Predicate<int> isFaulty)
    {
        int[] kept = Array.FindAll(Rows, row => !isFaulty(row));
        if (kept.Length < Rows.Length)
        {
            dropped[reason] = Rows.Length - kept.Length;
        }

        Rows = kept;
    }

    public string SpeciesOf(int row) => species?.Label(row) ?? "";

    /// <summary>False for a record that says that its species was looked for and not found.</summary>
    public bool IsSighting(int row) => status?.Label(row)?.ToUpperInvariant() is not ("ABSENT" or "0");

    /// <summary>The visit of each of some rows. Records from different times of one day belong to one visit.</summary>
    public Column? VisitsOf(int[] rows, string name)
    {
        static string? Day(string? text) =>
            text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', ..] ? text[..10] : text;
        return visits?.Take(rows) is { } taken
            ? taken with
            {
                Name = name,
                Texts = Array.ConvertAll(taken.Texts, Day),
            }
            : null;
    }

    /// <summary>The spellings under which a species was recorded, or an error if there are none.</summary>
    /// <param name="wanted">Null if the records should be of one species.</param>
    public HashSet<string> NamesOf(string? wanted)
    {
        string[] names =
        [
            .. Enumerable.Range(0, Table.SiteCount).Select(SpeciesOf).Where(name => name != "").Distinct(),
        ];
        if (wanted is null)
        {
            return names.Distinct(StringComparer.OrdinalIgnoreCase).Count() <= 1
                ? [.. names, ""]
                : throw Errors.BadArgument(
                    "SeveralSpecies",
                    $"{Table.Name} has records of {Phrase.Quoted(names, 5)}. Choose with -Species."
                );
        }

        if (species is null)
        {
            throw Errors.NotFound(
                "UnknownColumn",
                $"No column of species was found in {Table.Name} among {Phrase.Quoted(Table.ColumnNames)}. "
                    + "Name it with -SpeciesColumn."
            );
        }

        // A full scientific name goes on to its author, or to a subspecies.
        bool areScientific = ScientificNames.Contains(species.Name, StringComparer.OrdinalIgnoreCase);
        bool IsWanted(string name) =>
            name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
            || (areScientific && name.StartsWith(wanted + " ", StringComparison.OrdinalIgnoreCase));
        return names.Where(IsWanted).ToHashSet() is { Count: > 0 } found
            ? found
            : throw Errors.NotFound(
                "UnknownSpecies",
                $"No record of {Table.Name} has '{wanted}' as its '{species.Name}'. {Spelling.Suggest(wanted, names)}"
            );
    }
}
