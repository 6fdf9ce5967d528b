using AutoModels.Fitting.Posterior;

namespace AutoModels.Density.Capture;

/// <summary>
/// Rough detection parameters from how far the animals moved and how often they were seen, and the defaults that follow
/// from the layout.
/// </summary>
internal sealed class DetectionGuess
{
    private readonly CaptureSession[] sessions;
    private readonly DetectionScale scale;
    private readonly AnimalClasses classes;
    private readonly double trapSpacing,
        spread,
        sigma,
        hazard;

    public DetectionGuess(CaptureHistory history, DetectionFunction function, AnimalClasses classes)
    {
        if (history.AnimalCount == 0)
        {
            throw Errors.BadData(
                "NoCaptures",
                $"No animal was detected in {history.Name}, so there is nothing to fit."
            );
        }

        (sessions, scale, this.classes) = (history.State.Sessions, new(function, classes.Names), classes);
        trapSpacing = TrapSpacing(sessions[0].Traps);
        double squares = 0,
            recaptures = history.DetectionCount - history.AnimalCount;
        List<double[]>[] centres = Array.ConvertAll(sessions, _ => new List<double[]>());
        for (int session = 0; session < sessions.Length; session++)
        {
            TrapLayout traps = sessions[session].Traps;
            foreach (Encounter[] seen in sessions[session].Animals.Select(animal => animal.Encounters))
            {
                double count = seen.Sum(at => (double)at.Count),
                    x = seen.Sum(at => at.Count * traps.X[at.Trap]) / count,
                    y = seen.Sum(at => at.Count * traps.Y[at.Trap]) / count;
                squares += seen.Sum(at => at.Count * traps.SquaredDistance(at.Trap, x, y));
                centres[session].Add([x, y]);
            }
        }

        // The pooled spread of each animal's detections is σ for a half-normal curve, and √3 σ for an exponential one.
        spread = Math.Max(Math.Sqrt(squares / (2 * Math.Max(1, recaptures))), trapSpacing / 3);
        sigma = function == DetectionFunction.Exponential ? spread / Math.Sqrt(3) : spread;
        var unitCurve = new DetectionCurve(DetectionFunction.HazardHalfNormal, 0, spread);
        double exposure = 0;
        for (int session = 0; session < sessions.Length; session++)
        {
            double[] effort = sessions[session].Traps.TotalEffort();
            exposure += centres[session]
                .Sum(centre => sessions[session].Traps.Exposure(unitCurve, effort, centre[0], centre[1]));
        }

        hazard =
            (recaptures + (0.5 * history.AnimalCount)) / exposure * (function == DetectionFunction.Exponential ? 3 : 1);
    }

    /// <summary>
    /// A buffer that is nearly always wide enough. A small array cuts movements short, so it is generous.
    /// </summary>
    public double Buffer => CaptureChecks.RoundUp(6 * spread);

    public double Spacing => Buffer / 15;

    public double[] Working()
    {
        double rate = scale.BaseIsProbability ? Math.Min(0.8, 1 - Math.Exp(-hazard)) : hazard;
        return scale.ToWorking([
            rate,
            .. Enumerable.Repeat(sigma, scale.ClassCount),
            .. classes.Counts.Select(count => (double)count),
        ]);
    }

    /// <summary>
    /// Wide priors that centre on one detection at a trap over a session, and on a σ of the traps' spacing.
    /// </summary>
    public Prior[] Priors() =>
        [
            scale.BaseIsProbability
                ? Prior.Uniform(0, 1)
                : Prior.LogNormal(-Math.Log(sessions.SelectMany(session => session.Traps.TotalEffort()).Average()), 3),
            .. Enumerable.Repeat(Prior.LogNormal(Math.Log(trapSpacing), 2), scale.ClassCount),
            .. classes.Names.Select(_ => Prior.Uniform(0, 1)),
        ];

    // The mean distance to the nearest trap at another place, or 1 if there is none.
    private static double TrapSpacing(TrapLayout traps)
    {
        double sum = 0;
        for (int trap = 0; trap < traps.X.Length; trap++)
        {
            double nearest = double.PositiveInfinity;
            for (int other = 0; other < traps.X.Length; other++)
            {
                nearest = traps.SquaredDistance(other, traps.X[trap], traps.Y[trap]) is > 0 and var apart
                    ? Math.Min(nearest, apart)
                    : nearest;
            }

            sum += Math.Sqrt(nearest);
        }

        return double.IsFinite(sum) ? sum / traps.X.Length : 1;
    }
}
