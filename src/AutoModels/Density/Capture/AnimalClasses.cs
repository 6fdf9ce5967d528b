namespace AutoModels.Density.Capture;

/// <summary>
/// The classes that the formulas tell apart, such as the sexes. With no such trait there are no names, and all animals
/// are of class 0.
/// </summary>
internal sealed class AnimalClasses
{
    public const int Unknown = -1;
    private const int MostClasses = 10;
    private readonly int trait = -1;

    /// <param name="classes">The classes, if they are not to be found from the animals.</param>
    public AnimalClasses(CaptureHistory history, string? name, string[]? classes = null)
    {
        if (name is null)
        {
            return;
        }

        string[] traits = history.State.TraitNames;
        trait = Array.FindIndex(traits, known => string.Equals(known, name, StringComparison.OrdinalIgnoreCase));
        if (trait < 0)
        {
            string advice = traits.Length > 0 ? Spelling.Suggest(name, traits) : "Add it to the capture file.";
            throw Errors.NotFound(
                "UnknownColumn",
                $"-SigmaBy names '{name}', but {history.Name} has no such column with one value for each animal. "
                    + advice
            );
        }

        Trait = traits[trait];
        Animal[] animals = [.. history.State.Sessions.SelectMany(session => session.Animals)];
        Names = classes
            ??
            [
                .. animals
                    .Select(animal => animal.Traits[trait])
                    .OfType<string>()
                    .Distinct(StringComparer.OrdinalIgnoreCase)
                    .Order(StringComparer.OrdinalIgnoreCase),
            ];
        if (Names.Length is < 2 or > MostClasses)
        {
            throw Errors.BadData(
                "InvalidClasses",
                $"A trait in a formula or -SigmaBy needs from 2 to {MostClasses} classes among the animals, "
                    + $"but '{Trait}' has {(Names.Length == 0 ? "no known value" : Phrase.Quoted(Names))}. "
                    + "Correct the column, group its values, or leave it out."
            );
        }

        Counts = [.. Names.Select((_, index) => animals.Count(animal => Of(animal) == index))];
        UnknownCount = animals.Length - Counts.Sum();
    }

    public string? Trait { get; }

    public string[] Names { get; } = [];

    /// <summary>The animals known to be of each class.</summary>
    public int[] Counts { get; } = [];

    public int UnknownCount { get; }

    /// <summary>The most that the known classes alone can add to a log-likelihood.</summary>
    public double BestLogLikelihood =>
        Counts.Sum(count => count == 0 ? 0 : count * Math.Log((double)count / Counts.Sum()));

    public int Of(Animal animal) =>
        trait < 0
            ? 0
            : Array.FindIndex(Names, name =>
                string.Equals(name, animal.Traits[trait], StringComparison.OrdinalIgnoreCase)
            );

    /// <summary>The same classes among other animals.</summary>
    public AnimalClasses For(CaptureHistory other) => new(other, Trait, Names);

    public override string ToString()
    {
        string[] counts = [.. Names.Select((name, index) => $"{Counts[index]} '{name}'"), $"{UnknownCount} unknown"];
        return $"{Trait}: {Phrase.List(counts, counts.Length)}";
    }
}
