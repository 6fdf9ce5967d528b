using System.Buffers;
using System.Text;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Rasters;

/// <summary>
/// Reads an ESRI ASCII grid: a few named numbers, then the cells from the north-west, on any number of lines.
/// </summary>
internal sealed class AsciiGrid
{
    private static readonly string[] Keys =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
    ];
    private readonly SearchValues<byte> spaces = SearchValues.Create(" \t\r\n\u001A"u8);
    private readonly Dictionary<string, double> header = [];
    private readonly SourceFile file;
    private int start,
        end;

    private AsciiGrid(SourceFile file) => this.file = file;

    private ReadOnlySpan<byte> Word => file.Text.Span[start..end];

    /// <summary>Whether the file starts with a key and a number. GDAL takes the keys in any order.</summary>
    public static bool IsOne(SourceFile file)
    {
        var grid = new AsciiGrid(file);
        return grid.MoveNext()
            && grid.Key() is not null
            && grid.MoveNext()
            && grid.TryRead(out _)
            && grid.MoveNext()
            && grid.Key() is not null;
    }

    public static SpatialData Read(SourceFile file, ReadOptions options, Work work) =>
        options.Delimiter is null or ' '
            ? new AsciiGrid(file).ToTable(options, work)
            : throw Errors.Conflict(
                $"{file.Name} is an ESRI ASCII grid, whose cells are separated by spaces. Leave out -Delimiter."
            );

    private SpatialData ToTable(ReadOptions options, Work work)
    {
        ReadHeader();
        double width = Count("ncols"),
            height = Count("nrows");
        if (width * height <= Limits.Rows && 2 * width * height > file.Text.Length - start + 1)
        {
            throw Invalid($"is too short for the {width} by {height} cells that its header promises");
        }

        ColumnCells cells = RasterCells.Allocate(file, width, height, options);
        double[] x = Centres("x", (int)width),
            y = Centres("y", (int)height);
        Array.Reverse(y);
        int[] lineOfRow = ReadCells(
            cells,
            x.Length,
            new(options.MissingValues, StringComparer.OrdinalIgnoreCase),
            work
        );
        work.Note($"{file.Name} is an ESRI ASCII grid.");

        // -Planar, -Geographic and -Crs overrule the .prj file beside the grid.
        CoordinateSystem? crs = options.Crs ?? PrjFile.Beside(file.Path, file.Warnings);
        bool? isGeographic = options.Geographic ?? crs?.IsGeographic;
        SpatialData table = new RasterCells(cells, x, y, lineOfRow).ToTable(
            file,
            _ =>
                cells.Texts = Array.ConvertAll(cells.Values, value => double.IsNaN(value) ? null : Phrase.Exact(value)),
            options with
            {
                Geographic = isGeographic,
            },
            work
        );
        return crs?.IsGeographic == isGeographic ? table.Placed(crs, null) : table;
    }

    private bool MoveNext()
    {
        ReadOnlySpan<byte> text = file.Text.Span;
        start = text[end..].IndexOfAnyExcept(spaces) is >= 0 and int gap ? end + gap : text.Length;
        end = text[start..].IndexOfAny(spaces) is >= 0 and int length ? start + length : text.Length;
        return end > start;
    }

    private string? Key()
    {
        string word = Encoding.UTF8.GetString(Word[..Math.Min(Word.Length, 20)]).ToLowerInvariant();
        return Array.Find(Keys, key => key == word.Replace("centre", "center", StringComparison.Ordinal));
    }

    // C's printf spells what is not a number in a way for each library: -nan, nan(ind), -1.#QNAN, inf, 1.#INF.
    private bool TryRead(out double value)
    {
        if (NumberText.Read(Word, out value) != CellForm.Word)
        {
            return true;
        }

        string word = Encoding.UTF8.GetString(Word[..Math.Min(Word.Length, 20)]).TrimStart('-', '+').ToUpperInvariant();
        bool isInfinite = word is "INF" or "INFINITY" || word.StartsWith("1.#INF", StringComparison.Ordinal);
        value = isInfinite ? double.PositiveInfinity : double.NaN;
        return isInfinite || word is "NAN" or ['N', 'A', 'N', '(', .., ')'] or ['1', '.', '#', ..];
    }

    private void ReadHeader()
    {
        while (MoveNext() && Key() is { } key)
        {
            MoveNext();
            if (
                !TryRead(out double value)
                || (!double.IsFinite(value) && key != "nodata_value")
                || !header.TryAdd(key, value)
            )
            {
                throw Invalid($"needs one number for {key}, on line {SourceFile.LineAt(file.Text.Span, start)}");
            }
        }
    }

    private double Count(string key) =>
        header.GetValueOrDefault(key) is >= 1 and double count && double.IsInteger(count)
            ? count
            : throw Invalid($"needs a whole number above 0 for {key}");

    private double[] Centres(string axis, int count)
    {
        double size = header.GetValueOrDefault("d" + axis, header.GetValueOrDefault("cellsize"));
        bool isCorner = header.TryGetValue(axis + "llcorner", out double origin);
        if (!(size > 0) || isCorner == header.ContainsKey(axis + "llcenter"))
        {
            throw Invalid($"needs a cellsize above 0, and one of {axis}llcorner and {axis}llcenter");
        }

        origin = isCorner ? origin : header[axis + "llcenter"];
        double reach = Math.Abs(origin) + (count * size);
        if (reach > 1e15 || size < 1e-10 * reach)
        {
            throw Invalid("has an origin or a cellsize that is out of range");
        }

        return CellFrame.Centres(origin, size, count, first: isCorner ? 0.5 : 0);
    }

    private int[] ReadCells(ColumnCells cells, int width, HashSet<string> missingWords, Work work)
    {
        int infinite = 0,
            firstInfinite = 0;
        int[] lineOfRow = new int[cells.Values.Length / width];
        double noData = header.GetValueOrDefault("nodata_value", double.NaN);
        for (int cell = 0, counted = 0, line = 1; cell < cells.Values.Length; cell++, MoveNext())
        {
            if (cell % width == 0)
            {
                work.Report("Reading cells", cell, cells.Values.Length);
                lineOfRow[cell / width] = line += SourceFile.LineBreaks(file.Text.Span[counted..start]);
                counted = start;
            }

            double value = double.NaN;
            if (end == start || !(TryRead(out value) || missingWords.Contains(Encoding.UTF8.GetString(Word))))
            {
                throw Invalid(
                    end == start
                        ? $"has {Phrase.Count(cell, "cell")} where its header promises "
                            + $"{Phrase.Whole(cells.Values.Length)}"
                        : $"has '{Encoding.UTF8.GetString(Word[..Math.Min(Word.Length, 40)])}' on line "
                            + $"{SourceFile.LineAt(file.Text.Span, start)}, which is not a number"
                );
            }

            if (double.IsInfinity(value) && value != noData && infinite++ == 0)
            {
                firstInfinite = SourceFile.LineAt(file.Text.Span, start);
            }

            bool isEmpty = !double.IsFinite(value) || IsNoData(value, noData);
            cells.Set(cell, isEmpty ? CellForm.Missing : CellForm.Plain, isEmpty ? double.NaN : value);
        }

        if (infinite > 0 && !missingWords.Any(word => word.Contains("inf", StringComparison.OrdinalIgnoreCase)))
        {
            file.Warnings.Add(
                $"{file.Name} has {Phrase.Count(infinite, "infinite cell")}, first on line {firstInfinite}, "
                    + "as the log of "
                    + "0 gives. No model can use such a value, so it was taken for missing."
            );
        }

        // Words may follow the cells. More numbers mean that the header is wrong, and every row is shifted.
        return end == start || !TryRead(out _)
            ? lineOfRow
            : throw Invalid($"has more than the {Phrase.Count(cells.Values.Length, "cell")} that its header promises");
    }

    // GDAL compares in single precision, and prints -9999.9 in a cell as -9999.900390625. A whole number is exact, but
    // the lowest single-precision number, a usual code, is printed to different lengths.
    private static bool IsNoData(double value, double noData) =>
        value == noData
        || (
            (float)value == (float)noData
            && float.IsNormal((float)noData)
            && (!double.IsInteger(noData) || value == (float)noData || Math.Abs(noData) > 1e15)
        )
        || (Math.Abs(noData) > 1e30 && Math.Abs(value - noData) < 1e-5 * Math.Abs(noData));

    private AutoModelsException Invalid(string fault) =>
        Errors.BadData("InvalidGrid", $"The ESRI ASCII grid {file.Name} {fault}. Correct it, or export it again.");
}
