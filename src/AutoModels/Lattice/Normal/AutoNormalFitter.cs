using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice.Problems;

namespace AutoModels.Lattice.Normal;

/// <summary>Checks an auto-normal model, fits it by either method and says whether it is valid.</summary>
internal static class AutoNormalFitter
{
    public static AutoNormalFit Fit(
        Design design,
        LatticeOptions options,
        Parameterisation parameterisation,
        AutoNormalMethod method,
        string? varianceColumn,
        Work work
    )
    {
        (bool centred, bool exact) = (
            AutoNormalModel.IsCentred(parameterisation),
            method == AutoNormalMethod.MaximumLikelihood
        );
        if (exact && (options.Missing == MissingResponses.Drop || options.AllowInvalidWeights))
        {
            throw Errors.Conflict(
                "Maximum likelihood needs a valid model of the whole map, "
                    + "so it takes neither -DropMissing nor -AllowInvalidWeights. Use -Method PseudoLikelihood."
            );
        }

        NormalStructure structure = null!;
        var lattice = new LatticeProblem(
            design,
            options with
            {
                TestSymmetry = (weights, _) => (structure = new(weights, varianceColumn, work)).Symmetry,
            },
            Family.Normal,
            work
        );
        if (centred || exact)
        {
            design.RequireComplete(exact ? "Maximum likelihood" : "The centred model");
        }

        var problem = new NormalProblem(lattice, structure, centred);
        if (centred)
        {
            double[] deviations = lattice.AtSites(
                problem.Deviations(lattice.Response, problem.RoughTrend(lattice.Response))
            );
            ResponseChecks.RequireResidualVariation(
                design,
                lattice.AtSites(structure.Standardised(lattice.Response)),
                deviations.Sum(value => value * value)
            );
        }
        else
        {
            lattice.RequireInformative(lattice.AtSites(structure.Conditional.Multiply(lattice.Response)));
        }

        ValidRange? range = lattice.HasValidWeights ? structure.FindRange(work) : null;
        NormalEstimate estimate = NormalPseudoLikelihood.Estimate(problem, lattice.Response, range, work)
            ?? throw Errors.BadData(
                "CollinearTerms",
                "The terms and the autocovariate are too nearly collinear to be told apart. "
                    + "Use fewer terms, or check the variance factors."
            );
        ResponseChecks.RequireResidualVariation(
            design,
            lattice.AtSites(structure.Standardised(lattice.Response)),
            estimate.Variance * lattice.Sites.Length
        );
        FitResult Describe(bool holds)
        {
            FitResult result = lattice.Result(
                AutoNormalModel.TitleOf(parameterisation),
                $"{method}",
                range is null
                    ? null
                    : ($"I - Autocovariate x W must be positive definite, as it is from {range}", holds)
            );
            string weights = structure.IsRescaled
                ? "each weight w(n, m) is multiplied by sqrt(v(n) / v(m)), so that"
                : "here symmetric means that";
            return varianceColumn is null
                ? result
                : result with
                {
                    Details =
                    [
                        .. result.Details,
                        new(
                            "Site variances",
                            $"Variance times v = {varianceColumn}; {weights} w(n, m) v(m) = w(m, n) v(n)"
                        ),
                    ],
                };
        }

        var state = new AutoNormalState(
            lattice.Weights,
            parameterisation,
            varianceColumn,
            range,
            estimate.IsHeld && !exact
        );
        if (exact)
        {
            var likelihood = new NormalLikelihood(problem, range!);
            NormalLikelihood.Peak peak = likelihood.Maximise(
                lattice.Response,
                estimate.Working[lattice.Layout.SoleDependence],
                work
            )
                ?? throw Errors.NoResult(
                    "FitFailed",
                    $"The likelihood rises all the way to an end of the valid range ({range}), so it has no maximum. "
                        + "The map is too smooth for this model: add a trend, or use Invoke-GeostatisticalFit."
                );
            return new(likelihood.Report(Describe(holds: true), peak), state);
        }

        FitResult described = Describe(
            range is not null && structure.IsPositiveDefinite(estimate.Working[lattice.Layout.SoleDependence], work)
        );
        if (estimate.IsHeld)
        {
            string warning =
                $"The constraint binds: pseudo-likelihood would take Autocovariate outside its valid range ({range}), "
                + "so it is held just inside. "
                + "The other standard errors are rough there. Use -Method MaximumLikelihood, "
                + "whose estimate always lies within the range.";
            described = described with { Warnings = [.. described.Warnings, warning] };
        }

        return new(NormalPseudoLikelihood.Report(described, problem, estimate, range), state);
    }
}
