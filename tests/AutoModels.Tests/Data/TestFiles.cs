using System.Runtime.CompilerServices;

namespace AutoModels.Tests.Data;

/// <summary>The files that the project keeps for its tests.</summary>
internal static class TestFiles
{
    /// <param name="name">From the tests folder: "reference/gis.csv".</param>
    public static string PathOf(string name) => Path.GetFullPath($"../../{name}", Folder());

    private static string Folder([CallerFilePath] string here = "") => Path.GetDirectoryName(here)!;
}
