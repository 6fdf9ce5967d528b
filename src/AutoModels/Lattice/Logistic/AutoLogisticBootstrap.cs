using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Resampling;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic;

/// <summary>
/// Refits draws from a fitted autologistic model by the fit's own method, starting at its estimate. Sites that were not
/// fitted stay as observed.
/// </summary>
internal static class AutoLogisticBootstrap
{
    /// <summary>
    /// Moves the working coefficients to the estimate for a replicate's map, and says whether there is one.
    /// </summary>
    private delegate bool Method(long replicate, double[] map, double[] working);

    /// <param name="keep">What to keep of a map and its coefficients.</param>
    public static double[]?[] Replicates(
        AutoLogisticFit fit,
        DrawRequest request,
        Func<double[], double[], double[]> keep,
        Work work
    )
    {
        fit.RequireConverged();
        LatticeProblem problem = fit.Problem(fit.Design, work);
        var terms = new BinaryTerms(problem, fit.Parameterisation);
        AutoLogisticModel model = fit.ToModel();
        Func<IMapSampler> newSampler = model.Samplers(request, terms.Held, work);
        SamplerChoice inner = fit.State.Sampler.UnlessAsked(request);
        Func<long, double[], double[]?> Refitter(BinaryTerms own)
        {
            double[] estimate = own.Problem.Basis.ToWorking(model.State.Coefficients);
            Method refit =
                fit.Method == nameof(AutoLogisticMethod.MaximumLikelihood)
                    ? ByLikelihood(own, new(own, model.Plan, inner, work.Inner()), request.Seed, work.Inner())
                : fit.Parameterisation == Parameterisation.Centred ? ByClimbing(own, estimate, work.Inner())
                : ByRegression(own, fit.State.Firth, work.Inner());
            return (number, map) =>
            {
                double[] working = [.. estimate];
                return refit(number, map, working) ? keep(map, own.Problem.Basis.ToOriginal(working)) : null;
            };
        }

        // Over seasons a drawn map has lags of its own, and so other terms.
        double[]? RefitWithLags(long number, double[] map)
        {
            double[] known = [.. map.Select((value, row) => double.IsNaN(problem.Response[row]) ? double.NaN : value)];
            try
            {
                LatticeProblem replayed = fit.Problem(model.DesignGiven(known), work.Inner());
                return Refitter(new(replayed, fit.Parameterisation))(number, map);
            }
            catch (AutoModelsException error) when (error.Id == "CollinearTerms")
            {
                return null;
            }
        }

        return Bootstrap.Replicates(
            request,
            () =>
                (
                    Sampler: newSampler(),
                    Refit: model.Panel is null ? Refitter(terms) : RefitWithLags,
                    Map: new double[terms.SiteCount]
                ),
            (number, own) =>
            {
                own.Sampler.Draw(number, own.Map);
                return own.Refit(number, own.Map);
            },
            work
        );
    }

    private static Method ByRegression(BinaryTerms terms, bool firth, Work work)
    {
        (LatticeProblem problem, int[] sites) = (terms.Problem, terms.Problem.Sites);
        double[] response = new double[sites.Length];
        double[][] sums = terms.Weights.NewColumns(terms.SiteCount);
        double[][] autocovariates = terms.Weights.NewColumns(sites.Length);
        double[][] minusCentring = new BinaryField(terms).Derivatives()[terms.Layout.Dependence];
        double[][] columns = [.. problem.Basis.Columns, .. autocovariates];
        var plain = new GlmSolver(new LogitFamily(), columns, response, problem.Offset, null, work);
        FirthSolver? penalised = firth ? new(columns, response, problem.Offset, null, work) : null;
        return (_, map, working) =>
        {
            Vectors.Gather(map, sites, response);
            terms.Weights.Autocovariates(map, sums);
            for (int part = 0; part < sums.Length; part++)
            {
                Vectors.AddScaled(sums[part], 1, minusCentring[part]);
                Vectors.Gather(sums[part], sites, autocovariates[part]);
            }

            return (
                    penalised?.Solve(working, GlmSolver.ResamplingTolerance)
                    ?? plain.Solve(working, GlmSolver.ResamplingTolerance)
                ) == GlmOutcome.Converged;
        };
    }

    private static Method ByClimbing(BinaryTerms terms, double[] estimate, Work work)
    {
        var objective = new CentredPseudoLikelihood(terms, work);
        SquareMatrix? inverseInformation = objective.Tangent(estimate).Solver.Information.Inverse();
        return (_, map, working) =>
        {
            objective.Use(map);

            // This stops within about a hundredth of a standard error.
            Minimum found = objective.Climb(estimate, inverseInformation, 2e-5);

            // A climb towards infinity flattens out too, so one that went far is finished and checked for separation.
            bool wentFar = terms.LargestMove([.. found.Point.Zip(estimate, (to, from) => to - from)]) > 3;
            found = wentFar ? objective.ClimbFully(found.Point) : found;
            found.Point.CopyTo(working, 0);
            return found.Converged
                && !(wentFar && objective.Tangent(working).Solver.Solve(found.Point) != GlmOutcome.Converged);
        };
    }

    private static Method ByLikelihood(BinaryTerms terms, JointDraws draws, long seed, Work work) =>
        (replicate, map, working) =>
        {
            // Monte Carlo error of a twentieth of a standard error widens the spread of the refits by about 0.1%.
            LikelihoodMaximum found = new LikelihoodSearch(
                terms,
                draws,
                map,
                JointDraws.Stream(seed, replicate),
                work
            ).Run(working, 0.05);
            found.Working.CopyTo(working, 0);
            return found.Covariance is not null;
        };
}
