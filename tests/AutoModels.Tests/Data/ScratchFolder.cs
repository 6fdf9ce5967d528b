using System.Text;
using AutoModels.Data;
using AutoModels.Data.Reading;

namespace AutoModels.Tests.Data;

/// <summary>A temporary folder for the files of one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("automodels-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, byte[] content)
    {
        // Some file systems flush to disk when a file is overwritten.
        File.Delete(PathOf(name));
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }

    public SpatialData Read(string text, ReadOptions? options = null, string name = "table.csv") =>
        TableReader.Read(Write(name, Encoding.UTF8.GetBytes(text)), options ?? new(), new());

    public void Dispose() => folder.Delete(recursive: true);
}
