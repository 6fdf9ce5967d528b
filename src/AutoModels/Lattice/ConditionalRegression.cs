using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>
/// The pseudo-likelihood of a traditional auto-model of any family, which is a GLM with the autocovariate as one more
/// column. It can be solved again for each simulated map, on one thread at a time.
/// </summary>
internal sealed class ConditionalRegression
{
    private readonly LatticeProblem problem;
    private readonly Family family;
    private readonly SparseRows weights;
    private readonly double[] response, heldOffset;
    private readonly double[]? trials;
    private readonly GlmSolver free, held;

    /// <param name="trials">Every site's binomial total, or its precision in a normal model.</param>
    public ConditionalRegression(LatticeProblem problem, Family family, SparseRows weights, double[]? trials, Work work)
    {
        (this.problem, this.family, this.weights, this.trials) = (problem, family, weights, trials is null ? null : problem.AtSites(trials));
        (response, heldOffset) = (new double[problem.Sites.Length], new double[problem.Sites.Length]);
        Columns = [.. problem.Basis.Columns, new double[response.Length]];
        free = new(family.ForSolver(), Columns, response, problem.Offset, this.trials, work);
        held = new(family.ForSolver(), problem.Basis.Columns, response, heldOffset, this.trials, work);
    }

    /// <summary>The basis's columns and then the autocovariate, at the fitted sites.</summary>
    public double[][] Columns { get; }

    /// <summary>The estimate, in the problem's basis.</summary>
    public double[] Working { get; private set; } = [];

    public GlmOutcome Outcome { get; private set; }

    /// <summary>Where η would have gone, if the range held it back.</summary>
    public double? Unconstrained { get; private set; }

    /// <summary>The solver that found the estimate. It has no column for an η that is held.</summary>
    public GlmSolver Solver => Unconstrained is null ? free : held;

    /// <summary>Fits a map of every site's response.</summary>
    public ConditionalRegression Solve(double[] map, ValidRange? range = null)
    {
        for (int place = 0; place < response.Length; place++)
        {
            (response[place], Columns[^1][place]) = (map[problem.Sites[place]], weights.WeightedSum(problem.Sites[place], map));
        }

        double mean = response.Sum() / (family.IsBinomial() && trials is not null ? trials.Sum() : response.Length);
        Working = NullModel.Start(family.Links()[0], mean, problem.Offset, problem.Basis, Columns.Length);
        (Outcome, Unconstrained) = (free.Solve(Working), null);

        // The log pseudo-likelihood is concave, so its constrained maximum is at the nearer end.
        if (range is not null && !range.Contains(Working[^1]) && !double.IsNaN(Working[^1]))
        {
            double dependence = Math.Clamp(Working[^1], range.Lower, range.Upper);
            for (int place = 0; place < response.Length; place++)
            {
                heldOffset[place] = (problem.Offset?[place] ?? 0) + (dependence * Columns[^1][place]);
            }

            (Unconstrained, Working) = (Working[^1], [.. NullModel.Start(family.Links()[0], mean, heldOffset, problem.Basis, problem.Basis.Size), dependence]);
            Outcome = held.Solve(Working.AsSpan(..^1));
        }

        return this;
    }

    /// <summary>Each fitted site's linear predictor at the estimate.</summary>
    public double[] Predictor() => LinearCombination.Of(Columns, Working, problem.Offset, response.Length);

    /// <summary>A warning if the solver failed, else nothing.</summary>
    public IEnumerable<string> Failure() => Outcome == GlmOutcome.Converged ? []
        : [SolverFailure.Describe(Outcome, Solver, problem.Basis, problem.Names[..Solver.Step.Length], "Remove the term, merge its levels, or try another neighbourhood.")];
}
