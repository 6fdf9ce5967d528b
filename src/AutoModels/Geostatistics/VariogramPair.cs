namespace AutoModels.Geostatistics;

/// <summary>One pair of samples in a variogram cloud.</summary>
/// <param name="Semivariance">Half the squared difference of their residuals.</param>
/// <param name="Row">The first sample's row of the table, from 1.</param>
public sealed record VariogramPair(
    double Distance,
    double Semivariance,
    int Row,
    int OtherRow,
    double? Direction,
    string Formula
)
{
    public long Pairs { get; } = 1;

    /// <inheritdoc cref="VariogramBin.Series"/>
    internal object? Series { get; init; }

    internal VariogramBin ToBin() =>
        new(Distance, Semivariance, Pairs)
        {
            Direction = Direction,
            Formula = Formula,
            Series = Series,
        };
}
