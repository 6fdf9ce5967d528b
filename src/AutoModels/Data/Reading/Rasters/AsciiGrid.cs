using System.Buffers;
using System.Text;
using AutoModels.Data.Reading.Cells;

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

    public static bool IsOne(SourceFile file) =>
        file.Text.Span.TrimStart(" \t\r\n"u8) is { Length: > 6 } text
        && text[5] is (byte)' ' or (byte)'\t'
        && (Ascii.EqualsIgnoreCase(text[..5], "ncols"u8) || Ascii.EqualsIgnoreCase(text[..5], "nrows"u8))
        && text[5..].TrimStart(" \t"u8) is [>= (byte)'-' and <= (byte)'9', ..];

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
        int[] lineOfRow = ReadCells(cells, x.Length, work);
        work.Note($"{file.Name} is an ESRI ASCII grid.");
        return new RasterCells(cells, x, y, lineOfRow).ToTable(
            file,
            _ =>
                cells.Texts = Array.ConvertAll(cells.Values, value => double.IsNaN(value) ? null : Phrase.Exact(value)),
            options with
            {
                Geographic = options.Geographic ?? ProjectionIsGeographic(),
            },
            work
        );
    }

    private bool MoveNext()
    {
        ReadOnlySpan<byte> text = file.Text.Span;
        start = text[end..].IndexOfAnyExcept(spaces) is >= 0 and int gap ? end + gap : text.Length;
        end = text[start..].IndexOfAny(spaces) is >= 0 and int length ? start + length : text.Length;
        return end > start;
    }

    private void ReadHeader()
    {
        while (
            MoveNext()
            && Encoding.UTF8.GetString(Word).ToLowerInvariant().Replace("centre", "center", StringComparison.Ordinal)
                is var key
            && Keys.Contains(key)
        )
        {
            MoveNext();
            if (
                NumberText.Read(Word, out double value) == CellForm.Word
                || (double.IsNaN(value) && key != "nodata_value")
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

        // Rounding to 14 digits makes 0.1 + 0.2 the 0.3 that a table would hold.
        int decimals = 13 - (int)Math.Floor(Math.Log10(reach));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(step => origin + ((step + (isCorner ? 0.5 : 0)) * size))
                .Select(centre => decimals is >= 0 and <= 15 ? Math.Round(centre, decimals) + 0.0 : centre),
        ];
    }

    private int[] ReadCells(ColumnCells cells, int width, Work work)
    {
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

            if (end == start || NumberText.Read(Word, out double value) == CellForm.Word)
            {
                throw Invalid(
                    end == start
                        ? $"has {Phrase.Count(cell, "cell")} where its header promises "
                            + $"{Phrase.Whole(cells.Values.Length)}"
                        : $"has '{Encoding.UTF8.GetString(Word[..Math.Min(Word.Length, 40)])}' on line "
                            + $"{SourceFile.LineAt(file.Text.Span, start)}, which is not a number"
                );
            }

            // The lowest single-precision number is a usual code, and programs print it to different lengths.
            bool isEmpty =
                double.IsNaN(value)
                || value == noData
                || (Math.Abs(noData) > 1e30 && Math.Abs(value - noData) < 1e-5 * Math.Abs(noData));
            cells.Set(cell, isEmpty ? CellForm.Missing : CellForm.Plain, isEmpty ? double.NaN : value);
        }

        return end == start
            ? lineOfRow
            : throw Invalid($"has more than the {Phrase.Count(cells.Values.Length, "cell")} that its header promises");
    }

    // GIS programs save the coordinate system in a .prj file beside the grid.
    private bool ProjectionIsGeographic() =>
        new FileInfo(Path.ChangeExtension(file.Path, ".prj")) is { Exists: true, Length: > 0 and < 100_000 } projection
        && File.ReadAllText(projection.FullName).TrimStart().StartsWith("GEOG", StringComparison.OrdinalIgnoreCase);

    private AutoModelsException Invalid(string fault) =>
        Errors.BadData("InvalidGrid", $"The ESRI ASCII grid {file.Name} {fault}. Correct it, or export it again.");
}
