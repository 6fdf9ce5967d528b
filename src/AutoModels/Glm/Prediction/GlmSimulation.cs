using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Numerics;

namespace AutoModels.Glm.Prediction;

/// <summary>Draws responses from a fitted GLM. A Bayesian fit draws its parameters too, from the posterior.</summary>
internal static class GlmSimulation
{
    public static IEnumerable<object> DataSets(GlmFit fit, SimulationRequest request)
    {
        RequireDistribution(fit, request.Draws);
        Design design = request.NewData is null ? fit.Design : fit.Design.On(request.NewData);
        double[]? held = request.Conditional ? DrawnResponse.Held(design.KnownResponse(), design.Data) : null;
        var sites = new GlmSites(design, fit.State);
        var estimates = GlmPoint.Of(fit, fit.Estimates);
        RequirePossibleMeans(sites, estimates);
        var response = DrawnResponse.Of(design, fit.Family);
        return request.Draws.Numbers.Select(number =>
        {
            var random = new RandomSource(request.Draws.Seed, number);
            GlmPoint point = fit.Result.Draws is { } draws
                ? GlmPoint.Of(fit, draws.Row(random.Next(draws.Count)))
                : estimates;
            double[] drawn = sites.Each(row => sites.Draw(point, row, random));
            double[] values = held is null
                ? drawn
                : sites.Each(row => double.IsNaN(held[row]) ? drawn[row] : held[row]);
            return response.Table($"draw {number}", request.Draws.Seed, Column.OfNumbers(response.Name, values));
        });
    }

    /// <summary>The parametric bootstrap. Rows that were not fitted stay so.</summary>
    public static double[]?[] Refits(GlmFit fit, DrawRequest request, Work work)
    {
        RequireDistribution(fit, request);
        var problem = new GlmProblem(fit.Design, fit.State, work);
        var sites = new GlmSites(fit.Design, fit.State);
        var point = GlmPoint.Of(fit, fit.Estimates);
        double[]? Replicate(int number)
        {
            var random = new RandomSource(request.Seed, number);
            double[] response = Array.ConvertAll(problem.Sites, row => sites.Draw(point, row, random));
            var refit = GlmEstimate.Refit(problem.Rows, response, work.Inner());
            double[] risk = fit.State.Exposure is null ? [] : [Math.Exp(refit.LogRisk)];
            double[] spread = fit.Family switch
            {
                Family.Normal => [refit.Dispersion()],
                Family.NegativeBinomial => [double.IsFinite(refit.Theta) ? refit.Theta : double.NaN],
                _ => [],
            };
            return refit.Converged ? [.. problem.Basis.ToOriginal(refit.Working), .. risk, .. spread] : null;
        }

        return Bootstrap.Replicates(request, Replicate, work);
    }

    private static void RequireDistribution(GlmFit fit, DrawRequest request)
    {
        request.RefuseSampler("A generalised linear model");
        if (fit.Family.IsQuasi())
        {
            throw Errors.NotForThisModel(
                $"A {fit.Family} fit gives a mean and a variance, but no distribution to draw from. "
                    + "For overdispersed counts, use -Family NegativeBinomial "
                    + "or Invoke-SpatialGlmmFit -Effect Independent."
            );
        }

        // Short chains have had their warning, but estimates that ran off to infinity describe nothing.
        if (fit.Result.Draws is null)
        {
            fit.RequireConverged();
        }
    }

    private static void RequirePossibleMeans(GlmSites sites, GlmPoint point)
    {
        bool IsImpossible(int row) =>
            double.IsNaN(sites.Mean(point, row))
            || point.Law.Variance(sites.Predictor(point, row), sites.Trials(row)) < 0;
        if (Enumerable.Range(0, sites.Count).FirstOrDefault(IsImpossible, -1) is >= 0 and int gap)
        {
            sites.Design.RequireComplete("Simulating", [gap]);
            throw Errors.BadData(
                "MissingCovariate",
                $"The site on {sites.Design.Data.Where(gap)} has no possible mean: its trials or exposure are missing, "
                    + "or the link puts it out of range. Remove the row."
            );
        }
    }
}
