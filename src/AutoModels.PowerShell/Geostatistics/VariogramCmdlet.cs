using AutoModels.Geostatistics;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Geostatistics;

/// <summary>
/// A cmdlet that takes data, formulas and a variogram. With -Data, variograms may come down the pipeline.
/// </summary>
public abstract class VariogramCmdlet : FormulaCmdlet
{
    private VariogramModel? piped;

    [Parameter]
    [ValidateNotNull]
    [VariogramArgument]
    public VariogramModel? Variogram { get; set; }

    private protected VariogramModel? ChosenVariogram => piped ?? Variogram;

    private protected override string? DefaultFormula => ChosenVariogram?.Formula;

    private protected override bool TryProcess(object item)
    {
        piped = item as VariogramModel;
        if (piped is not null)
        {
            if (Variogram is not null)
            {
                throw PipelineItem.GivenTwice("A variogram", "Variogram");
            }

            Process(GivenData);
        }

        return piped is not null;
    }
}
