namespace AutoModels;

/// <summary>
/// The memory that this process may use: the machine's, or less in a container or under a heap limit.
/// </summary>
internal static class MemoryBudget
{
    private static long Bytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Refuses, before it starts, what can be seen not to fit.</summary>
    /// <param name="what">The subject of a sentence: "These weights".</param>
    public static void Require(double bytes, string what, string advice)
    {
        // Asking the collector costs more than a small array does.
        if (bytes > 1 << 26 && bytes > Bytes)
        {
            throw Errors.OverLimit(
                "OutOfMemory",
                $"{what} would need about {Size(bytes)} of memory, and this shell may use {Size(Bytes)}. {advice}"
            );
        }
    }

    /// <summary>The error for memory that ran out part of the way.</summary>
    public static AutoModelsException Exhausted(string what, string advice) =>
        Errors.OverLimit(
            "OutOfMemory",
            $"{what} needs more memory than the {Size(Bytes)} that this shell may use. {advice}"
        );

    private static string Size(double bytes) =>
        bytes < 1e9 ? $"{Phrase.Number(bytes / 1e6, 2)} MB" : $"{Phrase.Number(bytes / 1e9, 2)} GB";
}
