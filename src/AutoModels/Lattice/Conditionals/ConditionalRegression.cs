using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Conditionals;

/// <summary>
/// The maximum pseudo-likelihood of a traditional auto-model of any family, for one map. It is a GLM with each
/// autocovariate as one more column.
/// </summary>
internal sealed class ConditionalRegression
{
    private readonly LatticeProblem problem;

    /// <param name="trials">Every site's binomial total, or its precision in a normal model.</param>
    /// <param name="map">Every site's response.</param>
    /// <param name="range">The values that η is held to, if any.</param>
    public ConditionalRegression(
        LatticeProblem problem,
        Family family,
        NeighbourhoodSet weights,
        double[]? trials,
        double[] map,
        ValidRange? range,
        Work work
    )
    {
        this.problem = problem;
        trials = trials is null ? null : problem.AtSites(trials);
        double[] response = problem.AtSites(map);
        double mean = response.Sum() / (family.IsBinomial() && trials is not null ? trials.Sum() : response.Length);
        Columns = [.. problem.Basis.Columns, .. weights.Autocovariates(map).Select(problem.AtSites)];
        Solver = new(family.ForSolver(), Columns, response, problem.Offset, trials, work);
        Working = NullModel.Start(family.Links()[0], mean, problem.Offset, problem.Basis, Columns.Length);
        Outcome = Solver.Solve(Working);
        if (range is null)
        {
            return;
        }

        // The log pseudo-likelihood is concave, so its constrained maximum is at the nearer end.
        double free = Working[problem.Layout.SoleDependence];
        if (!range.Contains(free) && !double.IsNaN(free))
        {
            double[] held = [Math.Clamp(free, range.Lower, range.Upper)];
            double[] offset = LinearCombination.Of(
                Columns[problem.Layout.Dependence],
                held,
                problem.Offset,
                response.Length
            );
            Unconstrained = free;
            Solver = new(family.ForSolver(), problem.Basis.Columns, response, offset, trials, work);
            Working = [.. NullModel.Start(family.Links()[0], mean, offset, problem.Basis, problem.Basis.Size), .. held];
            Outcome = Solver.Solve(Working.AsSpan(problem.Layout.Effects));
        }
    }

    /// <summary>The basis's columns and then the autocovariates, at the fitted sites.</summary>
    public double[][] Columns { get; }

    /// <summary>The estimate, in the problem's basis.</summary>
    public double[] Working { get; }

    public double[] Dependence => Working[problem.Layout.Dependence];

    public GlmOutcome Outcome { get; }

    /// <summary>Where η would have gone, if the range held it back.</summary>
    public double? Unconstrained { get; }

    /// <summary>The solver that found the estimate. It has no column for an η that is held.</summary>
    public GlmSolver Solver { get; }

    /// <summary>Each fitted site's linear predictor at the estimate.</summary>
    public double[] Predictor() => LinearCombination.Of(Columns, Working, problem.Offset, problem.Sites.Length);

    /// <summary>A warning if the solver failed, else nothing.</summary>
    public IEnumerable<string> Failure() =>
        Outcome == GlmOutcome.Converged
            ? []
            :
            [
                SolverFailure.Describe(
                    Outcome,
                    Solver,
                    problem.Basis,
                    problem.Names[..Solver.Step.Length],
                    "Remove the term, merge its levels, or try another neighbourhood."
                ),
            ];
}
