using AutoModels.Fitting.Capabilities;

namespace AutoModels.Lattice;

/// <summary>
/// An autologistic model's Pearson residuals, for the data and for its own draws. Both are taken at the pseudo-likelihood
/// estimate, whatever the fit's method, because hundreds of refits by the others would take hours.
/// </summary>
internal sealed class AutoLogisticResiduals
{
    private readonly LatticeProblem problem;
    private readonly AutoLogisticFit fit;
    private readonly AutoLogisticModel model;
    private readonly Work work;

    public AutoLogisticResiduals(AutoLogisticFit tested, Work work)
    {
        problem = new(tested.Design, new() { Neighbourhood = tested.Neighbourhood, Missing = MissingResponses.Drop }, Presence.CheckResponse, work);
        fit = tested.Method == nameof(AutoLogisticMethod.PseudoLikelihood) ? tested : AutoLogisticPseudoLikelihood.Fit(problem, false, null, work, tested.Parameterisation);
        (model, this.work) = (fit.ToModel(), work);
    }

    public double[] Observed() => Of(problem.Response, fit.Coefficients.Estimates());

    public double[]?[] Replicate(DrawRequest request, Func<double[], double[]> statistics)
    {
        // The bootstrap keeps only coefficients, but a draw's number gives its map again.
        double[]?[] replicates = AutoLogisticBootstrap.Replicates(fit, request, work);
        work.For("Finding residuals", replicates.Length, model.Samplers(request, new BinaryTerms(problem, fit.Parameterisation).Held, work), (index, sampler) =>
        {
            double[] map = new double[problem.Response.Length];
            sampler.Draw((long)request.Skip + index, map);
            replicates[index] = replicates[index] is { } coefficients
                ? [.. statistics(Of(map, coefficients)), .. coefficients.Zip(fit.Coefficients, (to, from) => to - from.Estimate)] : null;
        });
        return replicates;
    }

    private double[] Of(double[] map, double[] coefficients)
    {
        double[] probabilities = new double[map.Length], residuals = new double[map.Length];
        AutoLogisticModel.ConditionalProbabilities(problem.Weights.Matrix, model.Field(coefficients), coefficients[^1], map, probabilities);
        Array.Fill(residuals, double.NaN);
        foreach (int site in problem.Sites)
        {
            residuals[site] = (map[site] - probabilities[site]) / Math.Sqrt(Math.Max(1e-300, probabilities[site] * (1 - probabilities[site])));
        }

        return residuals;
    }
}
