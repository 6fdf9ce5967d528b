namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>An estimate with its limits at each of a run of values.</summary>
/// <param name="Label">What sets it apart from the others of its chart: "Caught here before".</param>
internal sealed record Curve(string Label, double[] X, Coefficient[] Y);

/// <summary>A fit in which the chance of detection falls with distance.</summary>
internal interface IHasDetectionCurves
{
    /// <summary>
    /// The chance that one detector records an animal on one occasion, against the distance from its centre of
    /// activity. There is a curve for each class of animal and each learned state.
    /// </summary>
    IReadOnlyList<Curve> DetectionCurves(Work work);
}
