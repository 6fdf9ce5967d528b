using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Bayes;

/// <summary>Fits a trend, a Gaussian field and a nugget by sampling from their posterior.</summary>
internal static class FieldBayes
{
    /// <summary>Chains take thousands of factors, so the exact likelihood is the default only up to here.</summary>
    public const int MostExact = 1_000;

    private const int FewSamples = 300;

    // Past this, each chain's own factor would take too much memory, so the chains take turns with all the threads.
    private const int MostExactInParallel = 3_000;

    public static GeostatisticalFit Fit(Design design, FieldOptions options, BayesRequest request, Work work)
    {
        FieldProblem problem = GeostatisticalFitter.Problem(design, options, MostExact, work);
        SampleSet samples = problem.Samples;
        FieldModel model = problem.Model;
        if (model.Free.Length == 0)
        {
            throw Errors.Conflict(
                "-Fixed holds the whole covariance, so there is nothing for -Method Bayes to sample. "
                    + "Free a parameter, or leave out -Method."
            );
        }

        FieldLikelihood likelihood = problem.Likelihood(samples.Response, work);
        CovarianceEstimate likeliest = CovarianceSearch.Run(problem, likelihood, work);
        var priors = new FieldPriors(problem, likeliest.Values, request.Priors);
        double[] start = priors.Start(likeliest.Values, samples.Basis.ToOriginal(likelihood.Regression.Trend()));
        ChainSettings settings = request.Settings(defaultBurnIn: 300) with
        {
            FirstIterations = samples.Count <= FewSamples ? 2000 : 300,
        };
        DrawTable draws = Sample(problem, priors, start, settings, work);

        int terms = samples.Terms.Length;
        double[] means = [.. model.Held.Select((held, i) => held ?? draws.Columns[terms + i].Average())];
        VariogramModel variogram = GeostatisticalFitter.Variogram(problem, means);
        FitResult outline = GeostatisticalFitter.Outline(samples, variogram, problem.Neighbours);
        FitResult result = PosteriorSummary.Report(
            outline with
            {
                Method = options.Method.ToString(),
                Details = [.. outline.Details, new("Priors", priors.ToString())],
                Warnings =
                [
                    .. outline.Warnings,
                    .. FieldDoubts.OfPosterior(problem, likeliest),
                    .. priors.BoundWarnings(draws),
                ],
                Criterion =
                    draws.Count > 1
                        ? Waic(
                            problem,
                            FieldPosterior.Of(draws, terms, model, priors.Terms.Length == 0),
                            likelihood.Factor,
                            work
                        )
                        : null,
            },
            draws,
            terms,
            settings
        );
        Coefficient Shown(Coefficient row, int i) =>
            model.Held.ElementAtOrDefault(i) is double held ? new(row.Term, held) : row;
        return new(
            result with
            {
                Parameters = [.. result.Parameters.Select(Shown)],
            },
            GeostatisticalFitter.State(problem, variogram, options) with
            {
                HasTrendPrior = priors.Terms.Length > 0,
            }
        );
    }

    private static DrawTable Sample(
        FieldProblem problem,
        FieldPriors priors,
        double[] start,
        ChainSettings settings,
        Work work
    )
    {
        (double[] peak, SquareMatrix spread) = new FieldDensity(problem, priors, work).Peak(start);
        bool inTurn = problem.Neighbours is null && problem.Samples.Count > MostExactInParallel;
        MetropolisChain NewChain(int chain, RandomSource random)
        {
            var density = new FieldDensity(problem, priors, inTurn ? work : work.Inner());
            return new(
                density.LogDensity,
                position => density.Values(position, random),
                peak,
                spread,
                settings.BurnIn,
                random
            );
        }

        return MarkovChains.Run(priors.Names, settings, NewChain, inTurn ? work.Inner() : work).Draws;
    }

    // Each sample is scored by its density given all the others (Bürkner, Gabry and Vehtari 2021). Its density given
    // the field would grow without limit as the nugget falls.
    private static Criterion Waic(FieldProblem problem, FieldPosterior posterior, IFieldFactor factor, Work work)
    {
        SampleSet samples = problem.Samples;
        FieldDraw[] draws = posterior.Thinned(Math.Clamp(150_000 / samples.Count, 40, 1000));
        Work quiet = samples.Count <= FewSamples ? work.Inner() : work.Quiet();
        double[] LogDensities(FieldDraw draw, int done)
        {
            work.Report("Scoring the fit", done, draws.Length);
            factor.Factor(draw.Covariance, quiet);
            double[] solved = samples.Less(samples.Basis.ToWorking(draw.Coefficients)).Response;
            factor.Whiten(solved);
            factor.WhitenTransposed(solved);
            Func<int[], SquareMatrix> among = factor.Precision(quiet);
            for (int i = 0; i < solved.Length; i++)
            {
                double precision = among([i])[0, 0];
                solved[i] = (Math.Log(precision / Math.Tau) - (solved[i] * solved[i] / precision)) / 2;
            }

            return solved;
        }

        double[][] logs = [.. draws.Select(LogDensities)];
        return Criterion.Waic(samples.Count, sample => Array.ConvertAll(logs, draw => draw[sample]), work) with
        {
            Approximation = Vecchia.Describe(problem.Neighbours),
        };
    }
}
