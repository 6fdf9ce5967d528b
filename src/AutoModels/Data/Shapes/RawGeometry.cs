namespace AutoModels.Data.Shapes;

/// <summary>A feature's geometry as its file gives it, before it is checked.</summary>
internal sealed class RawGeometry
{
    public List<(double X, double Y)> Points { get; } = [];

    /// <summary>Each is an outer ring and then its holes, which may be open, crossed or wound either way.</summary>
    public List<List<(double X, double Y)[]>> Polygons { get; } = [];

    public bool HasLines { get; set; }

    /// <summary>Whether a ring had to be closed for it to be read at all.</summary>
    public bool WasOpen { get; set; }
}
