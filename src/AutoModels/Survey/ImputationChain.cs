using System.Runtime.CompilerServices;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey;

/// <summary>The Gibbs method of Augustin, Mugglestone and Buckland (1996): redraw the unsurveyed sites, then refit the surveyed ones.</summary>
internal sealed class ImputationChain : IMarkovChain
{
    private readonly LatticeProblem problem;
    private readonly RandomSource random;
    private readonly GibbsSampler sampler;
    private readonly GlmSolver solver;
    private readonly double[][] terms;
    private readonly double[] map, field, probability, autocovariate, working, trial;
    private bool refitted;

    /// <param name="terms">The problem's basis at every site.</param>
    /// <param name="start">The logistic fit, in that basis.</param>
    public ImputationChain(LatticeProblem problem, double[][] terms, int[] unsurveyed, double[] start, RandomSource random, Work work)
    {
        (this.problem, this.terms, this.random) = (problem, terms, random);
        map = Array.ConvertAll(problem.Response, value => double.IsNaN(value) ? 0 : value);
        (field, probability, ProbabilitySums, autocovariate) = (new double[map.Length], new double[map.Length], new double[map.Length], new double[problem.Sites.Length]);
        (working, trial) = ([.. start, 0], new double[start.Length + 1]);
        sampler = new(problem.Weights.Matrix, new Presence(), unsurveyed);
        solver = new(new LogitFamily(), [.. problem.Basis.Columns, autocovariate], problem.FittedResponse, problem.Offset, null, work);
        UpdateField();
    }

    /// <summary>Each site's conditional probability, summed over the kept iterations.</summary>
    public double[] ProbabilitySums { get; }

    public double OccupiedSum { get; private set; }

    /// <summary>Iterations after burn-in whose refit had no finite maximum. They enter no average.</summary>
    public int Failures { get; private set; }

    [MethodImpl(Vectors.Hot)]
    public void Advance(bool warmUp)
    {
        sampler.Sweep(map, field, working[^1], random);
        (SparseRows weights, int[] sites) = (problem.Weights.Matrix, problem.Sites);
        for (int place = 0; place < sites.Length; place++)
        {
            autocovariate[place] = weights.WeightedSum(sites[place], map);
        }

        working.CopyTo(trial, 0);
        refitted = solver.Solve(trial, GlmSolver.ResamplingTolerance) == GlmOutcome.Converged;
        if (refitted)
        {
            trial.CopyTo(working, 0);
            UpdateField();
        }
    }

    public void Record(Span<double> values)
    {
        if (!refitted)
        {
            Failures++;
            values.Fill(double.NaN);
            return;
        }

        working.CopyTo(values);
        problem.Basis.ToOriginalInPlace(values);
        problem.Weights.Matrix.Multiply(map, probability);
        Vectors.Scale(probability, working[^1]);
        Vectors.AddScaled(probability, 1, field);
        Logistic.ToProbabilities(probability);
        Vectors.AddScaled(ProbabilitySums, 1, probability);
        OccupiedSum += Vectors.Dot(map, map);
    }

    private void UpdateField()
    {
        Array.Clear(field);
        problem.Design.Offset?.CopyTo(field, 0);
        for (int term = 0; term < terms.Length; term++)
        {
            Vectors.AddScaled(field, working[term], terms[term]);
        }
    }
}
