namespace AutoModels.Charts.Drawing;

/// <summary>A linear range, with ticks at round numbers.</summary>
internal sealed record Axis(string Title, double Low, double High)
{
    /// <summary>Whether only whole numbers are ticked.</summary>
    public bool Counts { get; init; }

    /// <summary>The labels of the values 0, 1, 2 and so on, where those stand for categories.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Whether its values are common logarithms, which are labelled with the numbers themselves.</summary>
    public bool IsLog { get; init; }

    public static Axis OfNames(string title, IReadOnlyList<string> names) =>
        new(title, -0.5, names.Count - 0.5) { Counts = true, Names = names };

    /// <summary>The range of the finite values, with a margin on each side that does not end at zero.</summary>
    public static Axis Around(string title, IEnumerable<double> values, double margin = 0.04)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values.Where(double.IsFinite))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        if (low > high || (low == 0 && high == 0))
        {
            return new(title, 0, 1);
        }

        double pad = high - low > 1e-13 * Math.Abs(high) ? margin * (high - low) : 0.1 * Math.Abs(high);
        return new(title, low == 0 ? 0 : low - pad, high == 0 ? 0 : high + pad);
    }

    /// <summary>Where a value lies, from 0 at Low to 1 at High.</summary>
    public double Share(double value) => (value - Low) / (High - Low);

    /// <summary>
    /// The least of 1, 2 or 5 times a power of ten that cuts the range into no more than so many parts.
    /// </summary>
    public double Step(double parts)
    {
        double least = (High - Low) / Math.Max(1, parts),
            unit = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step =
            unit
            * (
                (least / unit) switch
                {
                    <= 1.000001 => 1,
                    <= 2.000001 => 2,
                    <= 5.000001 => 5,
                    _ => 10,
                }
            );
        return Counts ? Math.Max(1, step) : step;
    }

    /// <summary>The range widened to whole steps.</summary>
    public Axis Rounded(double step) =>
        this with
        {
            Low = Math.Floor((Low / step) + 1e-9) * step,
            High = Math.Ceiling((High / step) - 1e-9) * step,
        };

    public (double Value, string Label)[] Ticks(double step)
    {
        double first = Math.Ceiling((Low / step) - 1e-9),
            count = Math.Floor((High / step) + 1e-9) - first + 1;
        if (count is not (>= 1 and <= 1000))
        {
            return [];
        }

        int digits = Math.Clamp((int)Math.Log10(Math.Max(Math.Abs(Low), Math.Abs(High)) / step) + 2, 2, 15);
        return
        [
            .. Enumerable
                .Range(0, (int)count)
                .Select(k => (first + k) * step)
                .Select(value =>
                    (value, Names?[(int)value] ?? Phrase.Number(IsLog ? Math.Pow(10, value) : value, digits))
                ),
        ];
    }
}
