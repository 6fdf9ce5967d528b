namespace AutoModels;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A sentence that offers the nearest name, or else lists them.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> names)
    {
        string? nearest = names.MinBy(name => EditDistance(typed, name));
        return
            nearest is not null
            && EditDistance(typed, nearest) <= Math.Max(1, (Math.Max(typed.Length, nearest.Length) + 2) / 2)
            && EditDistance(typed, nearest) < Math.Max(typed.Length, nearest.Length)
            ? $"Did you mean '{nearest}'?"
            : $"Choose from {Phrase.Quoted(names, 12)}.";
    }

    private static int EditDistance(string first, string second)
    {
        int[] costs = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 1; i <= first.Length; i++)
        {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= second.Length; j++)
            {
                bool same = char.ToUpperInvariant(first[i - 1]) == char.ToUpperInvariant(second[j - 1]);
                (diagonal, costs[j]) = (
                    costs[j],
                    Math.Min(diagonal + (same ? 0 : 1), Math.Min(costs[j], costs[j - 1]) + 1)
                );
            }
        }

        return costs[^1];
    }
}
