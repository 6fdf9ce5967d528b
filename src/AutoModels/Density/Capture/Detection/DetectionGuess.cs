using AutoModels.Density.Masks;
using AutoModels.Fitting.Priors;
using AutoModels.Numerics;

namespace AutoModels.Density.Capture.Detection;

/// <summary>
/// Rough detection parameters from how far the animals moved and how often they were seen, and the defaults that follow
/// from the layout.
/// </summary>
internal sealed class DetectionGuess
{
    private readonly CaptureSession[] sessions;
    private readonly double trapSpacing;
    private readonly double sigma;
    private readonly double hazard;

    public DetectionGuess(CaptureHistory history, DetectionFunction function)
    {
        if (history.AnimalCount == 0)
        {
            throw Errors.BadData(
                "NoCaptures",
                $"No animal was detected in {history.Name}, so there is nothing to fit."
            );
        }

        sessions = history.State.Sessions;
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
        Spread = Math.Max(Math.Sqrt(squares / (2 * Math.Max(1, recaptures))), trapSpacing / 3);
        sigma = function == DetectionFunction.Exponential ? Spread / Math.Sqrt(3) : Spread;
        var unitCurve = new DetectionCurve(DetectionFunction.HazardHalfNormal, 0, Spread);
        double exposure = 0;
        for (int session = 0; session < sessions.Length; session++)
        {
            TrapLayout traps = sessions[session].Traps;
            double[] effort = traps.TotalEffort();
            foreach (double[] centre in centres[session])
            {
                for (int trap = 0; trap < effort.Length; trap++)
                {
                    exposure += effort[trap] * unitCurve.Hazard(traps.SquaredDistance(trap, centre[0], centre[1]));
                }
            }
        }

        hazard =
            (recaptures + (0.5 * history.AnimalCount)) / exposure * (function == DetectionFunction.Exponential ? 3 : 1);
    }

    /// <summary>About how far the animals move, along one axis.</summary>
    public double Spread { get; }

    /// <summary>
    /// A buffer that is nearly always wide enough. A small array cuts movements short, so it is generous.
    /// </summary>
    public double Buffer => HabitatMask.RoundUp(6 * Spread);

    public double Spacing => Buffer / 15;

    /// <summary>The working parameters, with every slope at 0.</summary>
    public double[] Working(DetectionScale scale, AnimalClasses classes)
    {
        static double[] Level(DetectionPart part, double value) =>
            [
                .. Vectors.Filled(part.AnchorCount, part.Link(value) - part.MeanOffset()),
                .. new double[part.Slopes.Length],
            ];
        double rate = scale.Base.IsProbability ? Math.Min(0.8, 1 - Math.Exp(-hazard)) : hazard;
        return
        [
            .. Level(scale.Base, rate),
            .. Level(scale.Sigma, sigma),
            .. scale.ShareNames.Skip(1).Select((_, i) => Math.Log((double)classes.Counts[i + 1] / classes.Counts[0])),
        ];
    }

    /// <summary>
    /// A wide prior for a block's anchors. It centres on one detection at a trap over a session, or on a σ of the
    /// traps' spacing.
    /// </summary>
    public Prior PriorOf(DetectionPart part)
    {
        double effort = sessions.SelectMany(session => session.Traps.TotalEffort()).Average();
        return part.Name switch
        {
            DetectionScale.G0 => Prior.Uniform(0, 1),
            DetectionScale.Lambda0 => Prior.LogNormal(-Math.Log(effort) - part.MeanOffset(), 3),
            _ => Prior.LogNormal(Math.Log(trapSpacing) - part.MeanOffset(), 2),
        };
    }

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
