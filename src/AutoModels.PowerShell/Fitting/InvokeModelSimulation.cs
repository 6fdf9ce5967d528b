using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsLifecycle.Invoke, "ModelSimulation")]
[OutputType(typeof(SpatialData))]
public sealed class InvokeModelSimulation : DrawCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("InputObject", "Fit")]
    public object Model { get; set; } = null!;

    [Parameter]
    [ValidateNotNull]
    public object? NewData { get; set; }

    [Parameter]
    public SwitchParameter Conditional { get; set; }

    protected override void ProcessRecord() => Attempt(Model, Simulate);

    private void Simulate()
    {
        object model = PipelineItem.Unwrap(Model);
        SpatialFit? fit = PipelineItem.AsFit(model);
        ISimulator simulator = fit?.As<ISimulator>("be simulated")
            ?? model as ISimulator
            ?? throw Errors.BadArgument(
                "UnexpectedInput",
                $"A {model.GetType().Name} cannot be simulated. Give a fit, or a model from New-AutoModel, "
                    + "New-OccupancyModel, New-VariogramModel or New-DensityModel."
            );
        SpatialData? sites = NewData is null ? null : ToTable(NewData, nameof(NewData));
        var request = new SimulationRequest(Request(1), sites, Conditional);
        foreach (string warning in fit is null ? [] : Predictions.Extrapolations(fit, sites))
        {
            WriteWarning(warning);
        }

        WriteEach(work => simulator.Simulate(request, work));
    }
}
