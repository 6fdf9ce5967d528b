using System.Globalization;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Numerics;

namespace AutoModels.Density.Capture.Simulation;

/// <summary>
/// Carries out a plan. Visits to each trap are a Poisson process, and the detector decides what is kept of them: every
/// one, one for each trap and occasion, or the first of each occasion. Any thread may use it.
/// </summary>
internal sealed class Trapping
{
    private const double MostVisits = 1e5;
    private readonly bool isDensityByClass;
    private readonly DetectionCurve[][] curves;
    private readonly double[] shares;

    public Trapping(TrappingPlan plan, Strata strata)
    {
        Plan = plan;
        isDensityByClass = strata.Classes is not null;
        Scale = new(plan.Terms, plan.Variables(), plan.Classes, isDensityByClass);
        Working = Scale.ToWorking(name => plan.Values[name]);
        curves = Scale.Curves(Working);
        shares = Scale.Shares(Working);
        double effort = plan.Sessions.Max(session => session.Traps.TotalEffort().Max());
        if (!(effort * Math.Exp(curves.Max(ofClass => ofClass.Max(curve => curve.LogBase))) <= MostVisits))
        {
            throw Errors.OverLimit(
                "TooManyPoints",
                $"An animal could visit one trap more than the limit of {Phrase.Whole((long)MostVisits)} times. "
                    + "Lower Lambda0, which is per unit of effort, or the terms that raise it."
            );
        }
    }

    public TrappingPlan Plan { get; }

    public DetectionScale Scale { get; }

    /// <summary>The detection parameters.</summary>
    public double[] Working { get; }

    public CaptureSession Run(int session, Centres centres, RandomSource random, Work work)
    {
        List<Animal> animals = [];
        SessionSettings settings = Scale.Settings.Sessions[session];
        for (int centre = 0; centre < centres.X.Length; centre++)
        {
            work.CheckCancelled();
            int animalClass = isDensityByClass ? centres.Layers[centre] : Pick(shares, random.NextDouble());
            var range = new HomeRange(settings, curves[animalClass], centres.X[centre], centres.Y[centre]);
            List<Encounter> visits = range.VisitsAfter([], random);
            if (visits.Count > 0)
            {
                string?[] traits = Plan.Trait is null
                    ? []
                    : [random.NextDouble() < Plan.UnknownShare ? null : Plan.Classes[animalClass]];
                string name = (animals.Count + 1).ToString(CultureInfo.InvariantCulture);
                animals.Add(new(name, traits, [.. Learning(settings, range, Recorded(visits, random), random)]));
            }
        }

        return Plan.Sessions[session] with
        {
            Animals = [.. animals],
        };
    }

    // The index at which the running sum of the weights passes a target.
    private static int Pick(double[] weights, double target)
    {
        int index = 0;
        while (index < weights.Length - 1 && target >= weights[index])
        {
            target -= weights[index];
            index++;
        }

        return index;
    }

    // Whatever follows a capture that teaches the animal something is drawn again. That is exact, since a Poisson
    // process has no memory.
    private List<Encounter> Learning(
        SessionSettings settings,
        HomeRange range,
        List<Encounter> ahead,
        RandomSource random
    )
    {
        List<Encounter> past = [];
        bool Teaches(Encounter capture) =>
            settings.LearnsTraps
                ? !past.Exists(earlier => earlier.Trap == capture.Trap)
                : settings.LearnsAnywhere && past.Count == 0;
        while (ahead.Find(Teaches) is { } lesson)
        {
            past.AddRange(ahead.Where(capture => capture.Occasion <= lesson.Occasion));
            ahead = Recorded(range.VisitsAfter(past, random), random);
        }

        return [.. past, .. ahead];
    }

    private List<Encounter> Recorded(List<Encounter> visits, RandomSource random)
    {
        IEnumerable<Encounter> kept = Plan.Detector switch
        {
            Detector.Count => visits.CountBy(visit => visit).Select(same => same.Key with { Count = same.Value }),
            Detector.Proximity => visits.Distinct(),
            _ => visits
                .GroupBy(visit => visit.Occasion)
                .Select(occasion => occasion.ElementAt(random.Next(occasion.Count()))),
        };
        return [.. kept.OrderBy(at => at.Occasion).ThenBy(at => at.Trap)];
    }

    // One animal's hazard at each station.
    private sealed class HomeRange(SessionSettings settings, DetectionCurve[] curves, double x, double y)
    {
        private readonly double[] hazards = Array.ConvertAll(settings.Stations, station =>
            curves[station.Setting].Hazard(settings.Traps.SquaredDistance(station.Trap, x, y))
        );

        // Its visits after its last capture, as if it learned no more.
        public List<Encounter> VisitsAfter(List<Encounter> past, RandomSource random)
        {
            List<Encounter> visits = [];
            double[] totals = past.Count == 0 ? NaiveTotals() : [];
            for (int trap = 0; trap < settings.Traps.X.Length; trap++)
            {
                double[]? rates = past.Count == 0 ? null : Rates(trap, past);
                double total = rates?.Sum() ?? totals[trap];
                for (int count = (int)CountDraws.Poisson(total, random); count > 0; count--)
                {
                    rates ??= Rates(trap, past);
                    int last = Array.FindLastIndex(rates, rate => rate > 0);
                    visits.Add(new(trap, Math.Min(last, Pick(rates, random.NextDouble() * total)), 1));
                }
            }

            return visits;
        }

        private double[] NaiveTotals()
        {
            double[] totals = new double[settings.Traps.X.Length];
            for (int station = 0; station < hazards.Length; station++)
            {
                (int trap, _, double effort) = settings.Stations[station];
                totals[trap] += effort > 0 ? effort * hazards[station] : 0;
            }

            return totals;
        }

        private double[] Rates(int trap, List<Encounter> past)
        {
            Experience experience =
                past.Count == 0 ? Experience.Naive
                : past.Exists(capture => capture.Trap == trap) ? Experience.CaughtHere
                : Experience.CaughtElsewhere;
            double[][] effort = settings.Traps.Effort;
            double[] rates = new double[effort.Length];
            for (int occasion = past.Count == 0 ? 0 : past[^1].Occasion + 1; occasion < rates.Length; occasion++)
            {
                if (effort[occasion][trap] > 0)
                {
                    rates[occasion] = effort[occasion][trap] * hazards[settings.StationOf(trap, occasion, experience)];
                }
            }

            return rates;
        }
    }
}
