using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <summary>Checks a partial survey, runs a method on it, and reports the outcome as a fit.</summary>
internal static class SurveyFitter
{
    private const string Model = "Autologistic model of a partial survey";
    private const double MostFailedShare = 0.1;
    private const int FewestIterations = 50;

    /// <param name="mapIterations">The iterations, from 1, whose drawn maps are kept.</param>
    public static SurveyFit Fit(
        Design design,
        LatticeOptions options,
        SurveySettings settings,
        long seed,
        int[] mapIterations,
        Work work
    )
    {
        RequireBothOutcomes(design);
        var problem = new LatticeProblem(
            design,
            options with
            {
                Missing = MissingResponses.Impute,
            },
            Family.Logistic,
            work
        );
        var survey = new PartialSurvey(design, problem.Basis, problem.Response);
        if (survey.Unsurveyed.Length == 0)
        {
            return Census(problem, survey, settings, seed, mapIterations, work);
        }

        design.RequireComplete("Filling in unsurveyed sites", survey.Unsurveyed);
        SurveyEstimate estimate = new SurveyEstimator(problem.Weights.Set, settings)
        {
            MapIterations = mapIterations,
        }.Estimate(survey, seed, work);
        DrawTable? draws = settings.Method == SurveyMethod.MeanField ? null : estimate.Trace;
        var rows = new Coefficient[estimate.Values.Length];
        for (int term = 0; term < rows.Length; term++)
        {
            rows[term] = Row(
                term < problem.Names.Length ? problem.Names[term] : ParameterName.OccupiedSites,
                estimate.Values[term],
                draws,
                term
            );
        }

        FitResult result = problem.Result(Model, settings.Method.ToString());
        List<string> unsettled =
            estimate.Failure is { } failure ? [failure]
            : draws?.Count - estimate.FailedIterations < FewestIterations
                ?
                [
                    $"Fewer than {FewestIterations} iterations were averaged, which is too few to judge. "
                        + "Raise -Iterations.",
                ]
            : [.. PosteriorSummary.DisagreementWarning(rows)];
        List<string> warnings = [.. result.Warnings, .. unsettled];
        if (draws is not null && estimate.FailedIterations > 0)
        {
            warnings.Add(
                $"{Phrase.Whole(estimate.FailedIterations)} of "
                    + $"{Phrase.Count(draws.Count, "iteration")} separated or ran away. "
                    + "They have empty rows in Trace and enter no average, so the dependence is poorly determined. "
                    + $"{(settings.Firth ? "Try" : "Add -Firth, or try")} another neighbourhood or fewer terms."
            );
        }

        if (estimate.Failure is null)
        {
            warnings.AddRange(SurveyDoubts.Of(survey, problem.Weights.Set, settings.Method));
        }

        result = result with
        {
            Coefficients = rows[..problem.Layout.Size],
            Parameters = rows[problem.Layout.Size..],
            StandardErrorMethod =
                !result.IsValid ? FitResult.NoErrorsInvalid
                : estimate.Failure is not null ? FitResult.NoErrorsUnconverged
                : $"none yet. {(draws is null ? "For" : "The imputation SD leaves out sampling error. For")} errors, "
                    + "use Invoke-AutoLogisticFit -Method MaximumLikelihood, which also gives an AIC. "
                    + "Or pipe this fit to Invoke-ModelBootstrap or Measure-Abundance.",
            Converged = unsettled.Count == 0 && estimate.FailedIterations <= MostFailedShare * (draws?.Count ?? 0),
            Seed = seed,
            Details = [.. result.Details, .. Details(survey, settings, estimate.Trace)],
            Warnings = warnings,
        };
        bool found = estimate.Failure is null;
        return new(
            result,
            new(
                problem.Weights,
                settings,
                estimate.Probabilities,
                estimate.Trace,
                estimate.FailedIterations,
                estimate.Maps,
                found
            )
        );
    }

    private static void RequireBothOutcomes(Design design)
    {
        double[] response = design.Response();
        Family.Logistic.CheckResponse(design, response);
        string name = design.Formula.RequireResponse().Label();
        int presences = response.AsSpan().Count(1.0),
            absences = response.AsSpan().Count(0.0);
        if (presences + absences == 0)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"No site was surveyed: '{name}' is missing on every row of {design.Data.Name}. "
                    + "Give 0 or 1 for each site that was visited."
            );
        }

        if (presences == 0 || absences == 0)
        {
            throw Errors.BadData(
                "ConstantResponse",
                $"No {(presences == 0 ? "presence" : "absence")} was found: '{name}' is {(presences == 0 ? 0 : 1)} "
                    + $"at all {Phrase.Count(presences + absences, "surveyed site")}, so there is nothing to model. "
                    + "Survey more sites."
            );
        }
    }

    private static SurveyFit Census(
        LatticeProblem problem,
        PartialSurvey survey,
        SurveySettings settings,
        long seed,
        int[] mapIterations,
        Work work
    )
    {
        AutoLogisticFit plain = AutoLogisticPseudoLikelihood.Fit(problem, settings.Firth, null, work);
        double[] probabilities = plain.ToModel().ConditionalMeans(problem.Response, plain.Coefficients.Estimates());
        FitResult result = plain.Result with
        {
            Model = Model,
            Method = settings.Method.ToString(),
            Parameters = [new(ParameterName.OccupiedSites, survey.Presences)],
            Seed = plain.Seed ?? seed,
            Warnings = [.. plain.Result.Warnings, .. SurveyDoubts.OfCensus(plain)],
            Details =
            [
                .. plain.Result.Details,
                new("Imputation", "none: every site was surveyed, so this is the plain pseudo-likelihood fit"),
            ],
        };
        KeptMap[] maps = Array.ConvertAll(mapIterations, iteration => new KeptMap(1, iteration, []));
        return new(result, new(problem.Weights, settings, probabilities, null, 0, maps, plain.Converged));
    }

    private static Coefficient Row(string name, double estimate, DrawTable? draws, int term) =>
        draws is null
            ? new(name, estimate)
            : ChainDiagnostics.Attach(
                new(name, estimate)
                {
                    ImputationSd = draws.Known(term) is [_, _, ..] values ? Sample.StandardDeviation(values) : null,
                },
                draws,
                term
            );

    private static List<Detail> Details(PartialSurvey survey, SurveySettings settings, DrawTable? trace)
    {
        string run = trace is null
            ? "none was filled in"
            : settings.Method switch
            {
                SurveyMethod.Gibbs => new ChainSettings(
                    0,
                    settings.Chains,
                    settings.BurnIn,
                    settings.Iterations
                ).Describe(trace),
                SurveyMethod.SinglePass => $"the mean of {Phrase.Count(trace.Count, "pass", "passes")}",
                _ => $"{Phrase.Count(trace.Count, "iteration")} of the mean field",
            };
        List<Detail> details =
        [
            new("Imputation", $"{Phrase.Count(survey.Unsurveyed.Length, "unsurveyed site")}; {run}"),
        ];
        if (settings.Firth)
        {
            details.Add(FirthSolver.Penalty);
        }

        return details;
    }
}
