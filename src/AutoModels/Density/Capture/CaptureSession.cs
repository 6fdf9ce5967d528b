using AutoModels.Data.Columns;

namespace AutoModels.Density.Capture;

/// <summary>The traps of one session.</summary>
/// <param name="Effort">For each occasion, each trap's effort. 0 means that it was not set.</param>
internal sealed record TrapLayout(string[] Names, double[] X, double[] Y, double[][] Effort)
{
    /// <summary>Columns with a value for each trap.</summary>
    public Column[] Covariates { get; init; } = [];

    public double[] TotalEffort()
    {
        double[] total = new double[Names.Length];
        foreach (double[] occasion in Effort)
        {
            for (int trap = 0; trap < total.Length; trap++)
            {
                total[trap] += occasion[trap];
            }
        }

        return total;
    }

    public double SquaredDistance(int trap, double x, double y) =>
        ((X[trap] - x) * (X[trap] - x)) + ((Y[trap] - y) * (Y[trap] - y));
}

/// <summary>An animal's detections at one trap on one occasion. Both are numbered from 0.</summary>
internal sealed record Encounter(int Trap, int Occasion, int Count);

/// <param name="Traits">Its value for each of the history's trait names, such as sex, with null for unknown.</param>
internal sealed record Animal(string Name, string?[] Traits, Encounter[] Encounters)
{
    public int FirstOccasion() => Encounters.Min(encounter => encounter.Occasion);

    /// <summary>Its earliest encounter with each trap that caught it.</summary>
    public Encounter[] FirstAtEachTrap() =>
        Array.FindAll(Encounters, encounter =>
            !Array.Exists(Encounters, other => other.Trap == encounter.Trap && other.Occasion < encounter.Occasion)
        );
}

/// <summary>A spell of trapping during which the population is closed.</summary>
internal sealed record CaptureSession(string Name, TrapLayout Traps, Animal[] Animals)
{
    /// <summary>Columns with one value, for the whole session.</summary>
    public Column[] Covariates { get; init; } = [];

    /// <summary>Columns with a value for each occasion.</summary>
    public Column[] OccasionCovariates { get; init; } = [];

    /// <summary>Whether an animal was detected at two places, which is all that tells of σ.</summary>
    public bool Moved(Animal animal)
    {
        int first = animal.Encounters[0].Trap;
        return Array.Exists(animal.Encounters, encounter =>
            Traps.SquaredDistance(encounter.Trap, Traps.X[first], Traps.Y[first]) > 0
        );
    }
}
