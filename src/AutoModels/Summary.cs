namespace AutoModels;

/// <summary>A labelled line of a summary, such as a fit's neighbourhood or its validity condition.</summary>
internal sealed record Detail(string Label, string Text)
{
    public const string Neighbourhood = "Neighbourhood",
        Validity = "Validity",
        Seed = "Seed",
        StandardErrors = "Standard errors";

    /// <summary>One line, or none if there is no text.</summary>
    public static Detail[] Optional(string label, string? text) => text is null ? [] : [new(label, text)];
}

/// <summary>The text that typing a result prints: a title, labelled lines and tables, within 80 columns.</summary>
internal sealed class Summary(string title)
{
    public const int Width = 79;
    private const int LabelWidth = 17;
    private readonly List<string> lines = [.. Phrase.Wrap(title, Width)];
    private bool endsInTable;

    public Summary Add(params IEnumerable<Detail> details)
    {
        foreach ((string label, string text) in details)
        {
            lines.AddRange(endsInTable ? [""] : []);
            lines.AddRange(
                Phrase
                    .Wrap(text, Width - Math.Max(LabelWidth, label.Length + 2))
                    .Select((line, index) => (index == 0 ? label + ": " : "").PadRight(LabelWidth) + line)
            );
            endsInTable = false;
        }

        return this;
    }

    /// <summary>A table with no rows adds nothing.</summary>
    public Summary Add(TextTable table)
    {
        lines.AddRange(table.IsEmpty ? [] : table.Lines().Prepend(""));
        endsInTable |= !table.IsEmpty;
        return this;
    }

    public Summary AddProse(string text)
    {
        lines.AddRange(Phrase.Wrap(text, Width));
        return this;
    }

    public Summary AddWarnings(IEnumerable<string> warnings) =>
        Add(warnings.Select(warning => new Detail("Warning", warning)));

    public override string ToString() => string.Join('\n', lines);
}
