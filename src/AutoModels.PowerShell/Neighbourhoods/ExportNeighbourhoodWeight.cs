using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Files;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Paths;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsData.Export, "NeighbourhoodWeight", SupportsShouldProcess = true)]
[Alias("Export-NeighborhoodWeight")]
[OutputType(typeof(FileInfo))]
public sealed class ExportNeighbourhoodWeight : AutoModelsCmdlet
{
    private bool hasWritten;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Neighborhood", "InputObject")]
    public Neighbourhood Neighbourhood { get; set; } = null!;

    [Parameter]
    public WeightFormat? Format { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    protected override void ProcessRecord() => Attempt(Neighbourhood, () =>
        {
            var weights =
                Neighbourhood as NeighbourhoodWeight
                ?? throw Errors.BadArgument(
                    "UnexpectedInput",
                    "A template has no sites to write. Give it to New-NeighbourhoodWeight with a table, "
                        + "and export those weights."
                );
            weights.RequireSingle("A file of weights");
            if (hasWritten)
            {
                throw Errors.BadArgument(
                    "UnexpectedInput",
                    $"'{Path}' holds one set of weights, and a second was piped. Export each to a file of its own."
                );
            }

            hasWritten = true;
            if (OutputFile.Approve(this, Path, Force, NoClobber) is { } file)
            {
                WriteFile(file, PassThru, work =>
                    WeightWriter.Write(
                        weights,
                        file,
                        Format ?? WeightReader.FormatOf(file) ?? WeightFormat.EdgeList,
                        work
                    )
                );
            }
        });
}
