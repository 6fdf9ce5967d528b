using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Density.Reading.Captures;

/// <summary>The rows of the species that was asked for. Each species numbers its animals for itself.</summary>
internal sealed class SpeciesChoice
{
    private readonly Column? column;
    private readonly HashSet<string> chosen;

    public SpeciesChoice(SpatialData table, string[] asked, List<string> warnings)
    {
        chosen = new(asked, StringComparer.OrdinalIgnoreCase);
        column = FieldColumns.Find(table, FieldColumns.Species);
        if (column is null && asked.Length > 0)
        {
            throw FieldColumns.Absent(table, FieldColumns.Species);
        }

        if (column is null)
        {
            return;
        }

        string?[] labels = [.. Enumerable.Range(0, column.Length).Select(column.Label)];
        string[] present = [.. labels.OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase)];
        if (asked.Length == 0 && present.Length > 1)
        {
            throw Errors.BadData(
                "SeveralSpecies",
                $"Column '{column.Name}' of {table.Name} has {Phrase.Quoted(present)}. Choose one with -Species, "
                    + "or list several there to fit them together."
            );
        }

        if (asked.Except(present, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            string advice = present is []
                ? $"Its column '{column.Name}' is empty."
                : Spelling.Suggest(unknown, present);
            throw Errors.NotFound("UnknownSpecies", $"{table.Name} has no records of '{unknown}'. {advice}");
        }

        HashSet<string> keys = [.. asked.Select(LevelDoubts.Key)];
        foreach (string near in present.Where(name => !chosen.Contains(name) && keys.Contains(LevelDoubts.Key(name))))
        {
            warnings.Add(
                $"'{near}', first on {table.Where(Array.IndexOf(labels, near))}, is spelt much as -Species is, "
                    + "but was taken for another species, so its records went unused."
            );
        }

        if (asked.Length > 0 && Array.IndexOf(labels, null) is >= 0 and int first)
        {
            warnings.Add(
                $"{Phrase.Count(labels.Count(label => label is null), "row")} with no '{column.Name}', "
                    + $"first on {table.Where(first)}, went unused."
            );
        }
    }

    public bool Includes(int row) => chosen.Count == 0 || (column!.Label(row) is { } name && chosen.Contains(name));

    /// <summary>An animal's name, with its species if several are kept.</summary>
    public string Naming(int row, string animal) =>
        chosen.Count > 1 && chosen.TryGetValue(column!.Label(row) ?? "", out string? name)
            ? $"{name} {animal}"
            : animal;
}
