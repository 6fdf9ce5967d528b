using System.Text;

namespace AutoModels.Data.Writing;

/// <summary>Writes a file whole or not at all: beside its target first, then moved into place.</summary>
internal static class WholeFile
{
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

    public static void Write(string path, Action<Stream> write, Work work)
    {
        var target = new FileInfo(path);
        string destination = target.LinkTarget is null
            ? target.FullName
            : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string draft = Path.Combine(Path.GetDirectoryName(destination)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(destination))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(destination));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            work.CheckCancelled();
            File.Move(draft, destination, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The system's message names the draft, of which the user knows nothing.
            string message =
                $"'{path}' was not written, and any old file is as it was: "
                + $"{error.Message.Replace(draft, Path.GetDirectoryName(draft), StringComparison.Ordinal)}";
            throw error is IOException
                ? new IOException(message, error)
                : new UnauthorizedAccessException(message, error);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
