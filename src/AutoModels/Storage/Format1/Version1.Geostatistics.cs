using AutoModels.Geostatistics;

namespace AutoModels.Storage.Format1;

// Variograms and fitted fields.
internal static partial class Version1
{
    private sealed record Geostatistical(Variogram Variogram, GeostatisticalMethod? Method)
    {
        public GeostatisticalState ToLive() => new(Variogram.ToLive(), Method);
    }

    private sealed record Variogram(
        CorrelationModel Model,
        double Nugget,
        double PartialSill,
        double Range,
        double? Smoothness,
        Bin[]? Bins = null,
        string? Formula = null,
        VariogramWeighting? Weighting = null,
        double? SumOfSquares = null,
        string[]? Warnings = null
    )
    {
        public VariogramState ToLive() =>
            new(Model, Nugget, PartialSill, Range, Smoothness)
            {
                Bins = Array.ConvertAll(Bins ?? [], bin => bin.ToLive()),
                Formula = Formula,
                Weighting = Weighting,
                SumOfSquares = SumOfSquares,
                Warnings = Warnings ?? [],
            };
    }

    private sealed record Bin(
        double Distance,
        double Semivariance,
        long Pairs,
        double? Direction = null,
        double? Lower = null,
        double? Upper = null,
        long? Seed = null,
        string? Formula = null
    )
    {
        public VariogramBin ToLive() =>
            new(Distance, Semivariance, Pairs)
            {
                Direction = Direction,
                Lower = Lower,
                Upper = Upper,
                Seed = Seed,
                Formula = Formula,
            };
    }
}
