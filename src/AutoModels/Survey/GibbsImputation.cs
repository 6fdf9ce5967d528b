using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice;
using AutoModels.Numerics;

namespace AutoModels.Survey;

/// <summary>Fits a partly surveyed grid by averaging over chains of imputed maps.</summary>
internal static class GibbsImputation
{
    public static SurveyFit Fit(LatticeProblem problem, ChainSettings settings, Work work)
    {
        int[] unsurveyed = [.. Enumerable.Range(0, problem.Data.SiteCount).Where(site => double.IsNaN(problem.Response[site]))];
        problem.Design.RequireComplete("Filling in unsurveyed sites", unsurveyed);
        if (problem.Data.Grid is { } grid)
        {
            // Sweeping in map order makes the draws independent of the order of the rows.
            unsurveyed = [.. unsurveyed.OrderBy(site => ((long)grid.Y.Steps[site] << 32) + grid.X.Steps[site])];
        }

        double[] start = new double[problem.Basis.Size];
        var logistic = new GlmSolver(new LogitFamily(), problem.Basis.Columns, problem.FittedResponse, problem.Offset, null, work);
        if (logistic.Solve(start) is not GlmOutcome.Converged and var outcome)
        {
            throw Errors.NoResult("NoFiniteEstimate", SolverFailure.Describe(outcome, logistic, problem.Basis, problem.Design.Names, "Remove the term."));
        }

        double[][] terms = problem.Basis.Express(problem.Design.Columns);
        (DrawTable trace, ImputationChain[] chains) = MarkovChains.Run(problem.Names, settings, (_, random) => new ImputationChain(problem, terms, unsurveyed, start, random, work.Inner()), work);
        int failures = chains.Sum(chain => chain.Failures), kept = trace.Count - failures;
        if (kept == 0)
        {
            throw Errors.NoResult("NoFiniteEstimate", "In every iteration the autocovariate separated the surveyed sites or did not vary. Use a wider neighbourhood or fewer terms.");
        }

        Coefficient[] coefficients = [.. problem.Names.Select((_, term) => PosteriorSummary.Summarise(trace, term))
            .Select(row => row with { ImputationSd = row.StandardError, StandardError = null, Lower = null, Upper = null })];
        string[] disagreement = [.. PosteriorSummary.DisagreementWarning(coefficients)];
        double[] probabilities = new double[problem.Data.SiteCount];
        foreach (ImputationChain chain in chains)
        {
            Vectors.AddScaled(probabilities, 1.0 / kept, chain.ProbabilitySums);
        }

        FitResult result = problem.Result("Autologistic model of a partial survey", "Gibbs");
        result = result with
        {
            Coefficients = coefficients,
            Parameters = [new("OccupiedSites", chains.Sum(chain => chain.OccupiedSum) / kept)],
            StandardErrorMethod = "none yet. The imputation SD leaves out sampling error: pipe the fit to Invoke-ModelBootstrap.",
            Converged = disagreement.Length == 0,
            Seed = settings.Seed,
            Details = [.. result.Details, new("Imputation", $"{Phrase.Count(unsurveyed.Length, "unsurveyed site")}; {settings.Describe(trace)}")],
            Warnings = [.. result.Warnings, .. disagreement, .. failures == 0 ? Array.Empty<string>() : [$"{Phrase.Count(failures, "iteration")} of {Phrase.Whole(trace.Count)} had no finite estimate, and entered no average."]],
        };
        return new(result, new(problem.Weights, probabilities, trace));
    }
}
