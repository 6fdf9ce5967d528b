using System.Collections;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>
/// The parameters of every cmdlet that has -Method Bayes. Each declares them itself, because those cmdlets have
/// different base classes, and PowerShell does not look for parameters in an interface.
/// </summary>
internal interface IBayesParameters
{
    /// <summary>Those that any other method would ignore. Some other methods do take a seed.</summary>
    static readonly string[] Names = [nameof(Prior), nameof(Chains), nameof(BurnIn), nameof(Iterations)];

    /// <summary>As in @{ Autocovariate = 'Uniform(0, 2)' }.</summary>
    IDictionary? Prior { get; }

    int? Chains { get; }

    int? BurnIn { get; }

    int? Iterations { get; }

    long? Seed { get; }

    static BayesRequest Read(IBayesParameters given)
    {
        Dictionary<string, Prior> priors = [];
        foreach (DictionaryEntry entry in given.Prior ?? new Hashtable())
        {
            priors[$"{entry.Key}"] = AutoModels.Fitting.Priors.Prior.Parse($"{entry.Key}", $"{entry.Value}");
        }

        return new(new(priors), given.Seed, given.Chains, given.BurnIn, given.Iterations);
    }
}
