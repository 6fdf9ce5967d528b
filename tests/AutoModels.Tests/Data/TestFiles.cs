namespace AutoModels.Tests.Data;

/// <summary>The files that the project keeps for its tests.</summary>
internal static class TestFiles
{
    /// <param name="name">From the tests folder: "reference/gis.csv".</param>
    public static string PathOf(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "build.ps1")))
        {
            folder = folder.Parent!;
        }

        return Path.Combine(folder.FullName, "tests", name);
    }
}
