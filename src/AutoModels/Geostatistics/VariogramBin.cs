using System.Text.Json.Serialization;

namespace AutoModels.Geostatistics;

/// <summary>The pairs of samples within one band of distance.</summary>
/// <param name="Distance">Their mean distance.</param>
public sealed record VariogramBin(double Distance, double Semivariance, long Pairs)
{
    /// <summary>Degrees clockwise from north, or null for all directions.</summary>
    public double? Direction { get; init; }

    /// <summary>
    /// With <see cref="Upper"/>, the central 95% of this bin's semivariance when residuals are shuffled among the
    /// sites.
    /// </summary>
    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>The seed of the shuffles.</summary>
    public long? Seed { get; init; }

    public string? Formula { get; init; }

    /// <summary>Shared by the rows of one variogram, which keeps them apart from another's in a pipeline.</summary>
    [JsonIgnore]
    internal object? Series { get; init; }
}
