using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Tests.Lattice.Logistic;

/// <summary>Two neighbourhoods that share some pairs, with coefficients of opposite signs, on six sites.</summary>
public class NeighbourhoodSetTests
{
    private static readonly double[] U = [0.9, -1, 0.4, 0, -1.3, 1.1],
        Theta = [-0.5, 0.7, 0.9, -0.6];
    private static readonly TemplateShape[] Shapes =
    [
        new() { Order = 1 },
        new()
        {
            Matrix =
            [
                [1, 0, 1],
                [0.5, 0, 0.5],
                [1, 0, 1],
            ],
        },
    ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PerfectDrawsFollowTheEnumeratedDistribution(bool onLattice)
    {
        SpatialData sites = Table(0);
        NeighbourhoodWeight weights = Weights(sites);
        weights = onLattice ? weights : new(sites.WithRoles(new()), weights.Set, weights.Origin);
        var model = new AutoLogisticModel(
            new(Formula.Parse("obs ~ u"), weights.Sites),
            weights,
            Parameterisation.Centred,
            Theta
        );
        Assert.Equal(onLattice, model.Plan.Colours.Length > 0);

        IMapSampler sampler = model.Samplers(new(1, 1), null, new())();
        double[] map = new double[U.Length];
        int Draw(int number)
        {
            sampler.Draw(number, map);
            return EnumeratedModel.StateOf(map);
        }

        Assert.InRange(EnumeratedModel.GoodnessOfFit(Exact(), 100_000, Draw), 1e-3, 1);
    }

    [Fact]
    public void ThePseudoLikelihoodsScoreHasMeanZeroAndTheClosedFormVariance()
    {
        double[] chances = Exact(),
            score = new double[Theta.Length],
            mean = new double[Theta.Length];
        SquareMatrix variance = SquareMatrix.Zero(Theta.Length),
            closedForm = SquareMatrix.Zero(Theta.Length);
        for (int state = 0; state < chances.Length; state++)
        {
            SpatialData sites = Table(2);
            var problem = new LatticeProblem(
                new(Formula.Parse("obs ~ u"), sites),
                new() { Neighbourhood = Weights(sites) },
                Family.Logistic,
                new()
            );
            Table(state).Numbers("obs").CopyTo(problem.Response, 0);
            double[] working = problem.Basis.ToWorking(Theta);
            var objective = new CentredPseudoLikelihood(new(problem, Parameterisation.Centred), new());
            objective.Evaluate(working, score);
            TangentRegression tangent = objective.Tangent(working);
            Vectors.AddScaled(mean, chances[state], score);
            variance.AddOuter(chances[state], score, score);
            closedForm +=
                chances[state]
                * BinaryScoreVariance.ClosedForm(
                    new(problem, tangent.Columns, working, tangent.Offset, tangent.Solver.Information),
                    new()
                );
        }

        Assert.All(mean, value => Assert.Equal(0, value, 1e-12));
        Assert.Equal(variance.Values, closedForm.Values, (exact, found) => Math.Abs(exact - found) < 1e-10);
    }

    // The sum is made here from the two matrices, so that the set's own union is under test.
    private static double[] Exact()
    {
        SparseRows[] parts = Weights(Table(0)).Set.Matrices;
        var both = SparseRows.Of(U.Length, site =>
            parts.SelectMany(
                (part, k) => part.EntriesOf(site).Select(entry => (entry.Neighbour, Theta[2 + k] * entry.Weight))
            )
        );
        return EnumeratedModel.Probabilities(
            both,
            [.. U.Select(u => Theta[0] + (Theta[1] * u))],
            1,
            EnumeratedModel.Centre(Parameterisation.Centred)
        );
    }

    private static NeighbourhoodWeight Weights(SpatialData sites)
    {
        SparseRows[] matrices = Array.ConvertAll(Shapes, shape =>
            new NeighbourhoodTemplate(shape).WeightsFor(sites, null, new()).Matrix
        );
        return new(sites, new NeighbourhoodSet(["near", "across"], matrices), new("two"));
    }

    private static SpatialData Table(int state) =>
        RandomGrids.Table(
            ("x", [0, 1, 2, 0, 1, 2]),
            ("y", [0, 0, 0, 1, 1, 1]),
            ("u", U),
            ("obs", [.. U.Select((_, site) => (double)EnumeratedModel.Bit(state, site))])
        );
}
