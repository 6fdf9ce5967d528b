namespace AutoModels.Data.Shapes;

/// <summary>A rectangle that holds some points, with its edges.</summary>
internal readonly record struct Extent(double West, double South, double East, double North)
{
    public static Extent Empty =>
        new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    public double Width => East - West;

    public double Height => North - South;

    public double MiddleX => (West + East) / 2;

    public double MiddleY => (South + North) / 2;

    public double Diagonal => double.Hypot(Width, Height);

    public bool IsEmpty => !(West <= East);

    /// <summary>The extent of the points that have both coordinates.</summary>
    public static Extent Of(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Extent extent = Empty;
        for (int point = 0; point < x.Length; point++)
        {
            if (double.IsFinite(x[point] + y[point]))
            {
                extent = extent.With(new(x[point], y[point], x[point], y[point]));
            }
        }

        return extent;
    }

    public Extent With(Extent other) =>
        new(
            Math.Min(West, other.West),
            Math.Min(South, other.South),
            Math.Max(East, other.East),
            Math.Max(North, other.North)
        );

    public Extent Overlap(Extent other) =>
        new(
            Math.Max(West, other.West),
            Math.Max(South, other.South),
            Math.Min(East, other.East),
            Math.Min(North, other.North)
        );

    public Extent Widened(double across, double up) => new(West - across, South - up, East + across, North + up);

    public bool Contains(double x, double y) => x >= West && x <= East && y >= South && y <= North;

    /// <summary>The distance between two extents, which is 0 if they touch.</summary>
    public double GapTo(Extent other) =>
        double.Hypot(
            Math.Max(0, Math.Max(West - other.East, other.West - East)),
            Math.Max(0, Math.Max(South - other.North, other.South - North))
        );

    public override string ToString() =>
        $"({Phrase.Number(West, 6)}, {Phrase.Number(South, 6)}) to ({Phrase.Number(East, 6)}, "
        + $"{Phrase.Number(North, 6)})";
}
