using AutoModels.Data;

namespace AutoModels.Neighbourhoods;

/// <summary>
/// Several neighbourhoods, to each of which an auto-model gives a coefficient. It is a hashtable's form.
/// </summary>
internal sealed class NamedNeighbourhoods : Neighbourhood
{
    public NamedNeighbourhoods(string[] names, Neighbourhood[] parts)
    {
        if (names.Length == 0 || names.Any(string.IsNullOrWhiteSpace))
        {
            throw Invalid("The table of neighbourhoods is empty, or has a blank name.");
        }

        if (names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length)
        {
            throw Invalid($"Two of the neighbourhoods {Phrase.List(names)} have the same name.");
        }

        int nested = Array.FindIndex(parts, part => part is NeighbourhoodWeight { PartNames.Length: > 0 });
        if (nested >= 0)
        {
            throw Invalid($"'{names[nested]}' holds named neighbourhoods itself ({parts[nested]}).");
        }

        Names = names;
        Parts = parts;
    }

    public string[] Names { get; }

    public Neighbourhood[] Parts { get; }

    public override string Description => Describe(Names, Parts.Select(part => part.Description));

    public static string Describe(string[] names, IEnumerable<string> descriptions) =>
        string.Join("; ", names.Zip(descriptions, (name, description) => $"{name}: {description}"));

    public static AutoModelsException Invalid(string fault) =>
        Errors.BadArgument(
            "InvalidNeighbourhoods",
            $"{fault} Give each name one template or one set of weights, "
                + "as in @{ Rows = New-NeighbourhoodTemplate -Direction EastWest; River = $weights }."
        );

    internal override NeighbourhoodWeight WeightsFor(SpatialData data, string? replicateColumn, Work work) =>
        NeighbourhoodWeight.Combine(
            Names,
            Array.ConvertAll(Parts, part => part.WeightsFor(data, replicateColumn, work))
        );
}
