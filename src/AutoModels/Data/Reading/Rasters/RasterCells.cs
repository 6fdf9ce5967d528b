using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Rasters;

/// <summary>The cells of a map, row by row from the north-west, with the centres of its columns and rows.</summary>
/// <param name="LineOfRow">The line of the file on which each row starts.</param>
internal sealed record RasterCells(ColumnCells Cells, double[] X, double[] Y, int[] LineOfRow)
{
    /// <summary>Room for a map's cells, as a column that is named after the file.</summary>
    public static ColumnCells Allocate(SourceFile file, double width, double height, ReadOptions options)
    {
        if ((options.X ?? options.Y ?? options.Id) is not null || options.Header is not null)
        {
            throw Errors.Conflict(
                $"{file.Name} is read as a map, which has no columns for -X, -Y, -Id or -Header to name. "
                    + "Leave them out."
            );
        }

        if (width * height > Limits.Rows)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"{file.Name} is a map of {Phrase.Exact(width)} by {Phrase.Exact(height)} cells, "
                    + $"over the limit of {Phrase.Count(Limits.Rows, "site")}. Crop it, or use coarser cells."
            );
        }

        string name = CellText.Clean(Path.GetFileNameWithoutExtension(file.Path));
        return new(
            name.ToUpperInvariant() is "" or "X" or "Y" or "LON" or "LAT" ? name + "_value" : name,
            (int)(width * height)
        );
    }

    /// <summary>One site for each cell that has a value.</summary>
    public SpatialData ToTable(SourceFile file, Action<List<ColumnCells>> fetchTexts, ReadOptions options, Work work)
    {
        var typing = new ColumnTyping(
            options,
            cell => $"line {LineOfRow[cell / X.Length]} of {file.Name}",
            fetchTexts,
            file.Warnings,
            work
        );
        Column values = typing.Type([Cells], new())[0];
        int[] kept =
        [
            .. Enumerable.Range(0, values.Length).Where(cell => options.KeepEmptyCells || !values.IsMissing(cell)),
        ];
        if (kept.Length == 0)
        {
            throw Errors.BadData("NoRows", $"No cell of {file.Name} has a value.");
        }

        work.Note(
            $"The map has {X.Length} columns and {Y.Length} rows, "
                + $"and {Phrase.Whole(kept.Length)} of its cells are sites."
        );
        ColumnRoles roles = options.Geographic == true ? new("lon", "lat", null, true) : new("x", "y");
        Column[] columns =
        [
            Column.OfNumbers(roles.X!, Array.ConvertAll(kept, cell => X[cell % X.Length])),
            Column.OfNumbers(roles.Y!, Array.ConvertAll(kept, cell => Y[cell / X.Length])),
            kept.Length == values.Length ? values : values.Take(kept),
        ];
        var table = new SpatialData(
            file.Path,
            columns,
            roles,
            Array.ConvertAll(kept, cell => LineOfRow[cell / X.Length]),
            file.Warnings
        );
        ColumnRoles.CheckDegrees(table);
        return table;
    }
}
