using System.Globalization;
using System.IO.Compression;
using System.Text;
using AutoModels.Data.Reading.Cells;
using CsvHelper;
using ExcelDataReader;

namespace AutoModels.Data.Reading;

/// <summary>
/// Turns a sheet of an Excel workbook into comma-separated text with one line a row, for the other readers.
/// </summary>
internal static class Workbook
{
    public static ReadOnlyMemory<byte> SheetAsText(Stream stream, SourceFile file, ReadOptions options, Work work)
    {
        if (options.Delimiter is not null || options.Encoding is not null)
        {
            throw Errors.Conflict(
                $"-Delimiter and -Encoding are for text files, and {file.Name} is not one. Leave them out."
            );
        }

        try
        {
            CheckArchive(stream, file.Name);

            // ExcelDataReader asks for Windows-1252 even when it has no use for it.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader book = ExcelReaderFactory.CreateOpenXmlReader(stream);
            MoveToSheet(book, file, options.Sheet);
            work.Note($"{file.Name} is an Excel workbook. Its sheet '{book.Name}' is read.");
            return Rows(book, file.Name, options.Culture?.NumberFormat.NumberDecimalSeparator == ",", work);
        }
        catch (Exception error)
            when (error is not (AutoModelsException or OperationCanceledException or OutOfMemoryException))
        {
            // A damaged workbook fails in the zip, XML or cell code, with any kind of exception.
            throw Errors.BadData(
                "DamagedWorkbook",
                $"{file.Name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). "
                    + "Open it in a spreadsheet, and save it again as .xlsx or CSV."
            );
        }
    }

    private static void CheckArchive(Stream stream, string name)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            {
                throw BinaryFormats.NotATable(
                    name,
                    "a zip archive or another kind of document",
                    "Unpack it, or open it and save it as .xlsx or CSV."
                );
            }

            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
            {
                throw Errors.OverLimit(
                    "FileTooLarge",
                    $"{name} unpacks to more than the limit of {Phrase.Count(Limits.FileBytes, "byte")}. "
                        + "Save the sheet as CSV."
                );
            }
        }

        stream.Position = 0;
    }

    private static void MoveToSheet(IExcelDataReader book, SourceFile file, string? sheet)
    {
        List<string> names = [];
        List<int> filled = [];
        do
        {
            if (book.FieldCount > 0 && book.VisibleState == "visible")
            {
                filled.Add(names.Count);
            }

            names.Add(book.Name);
        } while (book.NextResult());

        int chosen = sheet is null
            ? filled.FirstOrDefault()
            : names.FindIndex(name => name.Equals(sheet, StringComparison.OrdinalIgnoreCase));
        if (chosen < 0)
        {
            chosen =
                int.TryParse(sheet, CultureInfo.InvariantCulture, out int number)
                && number >= 1
                && number <= names.Count
                    ? number - 1
                    : throw Errors.NotFound(
                        "UnknownSheet",
                        $"{file.Name} has no sheet '{sheet}'. {Spelling.Suggest(sheet!, names)}"
                    );
        }

        if (sheet is null && filled.Count > 1)
        {
            file.Warnings.Add(
                $"{file.Name} has the sheets {Phrase.Quoted(filled.Select(index => names[index]))}. "
                    + "The first was read: choose one with -Sheet."
            );
        }

        book.Reset();
        for (int i = 0; i < chosen; i++)
        {
            book.NextResult();
        }
    }

    private static ReadOnlyMemory<byte> Rows(IExcelDataReader book, string name, bool decimalComma, Work work)
    {
        if (
            book.FieldCount > Limits.Columns
            || book.RowCount > Limits.Rows
            || (long)book.RowCount * book.FieldCount > Limits.Cells
        )
        {
            throw Errors.OverLimit(
                "TooManyCells",
                $"Sheet '{book.Name}' of {name} spans more than the limit of {Phrase.Count(Limits.Cells, "cell")}. "
                    + "Copy the table to a new sheet."
            );
        }

        var text = new MemoryStream();
        using (var writer = CsvWriter.Create(text, new() { NewLine = "\n" }, leaveOpen: true))
        {
            for (int row = 0; book.FieldCount > 0 && book.Read(); row++)
            {
                work.Report($"Reading {name}", row, book.RowCount);
                for (int field = 0; field < book.FieldCount; field++)
                {
                    writer.WriteField(
                        book.GetValue(field) switch
                        {
                            double number => Unambiguous(number, decimalComma),
                            null => ErrorText(book.GetCellError(field)),
                            var other => ColumnCells.TextOf(other)!.ReplaceLineEndings(" "),
                        }
                    );
                }

                writer.EndRecord();
            }
        }

        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    // An error is written as Excel writes it to CSV. Only #N/A means missing: the others are faults, which a model must
    // not pass over.
    private static string ErrorText(CellError? error) =>
        error switch
        {
            null or CellError.NA => "",
            CellError.DIV0 => "#DIV/0!",
            CellError.NAME => "#NAME?",
            _ => $"#{error}!",
        };

    // A stored 1.234 is written 1.2340, so that it cannot be taken for a thousand.
    private static string Unambiguous(double number, bool decimalComma)
    {
        string text = number.ToString(CultureInfo.InvariantCulture);
        text += NumberText.Read(text, out _) == CellForm.PointOrThousands ? "0" : "";
        return decimalComma ? text.Replace('.', ',') : text;
    }
}
