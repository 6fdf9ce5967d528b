namespace AutoModels;

/// <summary>How the members of a batch are told apart in text.</summary>
internal static class Labels
{
    /// <summary>The text, after the label of what it is about if that has one.</summary>
    public static string Prefixed(string? label, string text) => label is null ? text : $"[{label}] {text}";
}
