using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Delimited;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>Checks the parameters that say how a table is read.</summary>
internal static class ReadArguments
{
    /// <summary>Whether the user said that the coordinates are degrees, outright or by naming such a system.</summary>
    public static bool? Geographic(bool geographic, bool planar, CoordinateSystem? crs = null) =>
        geographic && planar ? throw Errors.Conflict("Give either -Geographic or -Planar, but not both.")
        : !geographic && !planar ? (crs?.IsGeographic == true ? true : null)
        : crs is null || crs.IsGeographic == geographic ? geographic
        : throw Errors.Conflict($"-{(planar ? "Planar" : "Geographic")} contradicts -Crs {crs.Title}. Leave one out.");

    public static char? Delimiter(string? given) =>
        given?.ToUpperInvariant() switch
        {
            null => null,
            "TAB" or "\\T" or "`T" => '\t',
            "SPACE" => ' ',
            [char only] when DelimitedText.CanDelimit(only) => only,
            _ => throw Errors.BadArgument(
                "InvalidDelimiter",
                $"-Delimiter '{given}' is not one punctuation mark. Give one such as ';', or Tab or Space."
            ),
        };

    /// <summary>A coordinate system from its code, its WKT or a table that has it.</summary>
    public static CoordinateSystem? Crs(object? given) =>
        PipelineItem.Unwrap(given) switch
        {
            null => null,
            SpatialData table => Reprojection.SystemOf(table),

            // Get-Content gives a file of WKT as its lines.
            object[] lines => CoordinateSystem.Parse(string.Join('\n', lines)),
            var text => CoordinateSystem.Parse(LanguagePrimitives.ConvertTo<string>(text)),
        };

    public static LengthUnit? Unit(string? given) => given is null ? null : LengthUnit.Parse(given);

    /// <summary>The table, if it has every column that the user named.</summary>
    public static SpatialData WithNamedColumns(SpatialData table, ReadOptions options)
    {
        foreach (string name in options.TextColumns.Concat(options.Header ?? []))
        {
            table.Column(name);
        }

        return table;
    }
}
