using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Conditionals;

/// <summary>
/// The maximum pseudo-likelihood of a traditional auto-model of any family, for one map. It is a GLM with each
/// autocovariate as one more column.
/// </summary>
internal sealed class ConditionalRegression
{
    private readonly LatticeProblem problem;
    private readonly Func<GlmSolver> newSolver;

    /// <param name="trials">Every site's binomial total, or its precision in a normal model.</param>
    /// <param name="map">Every site's response.</param>
    /// <param name="region">The values that η is held to.</param>
    public ConditionalRegression(
        LatticeProblem problem,
        Family family,
        NeighbourhoodSet weights,
        double[]? trials,
        double[] map,
        ValidRegion region,
        Work work
    )
    {
        this.problem = problem;
        trials = trials is null ? null : problem.AtSites(trials);
        double[] response = problem.AtSites(map);
        double mean = response.Sum() / (family.IsBinomial() && trials is not null ? trials.Sum() : response.Length);
        Columns = [.. problem.Basis.Columns, .. weights.Autocovariates(map).Select(problem.AtSites)];
        double[][] sums = Columns[problem.Layout.Dependence];
        newSolver = () => new(family.ForSolver(), Columns, response, problem.Offset, trials, work);
        double[]? free = null;
        FaceFit SolveOn(Face face)
        {
            double[] Mixed(double[] shares, double[]? onto) =>
                LinearCombination.Of(sums, shares, onto, response.Length);
            double[]? offset = face.IsWhole ? problem.Offset : Mixed(face.Origin, problem.Offset);
            double[][] columns = face.IsWhole
                ? Columns
                : [.. problem.Basis.Columns, .. face.Directions.Select(direction => Mixed(direction, null))];
            var solver = new GlmSolver(family.ForSolver(), columns, response, offset, trials, work);
            double[] found = NullModel.Start(family.Links()[0], mean, offset, problem.Basis, columns.Length);
            GlmOutcome outcome = solver.Solve(found);
            double[] dependence = face.At(found.AsSpan(problem.Layout.EffectCount));
            free ??= dependence;
            return new(face, solver, outcome, [.. found[problem.Layout.Effects], .. dependence]);
        }

        (Face, Solver, Outcome, Working) = region.Maximise(sums.Length, SolveOn, fit =>
            fit.Working[problem.Layout.Dependence]
        );
        Unconstrained = Face.IsWhole ? null : free;
    }

    /// <summary>The basis's columns and then the autocovariates, at the fitted sites.</summary>
    public double[][] Columns { get; }

    /// <summary>The estimate, in the problem's basis.</summary>
    public double[] Working { get; }

    public double[] Dependence => Working[problem.Layout.Dependence];

    public GlmOutcome Outcome { get; }

    /// <summary>Where η would have gone, if the region held it back.</summary>
    public double[]? Unconstrained { get; }

    /// <summary>What the binding constraints leave of η.</summary>
    public Face Face { get; }

    /// <summary>The solver that found the estimate. Its last columns follow the directions of the face.</summary>
    public GlmSolver Solver { get; }

    /// <summary>Each fitted site's linear predictor at the estimate.</summary>
    public double[] Predictor() => LinearCombination.Of(Columns, Working, problem.Offset, problem.Sites.Length);

    /// <summary>H for all the coefficients, held or not.</summary>
    public SquareMatrix Information()
    {
        if (Face.IsWhole)
        {
            return Solver.Information;
        }

        GlmSolver whole = newSolver();
        whole.Evaluate(Working);
        return whole.Information;
    }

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

    private sealed record FaceFit(Face Face, GlmSolver Solver, GlmOutcome Outcome, double[] Working);
}
