using System.Globalization;
using AutoModels.Numerics;

namespace AutoModels.Density.Capture;

/// <summary>Traps, and how they detect animals: all that turns activity centres into captures.</summary>
/// <param name="Sessions">The sessions, with no animals.</param>
/// <param name="Trait">What σ differs by, if anything.</param>
/// <param name="UnknownShare">The chance that a detected animal's class goes unrecorded.</param>
internal sealed record TrappingPlan(
    Detector Detector,
    CaptureSession[] Sessions,
    DetectionModel Detection,
    string? Trait,
    string[] Classes,
    double UnknownShare
)
{
    /// <summary>
    /// Visits to each trap are a Poisson process, and the detector decides what is kept of them: every one, one for
    /// each trap and occasion, or the first of each occasion.
    /// </summary>
    public CaptureSession Run(CaptureSession session, double[] x, double[] y, RandomSource random, Work work)
    {
        TrapLayout traps = session.Traps;
        double[] effort = traps.TotalEffort();
        List<Animal> animals = [];
        for (int centre = 0; centre < x.Length; centre++)
        {
            work.CheckCancelled();
            int animalClass = Pick(Classes.Length, index => Detection.Proportions[index], random.NextDouble());
            DetectionCurve curve = Detection.Curve(animalClass);
            List<Encounter> visits = [];
            for (int trap = 0; trap < effort.Length; trap++)
            {
                int count =
                        (int)
                            CountDraws.Poisson(
                                effort[trap] * curve.Hazard(traps.SquaredDistance(trap, x[centre], y[centre])),
                                random
                            ),
                    at = trap;
                for (int visit = 0; visit < count; visit++)
                {
                    visits.Add(
                        new(
                            trap,
                            Pick(
                                traps.Effort.Length,
                                occasion => traps.Effort[occasion][at],
                                random.NextDouble() * effort[trap]
                            ),
                            1
                        )
                    );
                }
            }

            if (visits.Count > 0)
            {
                string?[] traits = Trait is null
                    ? []
                    : [random.NextDouble() < UnknownShare ? null : Classes[animalClass]];
                animals.Add(
                    new(
                        (animals.Count + 1).ToString(CultureInfo.InvariantCulture),
                        traits,
                        [.. Recorded(visits, random).OrderBy(at => at.Occasion).ThenBy(at => at.Trap)]
                    )
                );
            }
        }

        return session with
        {
            Animals = [.. animals],
        };
    }

    // The index at which the running sum of the weights passes a target.
    private static int Pick(int count, Func<int, double> weight, double target)
    {
        int index = 0;
        while (index < count - 1 && (target -= weight(index)) >= 0)
        {
            index++;
        }

        return index;
    }

    private IEnumerable<Encounter> Recorded(List<Encounter> visits, RandomSource random) =>
        Detector switch
        {
            Detector.Count => visits.CountBy(visit => visit).Select(same => same.Key with { Count = same.Value }),
            Detector.Proximity => visits.Distinct(),
            _ => visits
                .GroupBy(visit => visit.Occasion)
                .Select(occasion => occasion.ElementAt(random.Next(occasion.Count()))),
        };
}
