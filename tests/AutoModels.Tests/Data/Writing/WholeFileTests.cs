using AutoModels.Data.Writing;

namespace AutoModels.Tests.Data.Writing;

public sealed class WholeFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public WholeFileTests() => File.WriteAllText(Target, "old");

    private string Target => Path.Combine(folder.FullName, "fit.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void AWriteThatFailsLeavesOnlyTheOldFile()
    {
        static void FillTheDisk(Stream stream)
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device");
        }

        Assert.Contains(
            Target,
            Assert.Throws<IOException>(() => WholeFile.Write(Target, FillTheDisk, new())).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void AWriteThatIsCancelledLeavesOnlyTheOldFile()
    {
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            WholeFile.WriteText(Target, _ => stop.Cancel(), new(cancellation: stop.Token))
        );
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void AWriteThatFinishesReplacesIt()
    {
        WholeFile.WriteText(Target, writer => writer.Write("new"), new());
        Assert.Equal("new", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }
}
