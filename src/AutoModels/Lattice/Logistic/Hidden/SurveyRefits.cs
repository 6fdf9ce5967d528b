using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Responses;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>What an autologistic fit to a partial survey does by drawing or fitting again.</summary>
internal static class SurveyRefits
{
    /// <summary>Draws a whole map from the fitted model, hides the same sites, and fits it.</summary>
    public static double[]?[] Replicates(AutoLogisticFit fit, DrawRequest request, Work work)
    {
        fit.RequireConverged();
        SimulatedSurface own = Surface(fit, fit.Design, fit.PredictionSeed, work);
        BinaryTerms terms = own.Terms;
        AutoLogisticModel model = fit.ToModel();
        double[] start = own.Basis.ToWorking(fit.Estimates);
        SamplerChoice inner = fit.State.Sampler.UnlessAsked(request);
        var draws = new JointDraws(terms, model.Plan, inner, work.Inner());
        return Bootstrap.Replicates(
            request,
            model.Samplers(request, terms.Held, work),
            (number, sampler) =>
            {
                double[] map = new double[terms.SiteCount];
                sampler.Draw(number, map);
                var evidence = Evidence.OfSurvey(map, terms.Unsurveyed);
                var surface = new SimulatedSurface(
                    terms,
                    draws,
                    evidence,
                    JointDraws.Stream(request.Seed, number),
                    work.Inner()
                );
                return HiddenRefits.Of(surface, start)?.AsReplicate(fit, own.Basis, own.Evidence, map);
            },
            work
        );
    }

    /// <summary>A block is filled in like any other unsurveyed site.</summary>
    public static HeldOutPredictions CrossValidate(AutoLogisticFit fit, CrossValidationRequest request, Work work)
    {
        fit.Design.RequireComplete("Cross-validation");
        double[] Predict(Design hidden, Work inner) =>
            HiddenRefits.Of(Surface(fit, hidden, request.Seed, inner), null)?.Probabilities
            ?? throw HeldOut.NotConverged();
        return HiddenRefits.Explained(HeldOut.ByRefitting(fit, request, Predict, work), fit);
    }

    public static HiddenMap Map(AutoLogisticFit fit, double[] probabilities, Work work)
    {
        if (fit.Result.Draws is null)
        {
            fit.RequireConverged();
        }

        SimulatedSurface surface = Surface(fit, fit.Design, fit.PredictionSeed, work);
        JointBasis basis = surface.Basis;
        return HiddenMaps.Of(
            fit,
            basis,
            () => HiddenMaps.CovarianceGivenDependence(surface, basis.ToWorking(fit.Estimates)),
            coefficients => surface.Distributions(basis.ToWorking(coefficients), null).Given,
            surface.Draws.Plan,
            probabilities,
            work
        );
    }

    private static SimulatedSurface Surface(AutoLogisticFit fit, Design design, long seed, Work work)
    {
        var options = new LatticeOptions { Neighbourhood = fit.Neighbourhood, Missing = MissingResponses.Impute };
        var problem = new LatticeProblem(design, options, Family.Logistic, work);
        var terms = new BinaryTerms(problem, fit.Parameterisation, fillsMissing: true);
        return new(
            terms,
            new(terms, new(problem.Weights), fit.State.Sampler, work),
            Evidence.OfSurvey(terms),
            seed,
            work
        );
    }
}
