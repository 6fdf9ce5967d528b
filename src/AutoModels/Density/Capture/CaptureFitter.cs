using AutoModels.Data;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;

namespace AutoModels.Density.Capture;

/// <summary>What the user asked of a capture-recapture fit.</summary>
/// <param name="SigmaBy">The trait that -SigmaBy named, which the formula for σ then holds.</param>
/// <param name="Bayes">Null for maximum likelihood.</param>
internal sealed record CaptureRequest(
    Formula Formula,
    DetectionTerms Terms,
    string? SigmaBy,
    int? Ceiling,
    BayesRequest? Bayes
);

/// <summary>Fits a capture history, by either method.</summary>
internal sealed class CaptureFitter
{
    private const int MostRemakes = 2;

    // A mask of our own may grow this many times as wide, or as fine, at one step.
    private const double MostGrowth = 3;
    private readonly CaptureHistory history;
    private readonly CaptureRequest request;
    private readonly SpatialData? givenMask;
    private readonly StudyVariables study;
    private readonly AnimalClasses classes;
    private readonly DetectionGuess guess;
    private readonly Work work;

    private CaptureFitter(CaptureHistory history, CaptureRequest request, SpatialData? mask, Work work)
    {
        this.history = history;
        this.work = work;
        if (request.SigmaBy is not null)
        {
            string? spelt = new AnimalClasses(history, request.SigmaBy).Trait;
            request = request with { Terms = request.Terms with { SigmaFormula = DetectionTerms.ByTrait(spelt) } };
        }

        this.request = request;
        guess = new(history, request.Terms.Function);
        CaptureChecks.RequireEffort(history);
        study = StudyVariables.Of(history, request.SigmaBy);
        givenMask = mask is null ? null : Placed(mask);
        StudyVariable[] variables =
        [
            .. study.OfDensity(request.Formula, givenMask),
            .. request.Terms.VariablesIn(study),
        ];
        CaptureChecks.RequireOccasions(history, variables);
        classes = new(history, StudyVariables.TraitAmong(variables));
    }

    /// <param name="mask">Null makes one round the traps, to suit how far the animals move.</param>
    public static CaptureRecaptureFit Fit(CaptureHistory history, CaptureRequest request, SpatialData? mask, Work work)
    {
        var fitter = new CaptureFitter(history, request, mask, work);
        return fitter.givenMask is null ? fitter.OnOwnMask() : fitter.On(fitter.givenMask, "").Fit;
    }

    private SpatialData Placed(SpatialData mask)
    {
        bool readsSession = request.Formula.Covariates.Contains(
            StudyVariables.Session,
            StringComparer.OrdinalIgnoreCase
        );
        SpatialData own = readsSession ? mask : MaskPlacing.OfTheseSessions(mask, study.Sessions);
        return MaskPlacing.ForTraps(own, history.Traps, work);
    }

    // The first mask rests on a guess at σ, and is made again if the fit finds it too narrow or too coarse.
    private CaptureRecaptureFit OnOwnMask()
    {
        bool NeedsMask(string name) => name.ToUpperInvariant() is not ("X" or "Y") && study.Find(name) is null;
        if (request.Formula.Covariates.FirstOrDefault(NeedsMask) is { } covariate)
        {
            throw Errors.BadArgument(
                "NoMask",
                $"The formula uses '{covariate}', so it needs a -Mask that has that column. "
                    + "Make one with New-HabitatMask and Join-SpatialData."
            );
        }

        double buffer = guess.Buffer;
        double spacing = guess.Spacing;
        for (int remade = 0; ; remade++)
        {
            string choice = $"a buffer of {Phrase.Number(buffer)} and a spacing of {Phrase.Number(spacing)}";
            work.Note($"Making a mask with {choice}.");
            SpatialData mask = HabitatMask.AroundTraps(history.Traps, buffer, spacing, work);
            (CaptureRecaptureFit fit, MaskDoubts doubts) = On(mask, $"; chosen from the movements, with {choice}");
            if (!fit.Converged || remade == MostRemakes || doubts is { WiderBuffer: null, FinerSpacing: null })
            {
                return fit;
            }

            double wider = Math.Clamp(1.2 * doubts.WiderBuffer ?? buffer, buffer, MostGrowth * buffer);
            buffer = HabitatMask.RoundUp(wider);
            spacing = Math.Max(doubts.FinerSpacing ?? spacing, spacing / MostGrowth);
        }
    }

    private (CaptureRecaptureFit Fit, MaskDoubts Doubts) On(SpatialData mask, string maskNote)
    {
        MaskParts? parts = MaskParts.Of(mask, study.Sessions, guess.Spread, work);
        var strata = Strata.Of(study, request.Formula, mask, classes.Names, parts);
        var layers = Layers.Of(request.Formula, mask, strata, work);
        var scale = new DetectionScale(request.Terms, study, classes.Names, strata.Classes is not null);
        var likelihood = new CaptureLikelihood(Population.Of(layers, work), history, scale, classes, request.Ceiling);
        DensityPriors? priors = request.Bayes is null ? null : new(likelihood, request.Bayes.Priors, guess.PriorOf);
        FitResult outline = DensityFitter.Outline(
            Model(scale),
            likelihood,
            request.Bayes,
            Details(strata),
            maskNote
        ) with
        {
            Warnings =
            [
                .. CaptureChecks.Movement(history, classes, priors?.InformsSigma ?? new bool[scale.Sigma.AnchorCount]),
                .. MaskDoubts.Coverage(study.Sessions, layers),
                .. CaptureChecks.Units(history),
                .. CaptureChecks.Trend(strata, scale),
            ],
        };
        double[] start = likelihood.Start(guess.Working(scale, classes), work);
        FitResult result = priors is null
            ? MaximumReport.Of(likelihood, DensityMaximum.Of(likelihood, start, null, work), outline)
            : DensityPosterior.Fit(likelihood, priors, start, request.Bayes!, outline, work);
        result = DensityFitter.Finished(result, likelihood);
        double[] estimate = DensityFit.PointOf(likelihood, result);
        var doubts = new MaskDoubts(layers, scale, estimate[likelihood.Population.Size..], work);
        var state = new CaptureRecaptureState(history.State, request.Terms, classes.Trait, request.Ceiling, parts);
        return (new(result with { Warnings = [.. result.Warnings, .. doubts.Warnings()] }, state), doubts);
    }

    private string Model(DetectionScale scale)
    {
        string by = scale.Sigma.AnchorCount > 1 ? $", sigma by {classes.Trait}" : "";
        return $"Spatial capture-recapture ({request.Terms.Function}{by})";
    }

    private IEnumerable<Detail> Details(Strata strata)
    {
        static string? Varying(string formula) => formula == DetectionTerms.Constant ? null : formula;
        string? sessions = strata switch
        {
            { Sessions.Length: 1 } => null,
            { SessionColumns: [] } => "they share one density, so the rows of RealisedN are no evidence of a change. "
                + "For that, put trend or session in the formula.",
            _ => $"in order, {Phrase.List(strata.Sessions, 30)}",
        };
        return
        [
            .. Detail.Optional("Detection", Varying(request.Terms.Formula)),
            .. Detail.Optional("Sigma", Varying(request.Terms.SigmaFormula)),
            .. history.Details(),
            .. Detail.Optional("Classes", classes.Trait is null ? null : classes.ToString()),
            .. Detail.Optional("Sessions", sessions),
        ];
    }
}
