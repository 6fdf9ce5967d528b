using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic.Bayes;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic;

/// <summary>The choices of an autologistic fit.</summary>
/// <param name="Bayes">Its seed also serves the other methods.</param>
internal sealed record AutoLogisticOptions(
    AutoLogisticMethod Method,
    Parameterisation Parameterisation,
    BayesRequest Bayes
)
{
    public bool Firth { get; init; }

    public SamplerChoice Sampler { get; init; } = new();

    public BayesAlgorithm Algorithm { get; init; }
}

/// <summary>Checks an autologistic model, and fits it by the method that was chosen.</summary>
internal static class AutoLogisticFitter
{
    public static AutoLogisticFit Fit(Design design, LatticeOptions lattice, AutoLogisticOptions options, Work work)
    {
        bool imputes =
            options.Method != AutoLogisticMethod.PseudoLikelihood && lattice.Missing == MissingResponses.Refuse;
        var problem = new LatticeProblem(
            design,
            imputes ? lattice with { Missing = MissingResponses.Impute } : lattice,
            Family.Logistic,
            work
        );
        if (options.Method == AutoLogisticMethod.PseudoLikelihood)
        {
            return AutoLogisticPseudoLikelihood.Fit(
                problem,
                options.Firth,
                options.Bayes.Seed,
                work,
                options.Parameterisation
            );
        }

        if (!problem.HasValidWeights)
        {
            throw Errors.Unsupported(
                "InvalidModel",
                $"Asymmetric weights define no likelihood, so -Method {options.Method} cannot use them. "
                    + "Use symmetric weights, or -Method PseudoLikelihood."
            );
        }

        return options.Method == AutoLogisticMethod.Bayes
            ? AutoLogisticBayes.Fit(new(problem, options.Parameterisation, fillsMissing: imputes), options, work)
            : AutoLogisticLikelihood.Fit(
                problem,
                options.Parameterisation,
                options.Sampler,
                options.Bayes.Seed ?? RandomSource.FreshSeed(),
                work
            );
    }
}
