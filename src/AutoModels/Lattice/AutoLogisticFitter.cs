using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Lattice.Binary;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>How an autologistic model is fitted.</summary>
public enum AutoLogisticMethod
{
    PseudoLikelihood,

    /// <summary>By Monte Carlo.</summary>
    MaximumLikelihood,
    Bayes,
}

/// <summary>The choices of an autologistic fit.</summary>
/// <param name="Bayes">Its seed also serves the other methods.</param>
internal sealed record AutoLogisticOptions(AutoLogisticMethod Method, Parameterisation Parameterisation, BayesRequest Bayes)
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
        bool imputes = options.Method == AutoLogisticMethod.Bayes && lattice.Missing == MissingResponses.Refuse;
        var problem = new LatticeProblem(design, imputes ? lattice with { Missing = MissingResponses.Impute } : lattice, Family.Logistic, work);
        if (options.Method == AutoLogisticMethod.PseudoLikelihood)
        {
            return AutoLogisticPseudoLikelihood.Fit(problem, options.Firth, options.Bayes.Seed, work, options.Parameterisation);
        }

        if (!problem.HasValidWeights)
        {
            throw Errors.Unsupported("InvalidModel", $"Asymmetric weights define no likelihood, so -Method {options.Method} cannot use them. "
                + "Use symmetric weights, or -Method PseudoLikelihood.");
        }

        return options.Method == AutoLogisticMethod.Bayes
            ? AutoLogisticBayes.Fit(new(problem, options.Parameterisation, fillsMissing: imputes), options, work)
            : AutoLogisticLikelihood.Fit(problem, options.Parameterisation, options.Sampler, options.Bayes.Seed ?? RandomSource.FreshSeed(), work);
    }
}
