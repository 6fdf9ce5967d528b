using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Simulation;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsCommon.New, "AutoModel")]
[OutputType(typeof(AutoModel))]
public sealed class NewAutoModel : NeighbourhoodFormulaCmdlet
{
    [Parameter(Mandatory = true)]
    public IDictionary Coefficient { get; set; } = null!;

    [Parameter]
    [AlsoSpelled("Normal", "Gaussian")]
    public Family Family { get; set; }

    [Parameter]
    [Alias("Parameterization")]
    [AlsoSpelled("Centred", "Centered")]
    public Parameterisation Parameterisation { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trials { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Variance { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? VarianceColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Time { get; set; }

    private protected override void Process(Formula formula, SpatialData data)
    {
        Dictionary<string, double> values = NumberTable.Read(Coefficient);
        var recipe = new AutoModelRecipe(Family, Parameterisation, values)
        {
            Trials = Trials,
            Variance = Variance,
            VarianceColumn = VarianceColumn,
            Replicate = Replicate,
            Time = Time,
        };
        WriteResult(Compute(work => recipe.Make(formula, data, ChosenNeighbourhood, work)));
    }
}
