namespace AutoModels.Data.Joining;

/// <summary>The error for two rows that are one site, where each site must have one.</summary>
internal static class RepeatedSite
{
    public static AutoModelsException Error(SpatialData data, int earlier, int later, string wayOn = "") =>
        Errors
            .BadData(
                "DuplicateLocation",
                (
                    $"Two rows lie at one location, {data.SiteName(later)}: "
                    + $"{data.Where(earlier)} and {data.Where(later)}. Remove or merge one. {wayOn}"
                ).TrimEnd()
                    + " If the table holds several species, fields or years, "
                    + "pipe it through Group-SpatialData to take each by itself."
            )
            .Offering("To take them together, give that column to -Replicate.");
}
