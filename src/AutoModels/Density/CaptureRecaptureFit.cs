using AutoModels.Data;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Density;

internal sealed record CaptureRecaptureState(
    CaptureHistoryState History,
    DetectionFunction Detection,
    string? SigmaBy,
    int? Ceiling
);

/// <summary>A density surface and a detection function, fitted to a capture history.</summary>
public sealed class CaptureRecaptureFit : DensityFit, IPredictor, IHasLandmarks
{
    internal CaptureRecaptureFit(FitResult result, CaptureRecaptureState state)
        : base(result) => (State, History) = (state, new(state.History));

    public CaptureHistory History { get; }

    public DetectionFunction Detection => State.Detection;

    public string? SigmaBy => State.SigmaBy;

    public override int? Ceiling => State.Ceiling;

    PredictionOptions IPredictor.Understands => Understands | PredictionOptions.ActivityCentre;

    string IPredictor.PredictionMeaning => "Expected animals per squared coordinate unit";

    Landmarks IHasLandmarks.Landmarks
    {
        get
        {
            (double[] x, double[] y) = History.TrapLocations();
            return new("Trap", x, y);
        }
    }

    internal CaptureRecaptureState State { get; }

    internal override SpatialData[] Inputs => [Data, History.Captures, History.Traps];

    private protected override IEnumerable<string> InputWarnings => [.. History.Warnings, .. Data.Warnings];

    private protected override int DefaultReplicates => 500;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        if (request.ActivityCentre && (request.Total || request.NewData is not null))
        {
            throw Errors.Conflict(
                "-ActivityCentre gives the animals that were detected. It does not combine with -Total or -NewData."
            );
        }

        var prediction = new DensityPrediction(this, request, work);
        var realised = new RealisedDensity(prediction, work);
        return request.ActivityCentre ? realised.ActivityCentres()
            : request.Total ? prediction.Total(realised)
            : prediction.Map(request.NewData is null ? realised.Columns() : []);
    }

    // The traps with their effort, and then the histories, in an order that ignores names and the order of the files'
    // rows.
    internal override double[] Observations()
    {
        List<double> values = [(int)History.Detector];
        foreach ((_, TrapLayout traps, Animal[] animals) in History.State.Sessions)
        {
            double[] Numbers(Encounter at) => [traps.X[at.Trap], traps.Y[at.Trap], at.Occasion, at.Count];
            values.AddRange(
                InOrder(traps.TotalEffort().Select((effort, trap) => new[] { traps.X[trap], traps.Y[trap], effort }))
            );
            values.AddRange(
                InOrder(
                    animals.Select(animal =>
                        InOrder(animal.Encounters.Select(Numbers)).Prepend(animal.Encounters.Length).ToArray()
                    )
                )
            );
        }

        return [.. values];
    }

    private protected override DensityLikelihood Likelihood(DensitySurface surface) =>
        new CaptureLikelihood(surface, History, Detection, new(History, SigmaBy), Ceiling);

    private protected override DensityLikelihood? LikelihoodOf(object draw, DensitySurface surface)
    {
        var history = (CaptureHistory)draw;
        AnimalClasses classes = new AnimalClasses(History, SigmaBy).For(history);
        bool estimable = Enumerable
            .Range(0, Math.Max(1, classes.Names.Length))
            .All(animalClass => CaptureChecks.Movers(history, classes, animalClass) > 0);
        return estimable && history.State.Sessions.All(session => session.Animals.Length != Ceiling)
            ? new CaptureLikelihood(surface, history, Detection, classes, Ceiling)
            : null;
    }

    private protected override DensityModelState ToModel()
    {
        var classes = new AnimalClasses(History, SigmaBy);
        CaptureSession[] sessions = [.. History.State.Sessions.Select(session => session with { Animals = [] })];
        DetectionModel detection = new DetectionScale(Detection, classes.Names).Model(Parameters.Estimates());
        return ToModel(
            new(
                History.Detector,
                sessions,
                detection,
                classes.Trait,
                classes.Names,
                (double)classes.UnknownCount / History.AnimalCount
            )
        );
    }

    private static IEnumerable<double> InOrder(IEnumerable<double[]> rows) =>
        rows.Order(Comparer<double[]>.Create((first, second) => first.AsSpan().SequenceCompareTo(second)))
            .SelectMany(row => row);
}
