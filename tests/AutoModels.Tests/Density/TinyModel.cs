namespace AutoModels.Tests.Density;

/// <summary>All that a term of the tiny study may read.</summary>
internal sealed record Situation
{
    public int Session { get; init; }

    public int Occasion { get; init; }

    public double Mast { get; init; }

    public double Male { get; init; }

    public double Cover { get; init; }

    public double Rain { get; init; }

    public double Height { get; init; }

    public double Unbaited { get; init; }

    public double B { get; init; }

    public double Bk { get; init; }
}

/// <summary>A formula, its coefficients, and its columns after the intercept written out in code.</summary>
internal sealed record TinyPart(string Formula, double[] Coefficients, Func<Situation, double[]> Columns)
{
    public double Offset { get; init; }

    public double At(Situation situation) =>
        Coefficients[0]
        + (Offset * situation.Height)
        + Coefficients.Skip(1).Zip(Columns(situation), (coefficient, value) => coefficient * value).Sum();
}

/// <summary>A model of the tiny study.</summary>
internal sealed record TinyModel
{
    /// <summary>One model for each kind of term, and one with them all.</summary>
    public static Dictionary<string, TinyModel> All { get; } =
        new()
        {
            ["constant"] = new(),
            ["sigma by sex"] = new() { Sigma = new("~ sex", [0.9, 0.5], at => [at.Male]), Shares = [0.35, 0.65] },
            ["b"] = new() { Detection = new("~ b", [-0.9, 0.7], at => [at.B]) },
            ["bk"] = new() { Detection = new("~ caughtHere", [-0.9, 1.1], at => [at.Bk]) },
            ["learned sigma"] = new() { Sigma = new("~ caughtBefore + bk", [1.1, -0.2, 0.3], at => [at.B, at.Bk]) },
            ["traps"] = new()
            {
                Detection = new("~ bait + offset(0.1 * height)", [-0.9, -0.4], at => [at.Unbaited]) { Offset = 0.1 },
                Sigma = new("~ height", [1.1, 0.1], at => [at.Height]),
            },
            ["occasions"] = new()
            {
                Detection = new("~ occasion", [-0.9, 0.3, -0.5], at => [at.Occasion % 2, at.Occasion / 2]),
                Sigma = new("~ rain", [1.1, -0.1], at => [at.Rain]),
            },
            ["sessions"] = new()
            {
                Density = new("~ cover * trend", [-3.5, 0.6, -0.3, 0.2], at =>
                    [at.Cover, at.Session, at.Cover * at.Session]
                ),
                Detection = new("~ session", [-0.9, 0.4], at => [at.Session]),
                Sigma = new("~ mast", [0.8, 0.1], at => [at.Mast]),
            },
            ["own masks"] = new() { HasOwnMasks = true },
            ["everything"] = new()
            {
                Density = new("~ mast + sex * cover", [-4.5, 0.1, -0.4, 0.6, -0.5], at =>
                    [at.Mast, at.Male, at.Cover, at.Male * at.Cover]
                ),
                Detection = new("~ rain + b + sex * bk", [-0.9, 0.2, -0.4, 0.3, 1, -0.6], at =>
                    [at.Rain, at.B, at.Male, at.Bk, at.Male * at.Bk]
                ),
                Sigma = new("~ height:sex", [1.1, 0.1, -0.1], at => [at.Height * (1 - at.Male), at.Height * at.Male]),
                Shares = [1, 1],
                HasOwnMasks = true,
            },
        };

    public TinyPart Density { get; init; } = new("~ cover", [-3.5, 0.6], at => [at.Cover]);

    public TinyPart Detection { get; init; } = new("~ 1", [-0.6], _ => []);

    public TinyPart Sigma { get; init; } = new("~ 1", [1.1], _ => []);

    /// <summary>What each sex's density is multiplied by.</summary>
    public double[] Shares { get; init; } = [1];

    public bool HasOwnMasks { get; init; }

    public bool HasSex => Shares.Length > 1;
}
