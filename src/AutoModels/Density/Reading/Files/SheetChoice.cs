using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Delimited;
using AutoModels.Data.Reading.Gis;
using AutoModels.Data.Reading.Workbooks;

namespace AutoModels.Density.Reading.Files;

/// <summary>
/// One workbook may hold both captures and traps, so a sheet is known by its columns, and -Sheet chooses among those
/// that suit.
/// </summary>
internal static class SheetChoice
{
    /// <summary>Refuses a -Sheet that none of a study's files has.</summary>
    public static void Check(string? sheet, IEnumerable<string> paths)
    {
        string[][] books = sheet is null
            ? []
            :
            [
                .. paths
                    .Where(path => !GisFile.IsOne(path))
                    .Select(Workbook.SheetNames)
                    .Where(names => names.Length > 0),
            ];
        if (sheet is null || Array.Exists(books, names => Workbook.Find(names, sheet) >= 0))
        {
            return;
        }

        throw books.Length == 0
            ? Errors.Conflict("-Sheet is for Excel workbooks, and no file here is one. Leave it out.")
            : Errors.NotFound(
                "UnknownSheet",
                $"There is no sheet '{sheet}'. "
                    + $"{Spelling.Suggest(sheet, [.. books.SelectMany(names => names).Distinct()])}"
            );
    }

    /// <param name="suits">Whether a header is that of the table wanted.</param>
    public static SourceFile Load(string path, ReadOptions options, Func<string[], bool> suits, Work work)
    {
        string[] sheets = Workbook.SheetNames(path);
        SourceFile Sheet(string? name) => SourceFile.Load(path, options with { Sheet = name }, work);
        bool Suits(SourceFile file) => suits(TableOutline.Of(file, work).Header?.Cells ?? []);
        if (sheets.Length < 2)
        {
            return Sheet(null);
        }

        int named = options.Sheet is null ? -1 : Workbook.Find(sheets, options.Sheet);
        if (named >= 0 && Sheet(sheets[named]) is var chosen && Suits(chosen))
        {
            return chosen;
        }

        string[] suitable = Array.FindAll(sheets, name => Suits(Sheet(name)));
        SourceFile file = Sheet(suitable.FirstOrDefault() ?? (named >= 0 ? sheets[named] : null));
        if (suitable.Length > 1)
        {
            file.Warnings.Add(
                $"The sheets {Phrase.Quoted(suitable)} of {file.Name} have the same kind of table. "
                    + "The first was read: choose one with -Sheet."
            );
        }

        return file;
    }
}
