using AutoModels.Numerics;

namespace AutoModels.Fitting;

/// <summary>How a likelihood that could not be computed exactly was approximated.</summary>
/// <param name="Name">To follow "by". Fits whose approximations have one name are alike.</param>
/// <param name="Remedy">A sentence that says how to get figures which can be compared.</param>
/// <param name="Error">About how far the criterion is above its exact value, if that can be estimated.</param>
internal sealed record Approximation(string Name, string Remedy, double? Error = null)
{
    /// <summary>Whether it may be much further off than <see cref="Error"/> says.</summary>
    public bool IsRough { get; init; }
}

/// <summary>The figure by which fits are ranked. Lower is better.</summary>
/// <param name="Name">Only fits whose criteria have one name can be ranked together.</param>
/// <param name="Parameters">The number of parameters that it charges for, which may be an effective number.</param>
internal sealed record Criterion(string Name, double Value, double Parameters)
{
    public const string AicName = "AIC";

    /// <summary>Null if the likelihood is exact.</summary>
    public Approximation? Approximation { get; init; }

    public static Criterion Aic(double logLikelihood, int parameters) =>
        new(AicName, (-2 * logLikelihood) + (2 * parameters), parameters);

    /// <summary>Watanabe's criterion, for new responses at the same sites.</summary>
    /// <param name="logProbabilities">One row's log probability under each posterior draw.</param>
    public static Criterion Waic(int rows, Func<int, double[]> logProbabilities, Work work)
    {
        double[] fits = new double[rows];
        double[] penalties = new double[rows];
        work.For("Scoring the fit", rows, row =>
        {
            double[] logs = logProbabilities(row);
            double most = logs.Max();
            fits[row] = most + Math.Log(logs.Average(value => Math.Exp(value - most)));
            penalties[row] = Sample.Variance(logs);
        });
        return new("WAIC", 2 * (penalties.Sum() - fits.Sum()), penalties.Sum());
    }

    /// <summary>−2 log PL + 2 tr(J H⁻¹).</summary>
    public static Criterion PseudoLikelihood(double logPseudoLikelihood, double trace) =>
        new("PLIC", (-2 * logPseudoLikelihood) + (2 * trace), trace);
}
