namespace AutoModels.PowerShell.Binding.Paths;

/// <summary>Resolves paths against the PowerShell location, which is not the process's directory.</summary>
internal static class FilePaths
{
    /// <summary>The existing files that a path names.</summary>
    public static IReadOnlyList<string> Existing(SessionState session, string path, bool literal)
    {
        string exact = literal ? Resolve(session, path) : Unescaped(session, path);
        string[] files =
            File.Exists(exact) ? [exact]
            : literal || !WildcardPattern.ContainsWildcardCharacters(path) ? []
            : Matches(session, path);
        return files.Length > 0 ? files
            : Directory.Exists(exact)
                ? throw Errors.NotFound(
                    "PathNotFound",
                    $"'{exact}' is a folder. Name a file in it, or use a wildcard such as *.csv."
                )
            : throw Errors.NotFound(
                "PathNotFound",
                $"No file matches '{exact}'. Check the name and the current location."
            );
    }

    /// <summary>The one existing file that a path names.</summary>
    public static string Single(SessionState session, string path) =>
        Existing(session, path, literal: false) switch
        {
            [var only] => only,
            var several => throw Errors.BadArgument(
                "AmbiguousPath",
                $"'{path}' matches several files, {Phrase.Quoted(several.Select(Phrase.Source))}, "
                    + "where one is needed. Write out the name of each file that you mean."
            ),
        };

    /// <summary>
    /// The path that an item stands for, and whether it is free of wildcards; or null if it is no path.
    /// </summary>
    public static (string Path, bool IsLiteral)? NamedBy(object item)
    {
        var wrapped = PSObject.AsPSObject(item);
        return wrapped.BaseObject switch
        {
            string path => (path, false),
            FileSystemInfo file => (file.FullName, true),
            PathInfo resolved => (resolved.Path, true),
            _ => (wrapped.Properties["PSPath"] ?? wrapped.Properties["LiteralPath"])?.Value is string path
                ? (path, true)
                : null,
        };
    }

    /// <summary>
    /// The full path, less the backticks that tab completion puts before brackets, unless a file has just that name.
    /// </summary>
    public static string Unescaped(SessionState session, string path) =>
        Resolve(session, path) is var exact && (!path.Contains('`') || File.Exists(exact))
            ? exact
            : Resolve(session, WildcardPattern.Unescape(path));

    /// <summary>The full form of a path, which need not exist. Wildcards are not expanded.</summary>
    public static string Resolve(SessionState session, string path)
    {
        try
        {
            string full = session.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            return provider.Name == "FileSystem"
                ? full
                : throw Errors.BadArgument(
                    "NotAFilePath",
                    $"'{path}' is in the {provider.Name} provider. Give the path of a file."
                );
        }
        catch (SessionStateException error)
        {
            throw Errors.NotFound("PathNotFound", $"'{path}' cannot be resolved: {error.Message}");
        }
    }

    private static string[] Matches(SessionState session, string pattern)
    {
        try
        {
            return [.. session.Path.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists)];
        }
        catch (RuntimeException error) when (error is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }
}
