using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Binding;

/// <summary>A cmdlet that takes data and a neighbourhood, and no formula.</summary>
public abstract class NeighbourhoodCmdlet : DataCmdlet
{
    private readonly NeighbourhoodChoice choice = new();

    [Parameter]
    [Alias("Neighborhood")]
    [ValidateNotNull]
    [NeighbourhoodArgument]
    public Neighbourhood? Neighbourhood { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    private protected Neighbourhood ChosenNeighbourhood => choice.Or(Neighbourhood);

    private protected override bool TryProcess(object item) => choice.TryUse(item, Neighbourhood, ProcessGivenData);
}
