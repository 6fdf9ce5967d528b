namespace AutoModels.Data.Columns;

internal enum ColumnKind
{
    Number,
    Boolean,
    Text,
}

/// <summary>One column of a table. Its arrays are shared between tables and never written to.</summary>
internal sealed record Column
{
    public required string Name { get; init; }

    public required ColumnKind Kind { get; init; }

    /// <summary>The values of a number or Boolean column, with NaN for missing.</summary>
    public double[] Numbers
    {
        get => Packed?.Values ?? field;
        init => (field, Packed) = (value, null);
    } = [];

    /// <summary>The values of a text column, with null for missing.</summary>
    public string?[] Texts { get; init; } = [];

    /// <summary>
    /// In text that is mostly numbers, the first row that is not one. Such a column is no factor. It is -1 if that row
    /// has been left out.
    /// </summary>
    public int? StrayRow { get; init; }

    public int Length => Kind == ColumnKind.Text ? Texts.Length : Packed?.Length ?? Numbers.Length;

    /// <summary>Whether every cell is missing.</summary>
    public bool IsEmpty => Enumerable.Range(0, Length).All(IsMissing);

    /// <summary>Whether, as a factor, its levels keep the order in which they first appear. It is not stored.</summary>
    internal bool IsOrdered { get; private init; }

    private PackedPresences? Packed { get; init; }

    public static Column OfNumbers(string name, double[] values) =>
        new()
        {
            Name = name,
            Kind = ColumnKind.Number,
            Numbers = values,
        };

    public static Column OfPresences(string name, PackedPresences values) =>
        new()
        {
            Name = name,
            Kind = ColumnKind.Number,
            Packed = values,
        };

    public static Column OfBooleans(string name, IEnumerable<bool> values) =>
        new()
        {
            Name = name,
            Kind = ColumnKind.Boolean,
            Numbers = [.. values.Select(value => value ? 1.0 : 0.0)],
        };

    public static Column OfTexts(string name, string?[] values) =>
        new()
        {
            Name = name,
            Kind = ColumnKind.Text,
            Texts = values,
        };

    /// <summary>A factor whose levels have an order of their own, as occasions do.</summary>
    public static Column OfLevels(string name, string?[] values) => OfTexts(name, values) with { IsOrdered = true };

    /// <summary>The name, or else name_1, name_2 and so on: the first that is not taken, which it then takes.</summary>
    public static string FreeName(string name, HashSet<string> taken) =>
        Enumerable.Range(1, int.MaxValue).Select(n => $"{name}_{n}").Prepend(name).First(taken.Add);

    /// <summary>A cell as the user gets it: a double, a Boolean, a string or null.</summary>
    public object? Cell(int row) =>
        IsMissing(row)
            ? null
            : Kind switch
            {
                ColumnKind.Number => Numbers[row],
                ColumnKind.Boolean => Numbers[row] != 0,
                _ => Texts[row],
            };

    public bool IsMissing(int row) => Kind == ColumnKind.Text ? Texts[row] is null : double.IsNaN(Numbers[row]);

    /// <summary>A cell as text, for ids, groups and factor levels.</summary>
    public string? Label(int row) =>
        IsMissing(row) ? null
        : Kind == ColumnKind.Text ? Texts[row]
        : Phrase.Exact(Numbers[row]);

    /// <summary>The given rows. Row -1 gives a missing cell.</summary>
    public Column Take(int[] rows)
    {
        if (Kind != ColumnKind.Text)
        {
            double[] numbers = Numbers;
            return this with { Numbers = Array.ConvertAll(rows, row => row < 0 ? double.NaN : numbers[row]) };
        }

        string?[] texts = Array.ConvertAll(rows, row => row < 0 ? null : Texts[row]);
        return this with
        {
            Texts = texts,
            StrayRow = StrayRow is >= 0 and int stray ? Array.IndexOf(rows, stray) : StrayRow,
        };
    }
}
