using System.Buffers;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using CsvHelper;

namespace AutoModels.Data.Writing;

/// <summary>
/// Writes a table as UTF-8 delimited text that reads back equal, and that a spreadsheet will not run.
/// </summary>
internal static class TableWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(" \t,;|#");

    public static void Write(SpatialData table, string path, char delimiter, Work work) =>
        WholeFile.Write(
            path,
            stream =>
            {
                using CsvWriter writer = Open(stream, delimiter);
                foreach (Column column in table.Columns)
                {
                    WriteText(writer, column.Name);
                }

                writer.EndRecord();
                for (int row = 0; row < table.SiteCount; row++)
                {
                    foreach (Column column in table.Columns)
                    {
                        WriteCell(writer, column, row, column.Name == table.IdColumn ? "" : "NA");
                    }

                    writer.EndRecord();
                    work.Report("Writing rows", row, table.SiteCount);
                }
            },
            work
        );

    public static CsvWriter Open(Stream stream, char delimiter = ',') =>
        CsvWriter.Create(stream, new() { Separator = delimiter, NewLine = "\n" }, leaveOpen: true);

    /// <summary>Quotes whatever a reader might split on or take for a comment.</summary>
    public static void WriteText(CsvWriter writer, string text) =>
        writer.WriteField(
            CellText.Escape(text),
            text.AsSpan().ContainsAny(NeedQuotes) ? CsvQuoting.Always : CsvQuoting.WhenNeeded
        );

    private static void WriteCell(CsvWriter writer, Column column, int row, string missing)
    {
        if (column.IsMissing(row))
        {
            writer.WriteField(missing);
        }
        else if (column.Kind == ColumnKind.Text)
        {
            WriteText(writer, column.Texts[row]!);
        }
        else if (column.Kind == ColumnKind.Boolean)
        {
            writer.WriteField(column.Numbers[row] != 0 ? "TRUE" : "FALSE");
        }
        else
        {
            // Sixteen plain digits would read back as a code.
            writer.WriteField(column.Numbers[row], Math.Abs(column.Numbers[row]) is >= 1e15 and < 1e21 ? "E16" : "");
        }
    }
}
