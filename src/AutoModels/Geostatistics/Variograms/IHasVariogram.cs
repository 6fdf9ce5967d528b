namespace AutoModels.Geostatistics.Variograms;

/// <summary>Something whose variogram can be drawn.</summary>
internal interface IHasVariogram
{
    VariogramModel Variogram { get; }

    /// <summary>The binned variogram of the data behind it, or none if there are no data.</summary>
    IReadOnlyList<VariogramBin> Bins(Work work);
}
