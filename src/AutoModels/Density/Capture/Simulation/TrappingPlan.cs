using AutoModels.Density.Capture.Detection;

namespace AutoModels.Density.Capture.Simulation;

/// <summary>Traps, and how they detect animals: all that turns activity centres into captures.</summary>
/// <param name="Sessions">The sessions, with no animals.</param>
/// <param name="Values">The anchors, slopes and shares, named as a fit reports them.</param>
/// <param name="Trait">What the animals are classed by, if anything.</param>
/// <param name="UnknownShare">The chance that a detected animal's class goes unrecorded.</param>
internal sealed record TrappingPlan(
    Detector Detector,
    CaptureSession[] Sessions,
    DetectionTerms Terms,
    Dictionary<string, double> Values,
    string? Trait,
    string[] Classes,
    double UnknownShare
)
{
    public string[] TraitNames() => Trait is null ? [] : [Trait];

    public StudyVariables Variables() => new("the design", Sessions, TraitNames(), Trait);
}
