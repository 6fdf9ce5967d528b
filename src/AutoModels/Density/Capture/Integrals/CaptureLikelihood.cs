using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Numerics;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// The likelihood of spatial capture-recapture. An animal of unknown class, like one never seen, is a mixture over the
/// classes.
/// </summary>
internal sealed class CaptureLikelihood : DensityLikelihood
{
    private readonly SessionIntegral[][] integrals;

    public CaptureLikelihood(
        Population population,
        CaptureHistory history,
        DetectionScale scale,
        AnimalClasses classes,
        int? ceiling
    )
        : this(population, history, scale, classes, TermsOf(history, scale, classes), ceiling) { }

    private CaptureLikelihood(
        Population population,
        CaptureHistory history,
        DetectionScale scale,
        AnimalClasses classes,
        SessionTerms[] sessions,
        int? ceiling
    )
        : base(population, scale, Array.ConvertAll(sessions, session => session.Histories.Length), ceiling)
    {
        History = history;
        Scale = scale;
        Classes = classes;
        Sessions = sessions;
        integrals = new SessionIntegral[sessions.Length][];
        for (int session = 0; session < sessions.Length; session++)
        {
            integrals[session] = new SessionIntegral[scale.ClassCount];
            for (int animalClass = 0; animalClass < scale.ClassCount; animalClass++)
            {
                DensitySurface surface = population.SurfaceOf(session, animalClass);
                integrals[session][animalClass] = new(sessions[session], animalClass, surface, scale);
            }
        }
    }

    public CaptureHistory History { get; }

    public DetectionScale Scale { get; }

    public AnimalClasses Classes { get; }

    public SessionTerms[] Sessions { get; }

    /// <summary>For each class the curve in each setting, at the last point evaluated.</summary>
    public DetectionCurve[][] Curves { get; private set; } = [];

    /// <inheritdoc cref="DetectionScale.Shares"/>
    public double[] Shares { get; private set; } = [];

    public override DensityLikelihood Copy() =>
        new CaptureLikelihood(Population.Copy(), History, Scale, Classes, Sessions, Ceiling);

    /// <summary>The log of Σ share × ∫ μ P(history) over the classes, at the last point evaluated.</summary>
    public double LogMarginal(int session, int row)
    {
        double best = double.NegativeInfinity;
        foreach (SessionIntegral integral in integrals[session])
        {
            best = Math.Max(best, integral.LogValue(row));
        }

        double sum = 0;
        for (int animalClass = 0; animalClass < Scale.ClassCount; animalClass++)
        {
            sum += Shares[animalClass] * Math.Exp(integrals[session][animalClass].LogValue(row) - best);
        }

        return best + Math.Log(sum);
    }

    /// <summary>Stands at a point as <see cref="DensityLikelihood.Evaluate"/> does, but for one session alone.</summary>
    public void EvaluateSession(int session, ReadOnlySpan<double> point, Work work)
    {
        Population.MoveTo(point);
        MoveDetection(point);
        Integrate(session, [], work);
    }

    protected override double LogIntensities(ReadOnlySpan<double> point, Span<double> gradient, Work work)
    {
        MoveDetection(point);

        // The classes are data that a model without them does not score. Leaving out their share keeps the two
        // comparable.
        double sum = -Classes.BestLogLikelihood;
        for (int session = 0; session < Sessions.Length; session++)
        {
            Integrate(session, DetectableGradient[session].AsSpan(0, gradient.Length), work);
            sum += Sessions[session].Constant;
            for (int animal = 0; animal < Seen[session]; animal++)
            {
                sum += Mix(session, animal, gradient);
            }
        }

        return sum;
    }

    private static SessionTerms[] TermsOf(CaptureHistory history, DetectionScale scale, AnimalClasses classes) =>
        [
            .. history.State.Sessions.Zip(scale.Settings.Sessions, (session, settings) =>
                new SessionTerms(session, settings, history.Detector, classes)
            ),
        ];

    private void MoveDetection(ReadOnlySpan<double> point)
    {
        Curves = Scale.Curves(point[Population.Size..]);
        Shares = Scale.Shares(point[Population.Size..]);
    }

    // Sums a session over its mask, and sets its Λ. Derivatives are found if there is room for those of Λ.
    private void Integrate(int session, Span<double> slopes, Work work)
    {
        for (int animalClass = 0; animalClass < Scale.ClassCount; animalClass++)
        {
            integrals[session][animalClass].Compute(Curves[animalClass], !slopes.IsEmpty, work);
        }

        slopes.Clear();
        Detectable[session] = Math.Exp(Mix(session, Seen[session], slopes));
        Vectors.Scale(slopes, Detectable[session]);
    }

    // Returns a row's log marginal, and adds its gradient.
    private double Mix(int session, int row, Span<double> gradient)
    {
        double logMarginal = LogMarginal(session, row);
        for (int animalClass = 0; animalClass < Scale.ClassCount && !gradient.IsEmpty; animalClass++)
        {
            SessionIntegral integral = integrals[session][animalClass];
            double chance = Shares[animalClass] * Math.Exp(integral.LogValue(row) - logMarginal);
            if (animalClass > 0 && Scale.ShareNames.Length > 0)
            {
                gradient[Population.Size + Scale.OddsStart + animalClass - 1] += chance - Shares[animalClass];
            }

            if (chance > 0)
            {
                integral.AddGradient(row, chance, gradient);
            }
        }

        return logMarginal;
    }
}
