using System.Text.Json.Serialization;

namespace AutoModels.Geostatistics;

/// <summary>The pairs of samples within one band of distance.</summary>
/// <param name="Distance">Their mean distance.</param>
public sealed record VariogramBin(double Distance, double Semivariance, long Pairs)
{
    /// <summary>Degrees clockwise from north, or null for all directions.</summary>
    public double? Direction { get; init; }

    /// <summary>With <see cref="Upper"/>, the central 95% of this bin's semivariance when residuals are shuffled among the sites.</summary>
    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>The seed of the shuffles.</summary>
    public long? Seed { get; init; }

    public string? Formula { get; init; }

    /// <summary>Shared by the rows of one variogram, which keeps them apart from another's in a pipeline.</summary>
    [JsonIgnore]
    internal object? Series { get; init; }
}

/// <summary>One pair of samples in a variogram cloud.</summary>
/// <param name="Semivariance">Half the squared difference of their residuals.</param>
/// <param name="Row">The first sample's row of the table, from 1.</param>
public sealed record VariogramPair(double Distance, double Semivariance, int Row, int OtherRow, double? Direction, string Formula)
{
    public long Pairs { get; } = 1;

    /// <inheritdoc cref="VariogramBin.Series"/>
    internal object? Series { get; init; }

    internal VariogramBin ToBin() => new(Distance, Semivariance, Pairs) { Direction = Direction, Formula = Formula, Series = Series };
}
