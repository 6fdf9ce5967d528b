namespace AutoModels.Fitting.Capabilities;

/// <summary>Points to draw over a fit's map.</summary>
/// <param name="Label">For the legend: "Trap", "Sample".</param>
internal sealed record Landmarks(string Label, double[] X, double[] Y);

/// <summary>A fit whose map is easier to read with its traps or points on it.</summary>
internal interface IHasLandmarks
{
    Landmarks Landmarks { get; }
}
