using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Bayes;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey.Occupancy;

/// <summary>Checks an occupancy model, and fits it by the method that was chosen.</summary>
internal static class OccupancyFitter
{
    public static OccupancyFit Fit(
        Formula formula,
        SpatialData data,
        OccupancyOptions model,
        AutoLogisticOptions method,
        Work work
    )
    {
        var study = OccupancyStudy.ToFit(data, formula, model.Detection, model.Layout);
        NeighbourhoodWeight? weights = model.WeightsFor(study, work);
        var problem = new OccupancyProblem(study, weights, model.Parameterisation, work);
        FitResult outline = Outline(problem, weights, model.Parameterisation, method.Method);
        HiddenEstimate estimate = Estimate(outline, problem, method, work);
        FitResult result =
            method.Method == AutoLogisticMethod.Bayes
                ? estimate.Result
                : OccupancyDoubts.WithBoundsMarked(estimate.Result, problem.Visits);

        // A visit that could not be fitted may still have seen the species.
        double[] probabilities = estimate.ProbabilitiesWhereComplete(study.Occupancy);
        double[] known = study.Known();
        double gained = problem.Evidence.Hidden.Sum(site => known[site] == 1 ? 1 - probabilities[site] : 0);
        var state = new OccupancyState(data, model.Detection.Text, model.Layout, weights, model.Parameterisation)
        {
            Sampler = method.Sampler,
            Probabilities = [.. probabilities.Select((probability, site) => known[site] == 1 ? 1 : probability)],
            DetectionCovariance =
                estimate.Covariance is { } all && result.DetectionCoefficients.All(row => row.StandardError is not null)
                    ? InformationMatrix.Block(all, problem.Basis.MapSize..)
                    : null,
        };
        return new(result with { Parameters = [.. result.Parameters.Select(total => Raised(total, gained))] }, state);
    }

    private static HiddenEstimate Estimate(
        FitResult outline,
        OccupancyProblem problem,
        AutoLogisticOptions method,
        Work work
    )
    {
        bool isBayes = method.Method == AutoLogisticMethod.Bayes;
        if (problem.Terms is not { } terms)
        {
            return isBayes
                ? IndependentBayes.Sample(outline, problem.Independent, problem.Basis, method.Bayes, work)
                : HiddenLikelihood.Estimate(
                    outline with
                    {
                        Seed = method.Bayes.Seed,
                    },
                    problem.Independent,
                    problem.Basis,
                    work
                );
        }

        long seed = method.Bayes.Seed ?? RandomSource.FreshSeed();
        return isBayes
            ? AutoLogisticBayes.Sample(outline, terms, problem.Evidence, method, work)
            : HiddenLikelihood.Estimate(
                outline with
                {
                    Seed = seed,
                },
                problem.Surface(problem.Evidence, method.Sampler, seed, work)
            );
    }

    private static FitResult Outline(
        OccupancyProblem problem,
        NeighbourhoodWeight? weights,
        Parameterisation parameterisation,
        AutoLogisticMethod method
    )
    {
        OccupancyStudy study = problem.Study;
        int visited = problem.Independent.Sites.Length;
        int seen = problem.Independent.Sites.Count(site => problem.Evidence.Held[site] == 1);
        return FitResult.Outline(
            OccupancyOptions.Title(weights, parameterisation),
            method.ToString(),
            study.Occupancy,
            visited,
            [.. weights?.Warnings ?? [], .. OccupancyDoubts.Of(problem)],
            [
                new("Detection", study.Detection.Formula.Text),
                .. Detail.Optional(Detail.Neighbourhood, weights?.Description),
                new(
                    "Visits",
                    $"{Phrase.Whole(problem.Rows.Length)} to {Phrase.Count(visited, "site")}; "
                        + $"the species was seen at {Phrase.Count(seen, "site")}"
                ),
            ]
        );
    }

    private static Coefficient Raised(Coefficient row, double by) =>
        row with
        {
            Estimate = row.Estimate + by,
            Lower = row.Lower + by,
            Upper = row.Upper + by,
        };
}
