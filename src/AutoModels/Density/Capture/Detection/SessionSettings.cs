namespace AutoModels.Density.Capture.Detection;

/// <summary>What an animal has been through, as it bears on one trap.</summary>
internal enum Experience
{
    Naive,
    CaughtElsewhere,
    CaughtHere,
}

/// <summary>A trap in one setting, with its effort over the occasions on which that holds for a naive animal.</summary>
internal sealed record Station(int Trap, int Setting, double NaiveEffort);

/// <summary>
/// The setting of each trap, occasion and experience in a session. Those that the formulas cannot tell apart share
/// one, so that its hazard is computed once.
/// </summary>
internal sealed class SessionSettings
{
    private const int Experiences = 3;
    private readonly int[] kinds;
    private readonly int kindCount;
    private readonly int[] stationOfSlot;

    /// <param name="kinds">For each occasion, the number of its set of covariates, from 0.</param>
    /// <param name="settingOf">Numbers the setting of a trap, occasion and experience, and is told its effort.</param>
    public SessionSettings(
        TrapLayout traps,
        int[] kinds,
        bool learnsAnywhere,
        bool learnsTraps,
        Func<int, int, Experience, double, int> settingOf
    )
    {
        Traps = traps;
        LearnsAnywhere = learnsAnywhere;
        LearnsTraps = learnsTraps;
        this.kinds = kinds;
        kindCount = kinds.Max() + 1;
        stationOfSlot = new int[traps.Names.Length * kindCount * Experiences];
        Array.Fill(stationOfSlot, -1);
        List<Station> stations = [];
        void Visit(int trap, int occasion, Experience experience, double effort)
        {
            int setting = settingOf(trap, occasion, experience, effort);
            ref int station = ref stationOfSlot[Slot(trap, occasion, experience)];
            if (station < 0)
            {
                station = stations.Count;
                stations.Add(new(trap, setting, 0));
            }

            if (experience == Experience.Naive)
            {
                stations[station] = new(trap, setting, stations[station].NaiveEffort + effort);
            }
        }

        for (int occasion = 0; occasion < kinds.Length; occasion++)
        {
            // Nothing can have been learned on the first occasion.
            Experience last = occasion == 0 ? Experience.Naive : Experience.CaughtHere;
            for (Experience experience = Experience.Naive; experience <= last; experience++)
            {
                for (int trap = 0; trap < traps.Names.Length && Felt(experience) == experience; trap++)
                {
                    if (traps.Effort[occasion][trap] > 0)
                    {
                        Visit(trap, occasion, experience, traps.Effort[occasion][trap]);
                    }
                }
            }
        }

        Stations = [.. stations];
    }

    public TrapLayout Traps { get; }

    /// <summary>Whether a capture changes detection at every trap.</summary>
    public bool LearnsAnywhere { get; }

    /// <summary>Whether a capture changes detection at its own trap in particular.</summary>
    public bool LearnsTraps { get; }

    public Station[] Stations { get; }

    /// <summary>The place in <see cref="Stations"/> of a trap on an occasion when it was set.</summary>
    public int StationOf(int trap, int occasion, Experience experience) =>
        stationOfSlot[Slot(trap, occasion, Felt(experience))];

    /// <summary>Whether two occasions have the same covariates.</summary>
    public bool AreAlike(int occasion, int other) => kinds[occasion] == kinds[other];

    /// <summary>The experience as far as the formulas can tell.</summary>
    public Experience Felt(Experience experience) =>
        experience == Experience.CaughtHere && LearnsTraps ? experience
        : experience != Experience.Naive && LearnsAnywhere ? Experience.CaughtElsewhere
        : Experience.Naive;

    /// <summary>The number of detections that a naive animal with its centre at a point can expect.</summary>
    /// <param name="curves">One for each setting.</param>
    public double Exposure(DetectionCurve[] curves, double x, double y)
    {
        double sum = 0;
        foreach (Station station in Stations)
        {
            if (station.NaiveEffort > 0)
            {
                sum += station.NaiveEffort * curves[station.Setting].Hazard(Traps.SquaredDistance(station.Trap, x, y));
            }
        }

        return sum;
    }

    private int Slot(int trap, int occasion, Experience experience) =>
        (((trap * kindCount) + kinds[occasion]) * Experiences) + (int)experience;
}
