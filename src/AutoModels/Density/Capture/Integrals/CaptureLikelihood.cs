using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// The likelihood of spatial capture-recapture. An animal of unknown class, like one never seen, is a mixture over the
/// classes.
/// </summary>
internal sealed class CaptureLikelihood : DensityLikelihood
{
    private readonly DetectionScale scale;
    private readonly SessionIntegral[][] integrals;

    public CaptureLikelihood(
        DensitySurface surface,
        CaptureHistory history,
        DetectionFunction function,
        AnimalClasses classes,
        int? ceiling
    )
        : this(
            surface,
            history,
            new DetectionScale(function, classes.Names),
            classes,
            Array.ConvertAll(history.State.Sessions, session => new SessionTerms(session, history.Detector, classes)),
            ceiling
        ) { }

    private CaptureLikelihood(
        DensitySurface surface,
        CaptureHistory history,
        DetectionScale scale,
        AnimalClasses classes,
        SessionTerms[] sessions,
        int? ceiling
    )
        : base(surface, scale, Array.ConvertAll(sessions, session => session.Histories.Length), ceiling)
    {
        History = history;
        this.scale = scale;
        Classes = classes;
        Sessions = sessions;
        Model = scale.Model(scale.ToNatural(new double[scale.Size]));
        integrals = Array.ConvertAll(sessions, session =>
            Enumerable.Range(0, scale.ClassCount).Select(_ => new SessionIntegral(session, surface)).ToArray()
        );
    }

    public CaptureHistory History { get; }

    public AnimalClasses Classes { get; }

    public SessionTerms[] Sessions { get; }

    /// <summary>The detection parameters at the last point evaluated, and at first those of the origin.</summary>
    public DetectionModel Model { get; private set; }

    public override string[] RealisedNames =>
        [.. History.State.Sessions.Select(session => PerSession(ParameterName.RealisedN, session))];

    /// <summary>A quantity's name, with the session's if there are several.</summary>
    public string PerSession(string quantity, CaptureSession session) =>
        Sessions.Length > 1 ? $"{quantity}:{session.Name}" : quantity;

    public override DensityLikelihood Copy() =>
        new CaptureLikelihood(Surface.Copy(), History, scale, Classes, Sessions, Ceiling);

    /// <summary>The log of Σ proportion × ∫ μ P(history) over the classes, at the last point evaluated.</summary>
    public double LogMarginal(int session, int row)
    {
        double best = double.NegativeInfinity,
            sum = 0;
        foreach (SessionIntegral integral in integrals[session])
        {
            best = Math.Max(best, integral.LogValue(row));
        }

        for (int animalClass = 0; animalClass < scale.ClassCount; animalClass++)
        {
            sum += Model.Proportions[animalClass] * Math.Exp(integrals[session][animalClass].LogValue(row) - best);
        }

        return best + Math.Log(sum);
    }

    protected override double LogIntensities(ReadOnlySpan<double> point, Span<double> gradient, Work work)
    {
        Model = scale.Model(scale.ToNatural(point[Surface.Size..]));

        // The classes are data that a model with one σ does not score. Leaving out their share keeps the two
        // comparable.
        double sum = -Classes.BestLogLikelihood;
        for (int session = 0; session < Sessions.Length; session++)
        {
            for (int animalClass = 0; animalClass < scale.ClassCount; animalClass++)
            {
                integrals[session][animalClass].Compute(Model.Curve(animalClass), animalClass, !gradient.IsEmpty, work);
            }

            sum += Sessions[session].Constant;
            for (int animal = 0; animal < Seen[session]; animal++)
            {
                sum += Mix(session, animal, gradient);
            }

            Span<double> slopes = DetectableGradient[session].AsSpan(0, gradient.Length);
            slopes.Clear();
            Detectable[session] = Math.Exp(Mix(session, Seen[session], slopes));
            Numerics.Vectors.Scale(slopes, Detectable[session]);
        }

        return sum;
    }

    // Returns a row's log marginal, and adds its gradient.
    private double Mix(int session, int row, Span<double> gradient)
    {
        double logMarginal = LogMarginal(session, row);
        int terms = Surface.Size,
            classes = scale.ClassCount;
        for (int animalClass = 0; animalClass < classes && !gradient.IsEmpty; animalClass++)
        {
            SessionIntegral integral = integrals[session][animalClass];
            double share = Model.Proportions[animalClass] * Math.Exp(integral.LogValue(row) - logMarginal);
            if (animalClass > 0)
            {
                gradient[terms + classes + animalClass] += share - Model.Proportions[animalClass];
            }

            if (share > 0)
            {
                for (int term = 0; term < terms; term++)
                {
                    gradient[term] += share * integral.Slope(row, term);
                }

                gradient[terms] += share * integral.Slope(row, terms) * (scale.BaseIsProbability ? 1 - Model.Base : 1);
                gradient[terms + 1 + animalClass] += share * integral.Slope(row, terms + 1);
            }
        }

        return logMarginal;
    }
}
