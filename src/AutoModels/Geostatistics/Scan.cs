namespace AutoModels.Geostatistics;

/// <summary>Reads a function that was evaluated along a line, to choose where to search it.</summary>
internal static class Scan
{
    /// <summary>The places of the lowest local minima, lowest first. A level stretch counts once.</summary>
    public static IEnumerable<int> LowestDips(double[] values, int most) => Enumerable.Range(0, values.Length)
        .Where(i => (i == 0 || values[i] < values[i - 1]) && (i == values.Length - 1 || values[i] <= values[i + 1]))
        .OrderBy(i => values[i])
        .Take(most);
}
