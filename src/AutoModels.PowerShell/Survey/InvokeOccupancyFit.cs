using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.Survey;
using AutoModels.Survey.Occupancy;

namespace AutoModels.PowerShell.Survey;

[Cmdlet(VerbsLifecycle.Invoke, "OccupancyFit")]
[OutputType(typeof(OccupancyFit))]
public sealed class InvokeOccupancyFit : OccupancyCmdlet, IBayesParameters
{
    private AutoLogisticOptions method = null!;

    [Parameter]
    public OccupancyMethod Method { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Chains)]
    [Number]
    public int? Chains { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, ParameterLimits.Count)]
    [Number]
    public int? BurnIn { get; set; }

    [Parameter]
    public Sampler? Sampler { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Sweeps { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private protected override string[] OfNeighbours => [.. base.OfNeighbours, nameof(Sampler), nameof(Sweeps)];

    protected override void BeginProcessing()
    {
        bool isBayes = Method == OccupancyMethod.Bayes;
        RefuseUnused(Method, isBayes ? [] : IBayesParameters.Names);
        method = Require(() =>
            new AutoLogisticOptions(
                isBayes ? AutoLogisticMethod.Bayes : AutoLogisticMethod.MaximumLikelihood,
                Parameterisation,
                IBayesParameters.Read(this)
            )
            {
                Sampler = SamplerChoice.Of(Sampler, Sweeps),
            }
        );
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        foreach (string detection in DetectionFormula)
        {
            Attempt(data, () => Fit(formula, data, Options(detection)));
        }
    }

    private void Fit(Formula formula, SpatialData data, OccupancyOptions model) =>
        WriteResult(Compute(work => OccupancyFitter.Fit(formula, data, model, method, work)));
}
