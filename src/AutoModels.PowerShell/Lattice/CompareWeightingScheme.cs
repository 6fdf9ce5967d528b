using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsData.Compare, "WeightingScheme")]
[OutputType(typeof(WeightingComparison))]
public sealed class CompareWeightingScheme : NeighbourhoodFormulaCmdlet
{
    [Parameter]
    [AlsoSpelled("Normal", "Gaussian")]
    public Family Family { get; set; }

    [Parameter]
    public SwitchParameter AllSubmodels { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    [Parameter]
    public SwitchParameter DropMissing { get; set; }

    private protected override void Process(Formula formula, SpatialData data)
    {
        MissingResponses missing = DropMissing ? MissingResponses.Drop : MissingResponses.Refuse;
        var options = new LatticeOptions
        {
            Neighbourhood = ChosenNeighbourhood,
            ReplicateColumn = Replicate,
            Missing = missing,
        };
        WeightingAudit audit = Compute(work =>
            WeightingAudit.Run(new(formula, data), options, Family, AllSubmodels, work)
        );
        WriteWarnings(audit);
        WriteObject(audit.Rows, enumerateCollection: true);
    }
}
