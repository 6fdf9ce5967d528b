using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Diagnostics;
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

    protected override void ProcessRecord() => Attempt(Model, () =>
        {
            ISimulator simulator = PipelineItem.Unwrap(Model) switch
            {
                SpatialFit fit => fit.As<ISimulator>("be simulated"),
                RankedFit ranked => ranked.Fit.As<ISimulator>("be simulated"),
                ISimulator model => model,
                var other => throw Errors.BadArgument(
                    "UnexpectedInput",
                    $"A {other.GetType().Name} cannot be simulated. Give a fit, "
                        + "or a model from New-AutoModel or New-DensityModel."
                ),
            };
            var request = new SimulationRequest(
                Request(1),
                NewData is null ? null : ToTable(NewData, nameof(NewData)),
                Conditional
            );
            if (simulator is SpatialFit fitted)
            {
                foreach (string warning in Predictions.Extrapolations(fitted, request.NewData))
                {
                    WriteWarning(warning);
                }
            }

            WriteEach(work => simulator.Simulate(request, work));
        });
}
