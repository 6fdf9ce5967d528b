using AutoModels.PowerShell.Binding.Paths;

namespace AutoModels.PowerShell.Charts;

/// <summary>The file that a chart or report goes to.</summary>
internal static class ChartFile
{
    private static readonly string[] Formats =
    [
        ".svg",
        ".html",
        ".htm",
        ".png",
        ".jpg",
        ".jpeg",
        ".gif",
        ".tif",
        ".tiff",
        ".pdf",
        ".eps",
        ".docx",
        ".csv",
        ".tsv",
        ".xlsx",
        ".json",
    ];

    /// <summary>
    /// The full path, or null if the user declined. A name that promises another format is refused: it may be the
    /// data's.
    /// </summary>
    /// <param name="extensions">Those of the format that is written, with the usual one first.</param>
    public static string? Approve(
        PSCmdlet cmdlet,
        string path,
        bool force,
        bool noClobber,
        params string[] extensions
    ) =>
        Formats.Except(extensions).Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? throw Errors.BadArgument(
                "WrongExtension",
                $"{cmdlet.MyInvocation.MyCommand.Name} writes {extensions[0][1..].ToUpperInvariant()}, "
                    + $"but -Path is '{path}'. Name the file to write, ending in {extensions[0]}."
            )
            : OutputFile.Approve(cmdlet, path, force, noClobber);
}
