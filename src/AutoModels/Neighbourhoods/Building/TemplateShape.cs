namespace AutoModels.Neighbourhoods.Building;

/// <summary>A template as the user gave it. Exactly one of Order, Side, Radius, Directions and Matrix is set.</summary>
internal sealed record TemplateShape
{
    public int? Order { get; init; }

    public int? Side { get; init; }

    public double? Radius { get; init; }

    public LatticeDirection[]? Directions { get; init; }

    /// <summary>Rows from north to south.</summary>
    public double[][]? Matrix { get; init; }

    public double? Power { get; init; }

    public double? Range { get; init; }

    public double? AspectRatio { get; init; }

    public string Describe() =>
        string.Concat(
            DescribeCells(),
            Power is double power ? $", power {Phrase.Exact(power)}" : "",
            Range is double range ? $", range {Phrase.Exact(range)}" : "",
            AspectRatio is double aspect ? $", aspect ratio {Phrase.Exact(aspect)}" : ""
        );

    /// <summary>Whether the order or the directions leave out a cell that touches the centre.</summary>
    public bool Skips(int east, int north) =>
        Directions is null ? Order == 1 && east != 0 && north != 0 : !Directions.Contains(DirectionOf(east, north));

    public void Check()
    {
        if (
            Array.Exists([Radius, Power, Range, AspectRatio], value => value is double given && !double.IsFinite(given))
        )
        {
            throw Errors.BadArgument(
                "InvalidTemplate",
                "-Radius, -Power, -Range and -AspectRatio must be finite numbers."
            );
        }

        if (Side % 2 == 0)
        {
            throw Errors.BadArgument(
                "InvalidTemplate",
                $"-Side must be odd, so that the square has a centre. Use {Side - 1} or {Side + 1}."
            );
        }

        if (Matrix is not null)
        {
            CheckMatrix(Matrix);
        }
    }

    private static LatticeDirection DirectionOf(int east, int north) =>
        (east, north) switch
        {
            (_, 0) => LatticeDirection.EastWest,
            (0, _) => LatticeDirection.NorthSouth,
            _ when east == north => LatticeDirection.NorthEastSouthWest,
            _ => LatticeDirection.NorthWestSouthEast,
        };

    private static string Describe(LatticeDirection direction) =>
        direction switch
        {
            LatticeDirection.EastWest => "east-west",
            LatticeDirection.NorthSouth => "north-south",
            LatticeDirection.NorthEastSouthWest => "northeast-southwest",
            _ => "northwest-southeast",
        };

    private string DescribeCells() =>
        this switch
        {
            { Order: int order } => $"order {order}",
            { Side: int side } => $"{side} x {side} square",
            { Radius: double radius } => $"radius {Phrase.Exact(radius)}",
            { Directions: { } directions } => string.Join(" and ", directions.Distinct().Select(Describe)),
            _ => $"{Matrix![0].Length} x {Matrix.Length} matrix",
        };

    private static void CheckMatrix(double[][] rows)
    {
        if (
            rows.Length % 2 == 0
            || rows[0].Length % 2 == 0
            || rows.Any(row => row.Length != rows[0].Length || !row.All(double.IsFinite))
        )
        {
            throw Errors.BadArgument(
                "InvalidTemplate",
                "-Matrix needs an odd number of rows, each with the same odd number of finite weights, "
                    + "such as (0,1,0), (1,0,1), (0,1,0)."
            );
        }

        int up = rows.Length / 2,
            across = rows[0].Length / 2;
        double At(int x, int y) => rows[up - y][across + x];
        if (At(0, 0) != 0)
        {
            throw Errors.BadArgument(
                "TemplateCentreNotZero",
                $"The centre of -Matrix, offset (0, 0), is {Phrase.Exact(At(0, 0))}. "
                    + "It must be 0: a site is not its own neighbour."
            );
        }

        string[] offending =
        [
            .. from y in Enumerable.Range(0, up + 1)
            from x in Enumerable.Range(-across, (2 * across) + 1)
            where (y > 0 || x > 0) && !WeightSymmetry.Agree(At(x, y), At(-x, -y))
            select FormattableString.Invariant($"({x}, {y}) has {At(x, y)} but ({-x}, {-y}) has {At(-x, -y)}"),
        ];
        if (offending.Length > 0)
        {
            throw Errors.BadArgument(
                "AsymmetricTemplate",
                "-Matrix is not point-symmetric, so it defines no model. By offset (east, north): "
                    + $"{Phrase.List(offending)}. Give opposite offsets the same weight."
            );
        }

        if (rows.All(row => row.All(weight => weight == 0)))
        {
            throw Errors.BadArgument(
                "InvalidTemplate",
                "Every weight in -Matrix is 0. Give at least one pair of opposite offsets a weight."
            );
        }
    }
}
