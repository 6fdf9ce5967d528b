using System.Text;

namespace AutoModels.Data;

/// <summary>Writes a file whole or not at all: beside its target first, then moved into place.</summary>
internal static class WholeFile
{
    public static void WriteText(string path, Action<TextWriter> write, Work work) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }, work);

    public static void Write(string path, Action<Stream> write, Work work)
    {
        var target = new FileInfo(path);
        string destination = target.LinkTarget is null ? target.FullName : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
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
        finally
        {
            File.Delete(draft);
        }
    }
}
