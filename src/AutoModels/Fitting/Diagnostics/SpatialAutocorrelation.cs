namespace AutoModels.Fitting.Diagnostics;

/// <summary>Moran's I, against its distribution under a null that suits what was tested.</summary>
public record SpatialAutocorrelation : IHasWarnings
{
    internal SpatialAutocorrelation() { }

    /// <summary>That of the table or fit.</summary>
    public string? Label { get; internal init; }

    /// <summary>The column, or the fit whose residuals were tested.</summary>
    public string Variable { get; internal init; } = "";

    public string Neighbourhood { get; internal init; } = "";

    /// <summary>The number of steps between the sites of each pair.</summary>
    public int Lag { get; internal init; }

    public int SiteCount { get; internal init; }

    public double MoranI { get; internal init; }

    public double Expectation { get; internal init; }

    public double Variance { get; internal init; }

    public double Z => (MoranI - Expectation) / Math.Sqrt(Variance);

    public double PValue { get; internal init; }

    public Alternative Alternative { get; internal init; }

    /// <summary>How the null distribution was found.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>For a column of 0s and 1s. Otherwise it is empty.</summary>
    public JoinCount[] JoinCounts { get; internal init; } = [];

    public long? Seed { get; internal init; }

    public string[] Warnings { get; internal init; } = [];

    /// <summary>The text that typing the result prints.</summary>
    public string ToSummary()
    {
        static string[] Cells(JoinCount row) =>
            [
                row.Join,
                Phrase.Number(row.Count),
                Phrase.Number(row.Expectation),
                Phrase.Number(row.Variance),
                row.Z is double z ? Phrase.Number(z, 3) : "",
                Phrase.PValue(row.PValue),
            ];

        JoinCount[] rows =
        [
            new("Moran's I", MoranI, Expectation, Variance, Z, PValue),
            .. JoinCounts.Select(joins => joins with { Join = $"Joins {joins.Join}" }),
        ];
        return new Summary("Test of spatial autocorrelation")
            .Add(Detail.Optional("Label", Label))
            .Add(
                new("Variable", $"{Variable} ({Phrase.Count(SiteCount, "site")})"),
                new(Detail.Neighbourhood, Neighbourhood)
            )
            .Add(
                new("Null", Method + (Seed is long seed ? $" (seed {seed})" : "")),
                new("Alternative", $"{Alternative}")
            )
            .Add(
                new TextTable(["Statistic", "Observed", "Expectation", "Variance", "Z", "P-value"], rows.Select(Cells))
            )
            .AddWarnings(Warnings)
            .ToString();
    }

    public sealed override string ToString() => $"Moran's I of {Variable} = {Phrase.Number(MoranI)}";
}
