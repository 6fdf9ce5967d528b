using AutoModels.Lattice.Problems;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Lattice;

/// <summary>A cmdlet that fits an auto-model.</summary>
public abstract class LatticeFitCmdlet : NeighbourhoodFormulaCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    [Parameter]
    public SwitchParameter AllowInvalidWeights { get; set; }

    private protected LatticeOptions Options(bool dropMissing = false) =>
        new()
        {
            Neighbourhood = ChosenNeighbourhood,
            ReplicateColumn = Replicate,
            AllowInvalidWeights = AllowInvalidWeights,
            Missing = dropMissing ? MissingResponses.Drop : MissingResponses.Refuse,
        };
}
