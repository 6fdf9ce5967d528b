using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Survey.Occupancy.Simulation;

namespace AutoModels.Survey.Occupancy;

/// <summary>Fits an occupancy model again: to studies drawn from it, and to its own study less some sites.</summary>
internal static class OccupancyRefits
{
    /// <summary>Something measured on each of the request's simulated studies, given its number and true map.</summary>
    public static double[]?[] OnDraws(
        OccupancyFit fit,
        OccupancyProblem problem,
        DrawRequest request,
        Func<int, double[], Evidence, double[]?> measure,
        Work work
    )
    {
        OccupancyProcess process = fit.ToDrawFrom();
        return Bootstrap.Replicates(
            request,
            () => new VisitSampler(process, request, conditional: false, work),
            (number, sampler) =>
            {
                DrawnStudy drawn = sampler.Draw(number);
                return measure(number, drawn.Map, problem.Seeing(drawn.Recorded));
            },
            work
        );
    }

    public static double[]?[] Replicates(OccupancyFit fit, DrawRequest request, Work work)
    {
        OccupancyProblem problem = fit.Problem(work);
        double[] start = problem.Basis.ToWorking(fit.Estimates);
        SamplerChoice inner = fit.State.Sampler.UnlessAsked(request);
        double[]? Refitted(int number, double[] map, Evidence evidence) =>
            problem
                .Refit(evidence, start, inner, JointDraws.Stream(request.Seed, number), work.Inner())
                ?.AsReplicate(fit, problem.Basis, problem.Evidence, map);
        return OnDraws(fit, problem, request, Refitted, work);
    }

    /// <summary>
    /// The true state of a hidden site is never known, so what is scored is the chance that its visits saw the species.
    /// </summary>
    public static HeldOutPredictions CrossValidate(OccupancyFit fit, CrossValidationRequest request, Work work)
    {
        double[] Predict(Design hidden, Work inner)
        {
            var problem = new OccupancyProblem(
                fit.Study.Hiding(hidden),
                fit.Neighbourhood,
                fit.Parameterisation,
                inner
            );
            Refit refit = problem.Refit(problem.Evidence, null, fit.State.Sampler, request.Seed, inner)
                ?? throw HeldOut.NotConverged();
            double[] logMiss = fit.Process.LogMissChances(problem.Basis.ToOriginal(refit.Working));
            return
            [
                .. refit.Probabilities.Select(
                    (chance, site) => hidden.IsComplete(site) ? chance * (1 - Math.Exp(logMiss[site])) : double.NaN
                ),
            ];
        }

        return HiddenRefits.Explained(HeldOut.ByRefitting(fit, request, Predict, work), fit);
    }
}
