using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;
using AutoModels.Data.Reading.Gis;
using AutoModels.Data.Reading.Rasters;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading;

/// <summary>The one way by which files and piped rows become tables.</summary>
internal static class TableReader
{
    public static SpatialData Read(string path, ReadOptions options, Work work) =>
        GisFile.Read(path, options, work) ?? StatedPlace.Apply(ReadText(path, options, work), options, work);

    /// <summary>A table from cells that are already in memory, column by column.</summary>
    public static SpatialData FromCells(
        string source,
        IReadOnlyList<(string Name, IReadOnlyList<object?> Cells)> columns,
        ReadOptions options,
        Work work
    )
    {
        var read = new ColumnCells[columns.Count];
        work.For("Reading rows", read.Length, i =>
            read[i] = ColumnCells.Of(CellText.Clean(columns[i].Name), columns[i].Cells)
        );
        void FetchTexts(List<ColumnCells> wanted) =>
            wanted.ForEach(column =>
                column.Texts = [.. columns[Array.IndexOf(read, column)].Cells.Select(ColumnCells.TextOf)]
            );
        List<string> warnings = [];
        var typing = new ColumnTyping(options, row => $"row {row + 1} of {source}", FetchTexts, warnings, work);
        return Assemble(source, [.. read], null, typing, options, work).WithWarnings(warnings);
    }

    /// <summary>A table with other roles, and with its cells typed again if the options bear on them.</summary>
    public static SpatialData Reread(SpatialData table, ReadOptions options, Work work)
    {
        options = options.Inheriting(table.Roles, _ => true);
        if (options is { Culture: null, MissingValues: [], TextColumns: [] })
        {
            SpatialData renamed = table.WithWarnings([]).WithRoles(ColumnRoles.Find(table, options));
            ColumnRoles.CheckDegrees(renamed);
            return StatedPlace.Restate(renamed, options);
        }

        IReadOnlyList<object?> Cells(string name) =>
            Array.ConvertAll(table.GetColumn(name), cell => cell is string text ? CellText.Escape(text) : cell);
        SpatialData typed = FromCells(
            table.Source,
            [.. table.ColumnNames.Select(name => (name, Cells(name)))],
            options,
            work
        );
        return StatedPlace.Restate(typed.With(table.Metadata.WithRoles(typed.Roles)), options);
    }

    public static AutoModelsException NoRows(string name) =>
        Errors.BadData("NoRows", $"There are no rows in {name}. A table needs a header and at least one row.");

    /// <summary>Gives the columns their roles and types.</summary>
    public static SpatialData Assemble(
        string source,
        List<ColumnCells> columns,
        int[]? lines,
        ColumnTyping typing,
        ReadOptions options,
        Work work
    )
    {
        var named = new SpatialData(source, columns.ConvertAll(column => Column.OfNumbers(column.Name, [])), new());
        if (columns.Count == 0 || columns[0].Values.Length == 0)
        {
            throw NoRows(named.Name);
        }

        HashSet<string> names = [];
        if (columns.Find(column => !names.Add(column.Name)) is { } repeated)
        {
            throw Errors.BadData(
                "DuplicateColumn",
                $"Two columns of {named.Name} are named '{repeated.Name}'. Rename one."
            );
        }

        var roles = ColumnRoles.Find(named, options);
        var table = new SpatialData(source, typing.Type(columns, roles), roles, lines);
        ColumnRoles.CheckDegrees(table);
        work.Note(roles.Describe());
        return table;
    }

    private static SpatialData ReadText(string path, ReadOptions options, Work work)
    {
        var file = SourceFile.Load(path, options, work);
        if (AsciiGrid.IsOne(file))
        {
            return AsciiGrid.Read(file, options, work);
        }

        if (options.Layout == DataLayout.Matrix)
        {
            return MapMatrix.Read(file, options, work);
        }

        if (options.KeepEmptyCells)
        {
            throw Errors.Conflict(
                $"-KeepEmptyCells is for maps, and {file.Name} is read as a table. Leave it out, or add -Layout Matrix."
            );
        }

        SpatialData table = WktColumn.Read(chosen => DelimitedTable.Read(file, chosen, work), options, work);
        return StatedPlace.WithPrj(table, path);
    }
}
