using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glm;

/// <summary>A GLM's maximum for one response, which is the problem's own or a simulated one.</summary>
internal sealed class GlmEstimate
{
    // Past this the likelihood is flat in the log relative risk.
    private const double MostLogRisk = 14;

    public GlmEstimate(GlmProblem problem, double[] response, Work work)
    {
        (Family family, Link link, OrthogonalBasis basis) = (problem.Model.Family, problem.Model.Link, problem.Basis);
        double[] offset = problem.Offset is null ? new double[response.Length] : [.. problem.Offset];
        Working = NullModel.Start(
            link,
            response.Sum() / problem.TotalTrials,
            problem.Offset,
            basis,
            problem.Names.Length
        );
        Solver = new(family.ForSolver(link), basis.Columns, response, offset, problem.Trials, work);
        Outcome = Solver.Solve(Working.AsSpan(0, basis.Size));
        Information = Solver.Information;
        if (problem.Shares is { } shares && Outcome == GlmOutcome.Converged)
        {
            // For a given relative risk the exposure is an offset, so the other coefficients are profiled out.
            double Profile(double logRisk)
            {
                double[] factors = Array.ConvertAll(shares, share => AggregateExposure.LogFactor(share, logRisk));
                for (int site = 0; site < offset.Length; site++)
                {
                    offset[site] = (problem.Offset?[site] ?? 0) + factors[site];
                }

                NullModel.Start(link, Sample.Mean(response), offset, basis, basis.Size).CopyTo(Working, 0);
                Outcome = Solver.Solve(Working.AsSpan(0, basis.Size));
                return Solver.Deviance;
            }

            LogRisk = Optimiser.MinimiseOnLine(Profile, -MostLogRisk - 2, MostLogRisk + 2, 1e-8, work).Point[0];
            Profile(LogRisk);
            Working[basis.Size] = LogRisk;
            RiskIsUnbounded = Math.Abs(LogRisk) > MostLogRisk;
            double[] slope = Array.ConvertAll(shares, share => AggregateExposure.Slope(share, LogRisk));
            var linearised = new GlmSolver(
                family.ForSolver(link),
                [.. basis.Columns, slope],
                response,
                offset,
                null,
                work
            );
            linearised.Evaluate([.. Working[..basis.Size], 0]);
            Information = linearised.Information;
        }

        Means = offset;
        LinearCombination.Add(Means, 1, basis.Columns, Working);

        for (int site = 0; site < Means.Length; site++)
        {
            Means[site] = link.Mean(Means[site]) * (problem.Trials?[site] ?? 1);
        }

        PearsonResiduals =
        [
            .. Means.Select(
                (mean, site) =>
                    response[site] == mean
                        ? 0
                        : (response[site] - mean) / Math.Sqrt(family.Variance(mean, problem.Trials?[site] ?? 1))
            ),
        ];
        Dispersion = Vectors.Dot(PearsonResiduals, PearsonResiduals) / (response.Length - Working.Length);
    }

    /// <summary>The coefficients in the problem's basis.</summary>
    public double[] Working { get; }

    /// <summary>The coefficient of the exposure, in a model that has one.</summary>
    public double LogRisk { get; }

    public GlmSolver Solver { get; }

    public GlmOutcome Outcome { get; private set; }

    /// <summary>Whether the best relative risk is 0 or infinite.</summary>
    public bool RiskIsUnbounded { get; }

    public bool Converged => Outcome == GlmOutcome.Converged && !RiskIsUnbounded;

    /// <summary>Fisher's information at a dispersion of 1.</summary>
    public SquareMatrix Information { get; }

    public double[] Means { get; }

    public double[] PearsonResiduals { get; }

    /// <summary>Pearson's estimate, on the residual degrees of freedom.</summary>
    public double Dispersion { get; }
}
