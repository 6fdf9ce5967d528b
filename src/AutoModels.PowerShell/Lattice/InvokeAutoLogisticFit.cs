using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Logistic.Seasons;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "AutoLogisticFit")]
[OutputType(typeof(AutoLogisticFit))]
public sealed class InvokeAutoLogisticFit : LatticeFitCmdlet, IBayesParameters
{
    private AutoLogisticOptions options = null!;

    [Parameter]
    [Alias("Parameterization")]
    [AlsoSpelled("Centred", "Centered")]
    public Parameterisation Parameterisation { get; set; }

    [Parameter]
    public AutoLogisticMethod Method { get; set; }

    [Parameter]
    public SwitchParameter DropMissing { get; set; }

    [Parameter]
    public SwitchParameter Firth { get; set; }

    [Parameter]
    [AlsoSpelled("Moller", "Møller")]
    public BayesAlgorithm Algorithm { get; set; }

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

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Time { get; set; }

    protected override void BeginProcessing()
    {
        RefuseUnused(
            Method,
            Method switch
            {
                AutoLogisticMethod.PseudoLikelihood =>
                [
                    .. IBayesParameters.Names,
                    nameof(Algorithm),
                    nameof(Sampler),
                    nameof(Sweeps),
                ],
                AutoLogisticMethod.MaximumLikelihood => [.. IBayesParameters.Names, nameof(Algorithm)],
                _ => [],
            }
        );
        RefuseUnused(Method, Firth && Method != AutoLogisticMethod.PseudoLikelihood ? [nameof(Firth)] : []);
        RefuseConflict(
            Firth && Parameterisation == Parameterisation.Centred
                ? "-Firth is for the traditional and symmetric parameterisations. For finite centred estimates, "
                    + "use -Method Bayes."
                : null
        );
        options = Require(() =>
            new AutoLogisticOptions(Method, Parameterisation, IBayesParameters.Read(this))
            {
                Firth = Firth,
                Sampler = SamplerChoice.Of(Sampler, Sweeps),
                Algorithm = Algorithm,
            }
        );
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data) =>
        WriteResult(
            Compute(work =>
                Time is null
                    ? AutoLogisticFitter.Fit(new(formula, data), Options(DropMissing), options, work)
                    : SeasonalFitter.Fit(formula, data, Time, Options(DropMissing), options, work)
            )
        );
}
