namespace AutoModels.Data.Reading;

/// <summary>Knows the files that are often mistaken for tables, and says how to make a table of each.</summary>
internal static class BinaryFormats
{
    /// <param name="isWide">Whether the file is UTF-16 or UTF-32, in which zero bytes are usual.</param>
    public static void Refuse(ReadOnlySpan<byte> head, string name, bool isWide)
    {
        (string? kind, string advice) = head switch
        {
            [0xD0, 0xCF, 0x11, 0xE0, ..] => (
                "an old (.xls) or password-protected Office file",
                "In Excel, save it as .xlsx or CSV, with no password."
            ),
            [0x1F, 0x8B, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] => (
                "compressed, or saved by R",
                "Unpack it, or in R use write.csv."
            ),
            [0x43, 0x44, 0x46, 1 or 2 or 5, ..] or [0x89, 0x48, 0x44, 0x46, ..] or [0x0E, 3, 0x13, 1, ..] => (
                "a NetCDF or HDF file",
                "Convert one variable to a GeoTIFF, with gdal_translate NETCDF:file.nc:variable out.tif."
            ),
            [3, _, <= 12, <= 31, _, _, _, 0, ..] when name.EndsWith(".dbf", StringComparison.OrdinalIgnoreCase) => (
                "only the columns of a shapefile",
                "Import the .shp beside it."
            ),
            _ when head.StartsWith("%PDF-"u8) => (
                "a PDF document",
                "Copy its table into a spreadsheet, and save that as CSV."
            ),
            _ when !isWide && HasControlBytes(head) => (
                "a binary file",
                "Export it as CSV from the program that made it."
            ),
            _ => (null, ""),
        };
        if (kind is not null)
        {
            throw NotATable(name, kind, advice);
        }
    }

    public static AutoModelsException NotATable(string name, string kind, string advice) =>
        Errors.Unsupported(
            "UnsupportedFormat",
            $"{name} is {kind}, and not delimited text (CSV), an Excel workbook (.xlsx), an ESRI ASCII grid (.asc), "
                + $"a GeoTIFF, a shapefile, a GeoPackage or GeoJSON. {advice}"
        );

    // An export may leave the odd zero byte in a cell. A binary file is full of them.
    private static bool HasControlBytes(ReadOnlySpan<byte> head)
    {
        int count = 0;
        for (
            ReadOnlySpan<byte> rest = head;
            rest.IndexOfAnyInRange((byte)0, (byte)8) is >= 0 and int at;
            rest = rest[(at + 1)..]
        )
        {
            count++;
        }

        return count > 1 && count * 50 > head.Length;
    }
}
