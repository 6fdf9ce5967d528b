using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Logistic;

/// <summary>
/// A presence problem spread over every site, fitted or not, in the problem's basis. What is unknown at a site that no
/// fitted site depends on is 0. Threads may share it.
/// </summary>
internal sealed class BinaryTerms
{
    private readonly double[] reach;

    /// <param name="fillsMissing">Whether sites with no response belong to the model, as unknowns.</param>
    /// <param name="skipsIncomplete">Whether such a site that lacks a covariate is left out, and not refused.</param>
    public BinaryTerms(
        LatticeProblem problem,
        Parameterisation parameterisation,
        bool fillsMissing = false,
        bool skipsIncomplete = false
    )
    {
        (Problem, Parameterisation) = (problem, parameterisation);
        int count = problem.Data.SiteCount;
        bool IsUnknown(int site) =>
            double.IsNaN(problem.Response[site]) && (!skipsIncomplete || problem.Design.IsComplete(site));
        Unsurveyed = fillsMissing ? [.. Enumerable.Range(0, count).Where(IsUnknown)] : [];
        problem.Design.RequireComplete("Filling in unsurveyed sites", Unsurveyed);
        int[] modelled = [.. problem.Sites, .. Unsurveyed];
        Observed = Known(problem.Response);
        if (modelled.Length < count)
        {
            Held = [.. Observed];
            Array.ForEach(modelled, site => Held[site] = double.NaN);
            if (parameterisation == Parameterisation.Centred)
            {
                problem.Design.RequireComplete(
                    "Centring on a neighbour's mean",
                    modelled.SelectMany(site => Weights.Links.NeighboursOf(site).ToArray())
                );
            }
        }

        Columns =
            problem.Sites.Length == count
                ? problem.Basis.Columns
                : Array.ConvertAll(problem.Basis.Express(problem.Design.Columns), Known);
        Offset = problem.Design.Offset is { } offset ? Known(offset) : null;
        Influence = problem.HasValidWeights ? Weights : Weights.Transposed();
        MeanTotalWeights = Array.ConvertAll(Weights.Matrices, matrix => matrix.Weights.Sum(Math.Abs) / count);
        reach =
        [
            .. Columns.Select(column => Math.Max(column.Max(), -column.Min())),
            .. MeanTotalWeights.Select(total => total / 2),
        ];
    }

    public LatticeProblem Problem { get; }

    public Parameterisation Parameterisation { get; }

    public LatticeTerms Layout => Problem.Layout;

    public NeighbourhoodSet Weights => Problem.Weights.Set;

    /// <summary>Wᵀ, which differs from W only in an invalid model.</summary>
    public NeighbourhoodSet Influence { get; }

    public double[][] Columns { get; }

    public double[]? Offset { get; }

    public double[] Observed { get; }

    /// <summary>The sites whose responses are unknowns.</summary>
    public int[] Unsurveyed { get; }

    /// <summary>
    /// The responses that the model is conditional on, with NaN at the sites that it describes. Null if that is all of
    /// them.
    /// </summary>
    public double[]? Held { get; }

    /// <summary>Each neighbourhood's Σ |w| at an average site, which sets the scale of its η.</summary>
    public double[] MeanTotalWeights { get; }

    /// <summary>The number of coefficients, with η's.</summary>
    public int Size => Layout.Size;

    public int SiteCount => Observed.Length;

    /// <summary>The working coefficients of the plain logistic fit, or null if they are not finite.</summary>
    public double[]? IndependentEstimate(Work work)
    {
        double[] working = new double[Columns.Length];
        var solver = new GlmSolver(
            new LogitFamily(),
            Problem.Basis.Columns,
            Problem.FittedResponse,
            Problem.Offset,
            null,
            work
        );
        return working.Length == 0 || solver.Solve(working) == GlmOutcome.Converged ? working : null;
    }

    /// <summary>About the most that a change of one coefficient moves a site's log odds.</summary>
    public double LargestMove(double[] change) => change.Select((step, term) => Math.Abs(step) * reach[term]).Max();

    /// <summary>The values with 0 for missing.</summary>
    public static double[] Known(double[] values) => Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
}
