using AutoModels.Data;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Capture.Simulation;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Prediction;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Formulas;

namespace AutoModels.Density;

/// <param name="Trait">What the formulas class the animals by, if anything.</param>
/// <param name="Parts">Null if the sessions share the whole mask.</param>
internal sealed record CaptureRecaptureState(
    CaptureHistoryState History,
    DetectionTerms Terms,
    string? Trait,
    int? Ceiling,
    MaskParts? Parts
);

/// <summary>A density surface and a detection function, fitted to a capture history.</summary>
public sealed class CaptureRecaptureFit
    : DensityFit,
        IPredictor,
        IHasLandmarks,
        IFitCheck,
        IHasDensities,
        IHasDetectionCurves
{
    internal CaptureRecaptureFit(FitResult result, CaptureRecaptureState state)
        : base(result)
    {
        State = state;
        History = new(state.History);
    }

    public CaptureHistory History { get; }

    public DetectionFunction Detection => State.Terms.Function;

    public override string DetectionFormula => State.Terms.Formula;

    public override string SigmaFormula => State.Terms.SigmaFormula;

    /// <summary>The trait that σ differs by, if any.</summary>
    public string? SigmaBy =>
        Formulas.Formula.Parse(SigmaFormula).Covariates.Contains(State.Trait, StringComparer.OrdinalIgnoreCase)
            ? State.Trait
            : null;

    public override int? Ceiling => State.Ceiling;

    PredictionOptions IPredictor.Understands => Understands | PredictionOptions.ActivityCentre;

    string IPredictor.PredictionMeaning => $"Expected animals per {Habitat.AreaUnit(Data)}";

    Landmarks IHasLandmarks.Landmarks
    {
        get
        {
            (double[] x, double[] y) = History.TrapLocations();
            return new("Trap", x, y);
        }
    }

    IReadOnlyList<Discrepancy> IFitCheck.Discrepancies => CaptureStatistics.For(History).Discrepancies;

    Coefficient? IHasDensities.RateOfChange => Parameters[Abundance.RateOfChange];

    internal CaptureRecaptureState State { get; }

    internal override SpatialData[] Inputs => [Data, History.Captures, History.Traps];

    private protected override IEnumerable<string> InputWarnings => [.. History.Warnings, .. Data.Warnings];

    private protected override int DefaultReplicates => 500;

    private AnimalClasses Classes => new(History, State.Trait);

    private StudyVariables Variables => StudyVariables.Of(History, State.Trait);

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
            : prediction.Map(_ => request.NewData is null ? realised.Columns() : []);
    }

    double[] IFitCheck.Observe(Work work) => CaptureStatistics.For(History).Of(History);

    IReadOnlyList<double[]?> IFitCheck.Rehearse(DrawRequest request, Work work) =>
        CaptureRehearsal.Run(this, request, work);

    IReadOnlyList<Coefficient> IHasDensities.SessionDensities(Work work)
    {
        Layers layers = Layers(work);
        Coefficient Density(string name, int session) =>
            Abundance.Scaled(ExpectedIn(layers.Strata, session), name, 1 / layers.HabitatOf(session).Area);
        return [.. layers.Strata.Sessions.Select(Density)];
    }

    IReadOnlyList<Curve> IHasDetectionCurves.DetectionCurves(Work work) =>
        FittedCurves.Of(new(this, new(), work), State.Trait);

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

    internal override DensityLikelihood? LikelihoodOf(object draw, DensityLikelihood original, Population population)
    {
        var history = (CaptureHistory)draw;
        var fitted = (CaptureLikelihood)original;
        AnimalClasses classes = fitted.Classes.For(history);
        bool estimable = !CaptureChecks.Movers(history, classes, fitted.Scale.Sigma.AnchorCount).Contains(0);
        return estimable && history.State.Sessions.All(session => session.Animals.Length != Ceiling)
            ? new CaptureLikelihood(population, history, fitted.Scale, classes, Ceiling)
            : null;
    }

    private protected override Strata StrataOf(Formula formula) =>
        Strata.Of(Variables, formula, Data, Classes.Names, State.Parts);

    private protected override DensityLikelihood Likelihood(Population population)
    {
        var scale = new DetectionScale(State.Terms, Variables, Classes.Names, population.Strata.Classes is not null);
        return new CaptureLikelihood(population, History, scale, Classes, Ceiling);
    }

    private protected override TrappingPlan ToTrapping() =>
        new(
            History.Detector,
            [.. History.State.Sessions.Select(session => session with { Animals = [] })],
            State.Terms,
            Rows.Skip(Coefficients.Count).ToDictionary(row => row.Term, row => row.Estimate),
            State.Trait,
            Classes.Names,
            (double)Classes.UnknownCount / History.AnimalCount
        );

    private static IEnumerable<double> InOrder(IEnumerable<double[]> rows) =>
        rows.Order(Comparer<double[]>.Create((first, second) => first.AsSpan().SequenceCompareTo(second)))
            .SelectMany(row => row);
}
