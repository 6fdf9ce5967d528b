namespace AutoModels.Data.Reading.Workbooks;

/// <summary>
/// Turns a sheet of an Excel workbook into comma-separated text with one line a row, for the other readers.
/// </summary>
internal static class Workbook
{
    public static bool IsOne(ReadOnlySpan<byte> head) => head.StartsWith("PK\u0003\u0004"u8);

    public static ReadOnlyMemory<byte> SheetAsText(Stream stream, SourceFile file, ReadOptions options, Work work)
    {
        if (options.Delimiter is not null || options.Encoding is not null)
        {
            throw Errors.Conflict(
                $"-Delimiter and -Encoding are for text files, and {file.Name} is not one. Leave them out."
            );
        }

        return Reading(stream, file.Name, book =>
        {
            BookSheet sheet = Choose(book, file, options.Sheet, work);
            work.Note($"{file.Name} is an Excel workbook. Its sheet '{sheet.Name}' is read.");
            var cells = new SheetCells(book, sheet, options.Culture?.NumberFormat.NumberDecimalSeparator == ",", work);
            return new SheetText(cells, $"sheet '{sheet.Name}' of {file.Name}", file.Warnings).Write(
                options.Layout,
                work
            );
        });
    }

    /// <summary>The names of a file's sheets, which are none unless it is a workbook.</summary>
    public static string[] SheetNames(string path)
    {
        using FileStream stream = SourceFile.Open(path);
        byte[] head = new byte[4];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return IsOne(head)
            ? Reading(stream, Path.GetFileName(path), book => Array.ConvertAll(book.Sheets, sheet => sheet.Name))
            : [];
    }

    /// <summary>The place of the sheet that has a name, or else that number from 1; or -1.</summary>
    public static int Find(string[] names, string sheet) =>
        Array.FindIndex(names, name => name.Equals(sheet, StringComparison.OrdinalIgnoreCase)) is >= 0 and int named
            ? named
        : int.TryParse(sheet, out int number) && number >= 1 && number <= names.Length ? number - 1
        : -1;

    private static T Reading<T>(Stream stream, string name, Func<BookParts, T> read)
    {
        try
        {
            using var book = new BookParts(stream, name);
            return read(book);
        }
        catch (Exception error)
            when (error is not (AutoModelsException or OperationCanceledException or OutOfMemoryException))
        {
            // A damaged workbook fails in the zip, XML or cell code, with any kind of exception.
            throw Errors.BadData(
                "DamagedWorkbook",
                $"{name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). "
                    + "Open it in a spreadsheet, and save it again as .xlsx or CSV."
            );
        }
    }

    private static BookSheet Choose(BookParts book, SourceFile file, string? sheet, Work work)
    {
        if (sheet is not null)
        {
            string[] names = Array.ConvertAll(book.Sheets, each => each.Name);
            return Find(names, sheet) is >= 0 and int chosen
                ? book.Sheets[chosen]
                : throw Errors.NotFound(
                    "UnknownSheet",
                    $"{file.Name} has no sheet '{sheet}'. {Spelling.Suggest(sheet, names)}"
                );
        }

        BookSheet[] filled = Array.FindAll(book.Sheets, each => each.IsVisible && SheetCells.HasAny(book, each, work));
        if (filled.Length > 1)
        {
            file.Warnings.Add(
                $"{file.Name} has the sheets {Phrase.Quoted(filled.Select(each => each.Name))}. "
                    + "The first was read: choose one with -Sheet."
            );
        }

        return filled.FirstOrDefault() ?? book.Sheets[0];
    }
}
