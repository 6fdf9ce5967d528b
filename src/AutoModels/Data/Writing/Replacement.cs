namespace AutoModels.Data.Writing;

/// <summary>
/// Puts a finished draft in a file's place. Only the content changes, as after Export-Csv: the links, owner,
/// permissions and read-only flag stay, and a pipe stays a pipe.
/// </summary>
internal static class Replacement
{
    /// <summary>Whether a file is marked read-only, which is not the same as belonging to someone else.</summary>
    public static bool IsReadOnly(FileInfo file)
    {
        var target = (FileInfo?)file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
        return target.Exists
            && (OperatingSystem.IsWindows() ? target.IsReadOnly : !target.UnixFileMode.HasFlag(UnixFileMode.UserWrite));
    }

    public static void Commit(string draft, string destination)
    {
        bool isBeside = Path.GetDirectoryName(draft) == Path.GetDirectoryName(destination);
        if (!File.Exists(destination))
        {
            File.Move(draft, destination, overwrite: true);
        }
        else if (isBeside && OperatingSystem.IsWindows())
        {
            // Unlike a move, this keeps the ACL.
            WhileWritable(destination, () => File.Replace(draft, destination, null, ignoreMetadataErrors: true));
        }
        else if (!isBeside || !TryRename(draft, destination))
        {
            WhileWritable(destination, () => Overwrite(draft, destination));
        }
    }

    // A rename is the safest way, and is taken where the draft can be made like the old file in all but content.
    private static bool TryRename(string draft, string destination)
    {
        if (
            OperatingSystem.IsWindows()
            || UnixFile.Of(destination) is not { IsRegular: true, Links: 1 } old
            || !old.TryOwn(draft)
            || UnixFile.Of(draft) != old
        )
        {
            return false;
        }

        try
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(destination));
            File.Move(draft, destination, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A file that is mounted into a container cannot be renamed over.
            return false;
        }
    }

    private static void Overwrite(string draft, string destination)
    {
        using FileStream source = File.OpenRead(draft);
        using var target = new FileStream(
            destination,
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        if (target.CanSeek && target.Length is > 0 and long oldLength && oldLength < source.Length)
        {
            // The part that needs new room goes first, so that a full disk leaves the old content whole.
            try
            {
                source.Position = target.Position = oldLength;
                source.CopyTo(target);
            }
            catch (IOException)
            {
                target.SetLength(oldLength);
                throw;
            }

            source.Position = target.Position = 0;
        }

        source.CopyTo(target);
        if (target.CanSeek && target.Length > source.Length)
        {
            target.SetLength(source.Length);
        }
    }

    private static void WhileWritable(string path, Action write)
    {
        if (!IsReadOnly(new(path)))
        {
            write();
            return;
        }

        SetWritable(path, true);
        try
        {
            write();
        }
        finally
        {
            SetWritable(path, false);
        }
    }

    private static void SetWritable(string path, bool isWritable)
    {
        if (OperatingSystem.IsWindows())
        {
            new FileInfo(path).IsReadOnly = !isWritable;
            return;
        }

        UnixFileMode others = File.GetUnixFileMode(path) & ~UnixFileMode.UserWrite;
        File.SetUnixFileMode(path, isWritable ? others | UnixFileMode.UserWrite : others);
    }
}
