using AutoModels.Charts.Findings;

namespace AutoModels.Charts.Maps.Colours;

/// <summary>Stretches of values that each have one colour. A value at a cut belongs to the class above it.</summary>
internal sealed record ValueClasses(double[] Cuts, string[] Labels)
{
    public const int UsualCount = 6;

    /// <summary>The least and the greatest value that the labels allow for.</summary>
    private (double Least, double Most) Span { get; init; }

    /// <summary>The classes between the breaks, and one beyond either end if any value lies there.</summary>
    public static ValueClasses Given(double[] breaks, Spread values)
    {
        string[] names = Array.ConvertAll(breaks, value => Phrase.Number(value, 10));
        bool below = breaks.Length == 1 || values.Least < breaks[0];
        bool above = breaks.Length == 1 || values.Most > breaks[^1];
        List<string> labels = [.. names.Zip(names.Skip(1), (from, to) => $"{from} to {to}")];
        labels.InsertRange(0, below ? [$"under {names[0]}"] : []);
        labels.AddRange(above ? [$"{names[^1]} or more"] : []);
        return new(breaks[(below ? 0 : 1)..^(above ? 0 : 1)], [.. labels])
        {
            Span = (below ? double.NegativeInfinity : breaks[0], above ? double.PositiveInfinity : breaks[^1]),
        };
    }

    /// <summary>Classes of about equal size. A least value that many sites share, such as 0, has its own.</summary>
    public static ValueClasses Quantiles(int count, Spread values)
    {
        double[] rest = Array.FindAll(values.Sorted, value => value > values.Least);
        bool ownClass = rest.Length > 0 && (values.Sorted.Length - rest.Length) * count > values.Sorted.Length;
        double[] divided = ownClass ? rest : values.Sorted;
        int parts = ownClass ? count - 1 : count;
        double start = ownClass ? rest[0] : values.Least;
        double[] exact =
        [
            .. Enumerable
                .Range(1, parts - 1)
                .Select(part => divided[(int)((long)part * divided.Length / parts)])
                .Prepend(start)
                .Distinct(),
        ];
        string[] labels = values.AreWhole ? WholeLabels(exact, values.Most) : [];
        double[] cuts = exact[1..];
        if (!values.AreWhole)
        {
            int digits = DigitsThatKeepApart([.. exact.Append(values.Most).Distinct()]);
            cuts = Array.ConvertAll(cuts, cut => Figure.Rounded(cut, digits));
            string[] names = [.. cuts.Prepend(start).Append(values.Most).Select(end => Phrase.Number(end, digits))];
            labels = [.. names.Zip(names.Skip(1), Stretch)];
        }

        ValueClasses classes = ownClass
            ? new([Math.BitIncrement(values.Least), .. cuts], [Phrase.Number(values.Least), .. labels])
            : new(cuts, labels);
        return classes with { Span = (values.Least, values.Most) };
    }

    /// <summary>The same classes, with a word on either end that values lie beyond.</summary>
    public ValueClasses OpenedFor(double[] values)
    {
        string[] labels = [.. Labels];
        labels[0] += Array.Exists(values, value => value < Span.Least) ? ", or less" : "";
        labels[^1] += Array.Exists(values, value => value > Span.Most) ? ", or more" : "";
        return this with { Labels = labels };
    }

    public int Level(double value)
    {
        int found = Array.BinarySearch(Cuts, value);
        return found >= 0 ? found + 1 : ~found;
    }

    private static string Stretch(string from, string to) => from == to ? from : $"{from} to {to}";

    private static string[] WholeLabels(double[] starts, double most) =>
        [
            .. starts.Zip(starts.Skip(1).Append(most + 1), (start, next) =>
                Stretch(Phrase.Number(start, 10), Phrase.Number(next - 1, 10))
            ),
        ];

    // Rounding may move an end by a tenth of the way to its neighbour, so that the classes keep their sizes.
    private static int DigitsThatKeepApart(double[] ends)
    {
        bool Suffices(int digits) =>
            ends.Zip(ends.Skip(1))
                .All(pair =>
                    Math.Max(
                        Math.Abs(Figure.Rounded(pair.First, digits) - pair.First),
                        Math.Abs(Figure.Rounded(pair.Second, digits) - pair.Second)
                    )
                    <= (pair.Second - pair.First) / 10
                );
        return Enumerable.Range(2, 13).FirstOrDefault(Suffices, 15);
    }
}
