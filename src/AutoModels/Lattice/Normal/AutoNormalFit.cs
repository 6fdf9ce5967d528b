using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Lattice.Normal;
using AutoModels.Lattice.Normal.Likelihood;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <param name="Weights">The weights as they were given, before any rescaling for unequal variances.</param>
internal sealed record AutoNormalState(
    NeighbourhoodWeight Weights,
    Parameterisation Parameterisation,
    string? VarianceColumn,
    ValidRange? ValidRange,
    bool ConstraintBinds
)
{
    /// <summary>Whether η has profile limits, which a bootstrap keeps.</summary>
    public bool HasProfileLimits { get; init; }
}

/// <summary>A fitted auto-normal model.</summary>
public sealed class AutoNormalFit : AutoFamilyFit, ICentresNeighbours
{
    internal AutoNormalFit(FitResult result, AutoNormalState state)
        : base(result, state.Weights) => State = state;

    public Parameterisation Parameterisation => State.Parameterisation;

    /// <summary>
    /// The values of Autocovariate that give a valid model. It is null if the weights allow none, and for several
    /// neighbourhoods, whose coefficients limit each other.
    /// </summary>
    public ValidRange? ValidRange => State.ValidRange;

    /// <summary>Whether Autocovariate is held just inside an end of that range.</summary>
    public bool ConstraintBinds => State.ConstraintBinds;

    double? ICentresNeighbours.NeighbourCentre => Parameterisation.FixedCentre();

    internal AutoNormalState State { get; }

    internal override bool IsContinuous => true;

    private AutoNormalModel Normal => (AutoNormalModel)Fitted;

    private protected override AutoModel ModelAt(double[] values) =>
        new AutoNormalModel(
            new(Formula, Family.Normal, Parameterisation, Neighbourhood, values[..Layout.Size])
            {
                Variance = values[Layout.Size],
                VarianceColumn = State.VarianceColumn,
            },
            Design
        );

    private protected override string DescribeDraws(DrawRequest request) => "exact draws from the fitted model";

    private protected override bool KeepsLimits(string term) =>
        State.HasProfileLimits && Neighbourhood.Set.Names.Contains(term);

    private protected override double ConditionalVariance(double mean, int site) =>
        Math.Pow(Normal.Structure.Spread[site], 2);

    private protected override Func<double[], double[]?> Refitter(LatticeProblem problem, Work work)
    {
        var normal = new NormalProblem(problem, Normal.Structure, Parameterisation == Parameterisation.Centred);
        NormalLikelihood? likelihood =
            Method == nameof(AutoNormalMethod.MaximumLikelihood) && problem.Sites.Length == Data.SiteCount
                ? new(normal, ValidRange)
                : null;
        return map =>
            (
                likelihood is null
                    ? NormalPseudoLikelihood.Estimate(normal, map, ValidRange, work)
                    : likelihood.Maximise(map, Dependence, work)?.Estimate
            )
                is { } refit
                ? [.. problem.Basis.ToOriginal(refit.Working), refit.Variance]
                : null;
    }
}
