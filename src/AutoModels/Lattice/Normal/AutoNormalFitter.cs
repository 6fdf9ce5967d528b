using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice.Normal.Likelihood;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;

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
        RequireEstimable(problem);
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
        double[] dependence = estimate.Working[lattice.Layout.Dependence];
        bool holds = exact || (lattice.HasValidWeights && structure.IsPositiveDefinite(dependence, work));
        FitResult result = Outline(problem, $"{method}", range, holds, varianceColumn);
        if (exact)
        {
            var likelihood = new NormalLikelihood(problem, range);
            NormalPeak peak = likelihood.Maximise(lattice.Response, dependence, work)
                ?? throw NormalDoubts.NoMaximum(range);
            result = likelihood.Report(result, peak, work);
        }
        else
        {
            result = NormalPseudoLikelihood.Report(result, problem, estimate, range);
            string[] edge =
                estimate.IsHeld ? [NormalDoubts.Held(range)]
                : centred && IsNearEdge(result, problem, work) ? [NormalDoubts.NearEdge]
                : [];
            result = result with { Warnings = [.. result.Warnings, .. edge] };
        }

        if (!centred && result.IsValid)
        {
            result = result with
            {
                Warnings = [.. result.Warnings, .. OriginCheck.Doubts(problem, result.Coefficients)],
            };
        }

        AutoNormalState state = new(
            lattice.Weights,
            parameterisation,
            varianceColumn,
            range,
            estimate.IsHeld && !exact
        );
        return new(result, state with { HasProfileLimits = exact });
    }

    private static void RequireEstimable(NormalProblem problem)
    {
        LatticeProblem lattice = problem.Lattice;
        NormalStructure structure = problem.Structure;
        double[][] Fitted(double[][] sums) => Array.ConvertAll(sums, lattice.AtSites);
        if (!problem.IsCentred)
        {
            lattice.RequireInformative(Fitted(structure.Conditional.Autocovariates(lattice.Response)));
            return;
        }

        double[] deviations = problem.Deviations(lattice.Response, problem.RoughTrend(lattice.Response));
        ResponseChecks.RequireResidualVariation(
            lattice.Design,
            lattice.AtSites(structure.Standardised(lattice.Response)),
            lattice.AtSites(deviations).Sum(value => value * value)
        );
        if (structure.Standard.Count > 1)
        {
            CollinearNeighbourhoods.Refuse(
                lattice.Weights.PartNames,
                Fitted(structure.Standard.Autocovariates(deviations)),
                []
            );
        }
    }

    /// <summary>Whether the model would not be valid with all the dependence two standard errors stronger.</summary>
    private static bool IsNearEdge(FitResult result, NormalProblem problem, Work work)
    {
        if (result.Covariance is not { } covariance)
        {
            return false;
        }

        // The strength is Σ |η| times each neighbourhood's total weight.
        int effects = problem.Lattice.Layout.EffectCount;
        double[] dependence = [.. result.Coefficients.Skip(effects).Select(row => row.Estimate)];
        double[] slopes =
        [
            .. dependence.Zip(problem.Structure.LargestTotals, (value, total) => Math.CopySign(total, value)),
        ];
        double error = Math.Sqrt(covariance.QuadraticForm([.. new double[effects], .. slopes]));
        double factor = 1 + (2 * error / Vectors.Dot(slopes, dependence));
        return double.IsFinite(factor)
            && !problem.Structure.IsPositiveDefinite(Array.ConvertAll(dependence, value => factor * value), work);
    }

    private static FitResult Outline(
        NormalProblem problem,
        string method,
        ValidRange? range,
        bool holds,
        string? varianceColumn
    )
    {
        string condition = range is null
            ? "I less the sum of each Autocovariate x W must be positive definite"
            : $"I - Autocovariate x W must be positive definite, as it is from {range}";
        FitResult result = problem.Lattice.Result(
            AutoNormalModel.TitleOf(problem.IsCentred ? Parameterisation.Centred : Parameterisation.Traditional),
            method,
            problem.Lattice.HasValidWeights ? (condition, holds) : null
        );
        string weights = problem.Structure.IsRescaled
            ? "each weight w(n, m) is multiplied by sqrt(v(n) / v(m)), so that"
            : "here symmetric means that";
        string? variances = varianceColumn is null
            ? null
            : $"Variance times v = {varianceColumn}; {weights} w(n, m) v(m) = w(m, n) v(n)";
        return result with { Details = [.. result.Details, .. Detail.Optional("Site variances", variances)] };
    }
}
