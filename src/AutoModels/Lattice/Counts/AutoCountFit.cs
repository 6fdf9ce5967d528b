using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <param name="Trials">The column of binomial totals, or one number for all sites.</param>
internal sealed record AutoBinomialState(NeighbourhoodWeight Weights, string Trials)
{
    public bool RunsAway { get; init; }
}

internal sealed record AutoPoissonState(NeighbourhoodWeight Weights, bool Unconstrained, bool ConstraintBinds);

/// <summary>A fitted auto-model of counts.</summary>
public abstract class AutoCountFit : AutoFamilyFit
{
    private readonly Family family;
    private readonly string? trials;

    private protected AutoCountFit(FitResult result, NeighbourhoodWeight weights, Family family, string? trials)
        : base(result, weights) => (this.family, this.trials) = (family, trials);

    /// <summary>The values that refits are held to.</summary>
    private protected virtual ValidRegion Constraint => ValidRegion.Everything;

    private AutoCountModel Counts => (AutoCountModel)Fitted;

    private protected override AutoModel ModelAt(double[] values) =>
        new AutoCountModel(
            new(Formula, family, Parameterisation.Traditional, Neighbourhood, values) { Trials = trials },
            Design
        );

    private protected override string DescribeDraws(DrawRequest request) => Counts.Describe(request);

    private protected override double ConditionalVariance(double mean, int site) =>
        family.Variance(mean, Counts.Trials?[site] ?? 1);

    private protected override Func<double[], double[]?> Refitter(LatticeProblem problem, Work work)
    {
        ValidRegion constraint = Constraint;
        return map =>
            new ConditionalRegression(problem, family, Neighbourhood.Set, Counts.Trials, map, constraint, work)
                is { Outcome: GlmOutcome.Converged } refit
                ? problem.Basis.ToOriginal(refit.Working)
                : null;
    }
}
