namespace AutoModels.Data;

/// <summary>How a raster gets its values in another coordinate system.</summary>
public enum Resampling
{
    /// <summary>Each new cell copies the old cell in which its centre lies.</summary>
    Nearest,

    /// <summary>Each new cell's numbers are interpolated between the four old centres around it.</summary>
    Bilinear,

    /// <summary>The old cells' centres move, and no longer form a grid.</summary>
    None,
}
