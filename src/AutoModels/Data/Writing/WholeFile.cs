using System.Text;
using System.Text.RegularExpressions;

namespace AutoModels.Data.Writing;

/// <summary>
/// Writes a file whole or not at all: as a draft first, which takes the file's place once it is complete.
/// </summary>
internal static partial class WholeFile
{
    private const int SharingViolation = unchecked((int)0x80070020),
        LockViolation = unchecked((int)0x80070021);

    public static void WriteText(string path, Action<TextWriter> write, Work work) =>
        Write(
            path,
            stream =>
            {
                using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
                {
                    NewLine = "\n",
                };
                write(writer);
            },
            work
        );

    public static void Write(string path, Action<Stream> write, Work work) =>
        WriteAt(
            path,
            draft =>
            {
                using var stream = new FileStream(draft, FileMode.Open, FileAccess.Write);
                write(stream);
                stream.Flush(flushToDisk: true);
            },
            work
        );

    /// <param name="writeDraft">
    /// Fills the empty file at the path that it is given, for a library that needs a path.
    /// </param>
    public static void WriteAt(string path, Action<string> writeDraft, Work work)
    {
        string destination = Destination(path);
        string? draft = null;
        try
        {
            draft = NewDraft(destination);
            writeDraft(draft);
            work.CheckCancelled();
            Replacement.Commit(draft, destination);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The system's message names the draft, of which the user knows nothing.
            string cause = error.HResult is SharingViolation or LockViolation
                ? "Another program, such as Excel, has it open. Close it there, or choose another name."
                : DraftName().Replace(error.Message, "");
            string message = $"'{path}' was not written, and any old file is as it was: {cause}";
            throw error is IOException
                ? new IOException(message, error)
                : new UnauthorizedAccessException(message, error);
        }
        finally
        {
            if (draft is not null)
            {
                File.Delete(draft);
            }
        }
    }

    // A link to a pipe, as /dev/stdout may be, has a target that is no path.
    private static string Destination(string path)
    {
        var file = new FileInfo(path);
        string target = file.LinkTarget is null
            ? file.FullName
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return File.Exists(target) || UnixFile.Of(file.FullName) is null ? target : file.FullName;
    }

    // A file that may be written can lie in a folder that may not.
    private static string NewDraft(string destination)
    {
        string name = $".{Guid.NewGuid():N}.tmp";
        string beside = Path.Combine(Path.GetDirectoryName(destination)!, name);
        bool replaces = File.Exists(destination);
        try
        {
            return Create(
                UnixFile.Of(destination) is { IsRegular: false } ? Path.Combine(Path.GetTempPath(), name) : beside,
                replaces
            );
        }
        catch (UnauthorizedAccessException) when (replaces)
        {
            return Create(Path.Combine(Path.GetTempPath(), name), replaces);
        }
    }

    // Until it has the old file's permissions, nobody else may read what replaces it.
    private static string Create(string draft, bool isPrivate)
    {
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        new FileStream(draft, options).Dispose();
        return draft;
    }

    [GeneratedRegex(@"[\\/]\.[0-9a-f]{32}\.tmp")]
    private static partial Regex DraftName();
}
