using System.Collections;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Lattice;

[Cmdlet(VerbsLifecycle.Invoke, "AutoLogisticFit")]
[OutputType(typeof(AutoLogisticFit))]
public sealed class InvokeAutoLogisticFit : LatticeFitCmdlet
{
    private static readonly string[] BayesOnly = [nameof(Algorithm), nameof(Prior), nameof(Chains), nameof(Iterations), nameof(BurnIn)];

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
    [ValidateRange(1, 1024)]
    public int? Chains { get; set; }

    [Parameter]
    [ValidateRange(4, 100_000_000)]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int? BurnIn { get; set; }

    [Parameter]
    public Sampler? Sampler { get; set; }

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int? Sweeps { get; set; }

    [Parameter]
    public long? Seed { get; set; }

    protected override void BeginProcessing()
    {
        Require(CheckCombination);
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data) => WriteResult(Compute(work =>
    {
        MissingResponses missing = DropMissing ? MissingResponses.Drop : Method == AutoLogisticMethod.Bayes ? MissingResponses.Impute : MissingResponses.Refuse;
        var problem = new LatticeProblem(new(formula, data), Options(missing), Family.Logistic, work);
        if (Method == AutoLogisticMethod.PseudoLikelihood)
        {
            return AutoLogisticPseudoLikelihood.Fit(problem, Firth, Seed, work, Parameterisation);
        }

        if (!problem.HasValidWeights)
        {
            throw Errors.Unsupported("InvalidModel", $"Asymmetric weights define no likelihood, so -Method {Method} cannot use them. Use symmetric weights, or -Method PseudoLikelihood.");
        }

        (long seed, SamplerChoice choice) = (Seed ?? RandomSource.FreshSeed(), SamplerChoice.Of(Sampler, Sweeps));
        var options = new BayesOptions(seed, choice, PriorArgument.Read(Prior)) { Algorithm = Algorithm, Chains = Chains, BurnIn = BurnIn, Iterations = Iterations, FillsMissing = !DropMissing };
        return Method == AutoLogisticMethod.Bayes
            ? AutoLogisticBayes.Fit(problem, Parameterisation, options, work)
            : AutoLogisticLikelihood.Fit(problem, Parameterisation, choice, seed, work);
    }));

    private bool CheckCombination()
    {
        RefuseUnused(Method, Method switch
        {
            AutoLogisticMethod.PseudoLikelihood => [.. BayesOnly, nameof(Sampler), nameof(Sweeps)],
            AutoLogisticMethod.MaximumLikelihood => BayesOnly,
            _ => [],
        });
        string? conflict = Firth && Method != AutoLogisticMethod.PseudoLikelihood ? $"-Method {Method} does not use -Firth. Leave it out."
            : Firth && Parameterisation == Parameterisation.Centred ? "-Firth is for the traditional and symmetric parameterisations. For finite centred estimates, use -Method Bayes."
            : null;
        return conflict is null ? true : throw Errors.Conflict(conflict);
    }
}
