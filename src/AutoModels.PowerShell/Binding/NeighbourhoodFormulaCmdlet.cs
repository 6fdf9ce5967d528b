using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Binding;

/// <summary>A cmdlet that takes data, formulas and a neighbourhood.</summary>
public abstract class NeighbourhoodFormulaCmdlet : FormulaCmdlet
{
    private readonly NeighbourhoodChoice choice = new();

    [Parameter]
    [Alias("Neighborhood")]
    [ValidateNotNull]
    [NeighbourhoodArgument]
    public Neighbourhood? Neighbourhood { get; set; }

    private protected Neighbourhood ChosenNeighbourhood => choice.Or(Neighbourhood);

    /// <summary>The piped or given neighbourhood, or null if there is neither.</summary>
    private protected Neighbourhood? AskedNeighbourhood => choice.Piped ?? Neighbourhood;

    private protected override bool TryProcess(object item) => choice.TryUse(item, Neighbourhood, ProcessGivenData);
}
