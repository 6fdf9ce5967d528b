using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>A fit in which each site depends on its neighbours.</summary>
public abstract class LatticeFit : SpatialFit
{
    private protected LatticeFit(FitResult result, NeighbourhoodWeight weights)
        : base(result) => Neighbourhood = weights;

    public NeighbourhoodWeight Neighbourhood { get; }

    internal LatticeTerms Layout => new(Design, Neighbourhood.Set);

    /// <summary>Each neighbourhood's η.</summary>
    internal double[] Dependence => Coefficients.Estimates()[Layout.Dependence];

    internal override NeighbourhoodWeight Weights => Neighbourhood;

    /// <summary>Whether a site is scored even if a neighbour's response is missing.</summary>
    private protected virtual bool FillsMissing => false;

    /// <inheritdoc cref="LatticeOptions.IsGiven"/>
    private protected virtual bool[]? IsGiven => null;

    /// <summary>The fit's problem again, or that of a copy of its table with some responses hidden.</summary>
    /// <remarks>
    /// The response and weights have passed their guards, and unequal variances may balance weights that are not
    /// symmetric.
    /// </remarks>
    internal LatticeProblem Problem(Design design, Work work, bool[]? isGiven = null) =>
        new(
            design,
            new()
            {
                Neighbourhood = Neighbourhood,
                Missing = MissingResponses.Drop,
                AllowInvalidWeights = true,
                IsGiven = isGiven ?? IsGiven,
            },
            Family.Normal,
            work
        );

    internal override double[] Observations()
    {
        if (FillsMissing)
        {
            return base.Observations();
        }

        double[] autocovariate = Neighbourhood.Matrix.Multiply(Design.Response());
        bool IsScored(int site) => !double.IsNaN(autocovariate[site]) && IsGiven?[site] != true;
        return [.. base.Observations().Select((value, site) => IsScored(site) ? value : double.NaN)];
    }
}
