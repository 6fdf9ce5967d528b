using AutoModels.Data.Writing;

namespace AutoModels.PowerShell.Binding.Paths;

/// <summary>The rules for -Force, -NoClobber and -WhatIf, which are those of Export-Csv.</summary>
internal static class OutputFile
{
    /// <summary>The full path to write to, or null if the user declined.</summary>
    public static string? Approve(PSCmdlet cmdlet, string path, bool force, bool noClobber)
    {
        var file = new FileInfo(FilePaths.Unescaped(cmdlet.SessionState, path));
        if (Directory.Exists(file.FullName))
        {
            throw Errors.BadArgument("NotAFilePath", $"'{file.FullName}' is a folder. Give the name of a file in it.");
        }

        if (file.Directory is { Exists: false })
        {
            throw Errors.NotFound(
                "PathNotFound",
                $"The folder '{file.DirectoryName}' does not exist. Create it first."
            );
        }

        if (file.Exists && (noClobber || (!force && Replacement.IsReadOnly(file))))
        {
            throw Errors.BadArgument(
                "FileExists",
                noClobber
                    ? $"'{file.FullName}' exists, and -NoClobber keeps it. Choose another name."
                    : $"'{file.FullName}' is read-only. Add -Force to replace it."
            );
        }

        return cmdlet.ShouldProcess(file.FullName, file.Exists ? "Replace the file" : "Write the file")
            ? file.FullName
            : null;
    }
}
