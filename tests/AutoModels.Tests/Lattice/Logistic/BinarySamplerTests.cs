using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Bayes;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Tests.Lattice.Logistic;

public class BinarySamplerTests
{
    private const double Unremarkable = 1e-3;

    // Three by three, less a corner and the middle of a side.
    private static readonly SpatialData Holed = RandomGrids.Table(
        ("x", [0, 1, 2, 0, 1, 1, 2]),
        ("y", [0, 0, 0, 1, 1, 2, 2]),
        ("u", [0.3, -1, 0.8, 0, 1.2, -0.6, 0.1])
    );

    private static readonly TemplateShape MixedSigns = new()
    {
        Matrix =
        [
            [0.4, 1, -0.7],
            [1.3, 0, 1.3],
            [-0.7, 1, 0.4],
        ],
    };

    public static TheoryData<string, double, Parameterisation> SmallModels =>
        new()
        {
            { "stencil", 0.9, Parameterisation.Centred },
            { "stencil", -0.9, Parameterisation.Traditional },
            { "irregular", 0.8, Parameterisation.Symmetric },
            { "irregular", -0.8, Parameterisation.Centred },
        };

    [Theory]
    [MemberData(nameof(SmallModels))]
    public void BothSamplersFollowTheEnumeratedDistribution(
        string weights,
        double dependence,
        Parameterisation parameterisation
    )
    {
        AutoLogisticModel model = Model(Holed, weights, dependence, parameterisation);
        Assert.Equal(weights == "stencil", model.Plan.Colours.Length > 0);
        Assert.InRange(Test(model, new(1, 100_000), null), Unremarkable, 1);
        Assert.InRange(Test(model, new(2, 20_000) { Sampler = Sampler.Gibbs, Sweeps = 25 }, null), Unremarkable, 1);
    }

    [Theory]
    [MemberData(nameof(SmallModels))]
    public void HeldSitesGiveTheConditionalDistribution(
        string weights,
        double dependence,
        Parameterisation parameterisation
    ) =>
        Assert.InRange(
            Test(
                Model(Holed, weights, dependence, parameterisation),
                new(3, 30_000),
                [double.NaN, 1, double.NaN, double.NaN, 0, double.NaN, double.NaN]
            ),
            Unremarkable,
            1
        );

    [Theory]
    [InlineData(SamplerFault.None)]
    [InlineData(SamplerFault.ReturnsWhereChainsMet)]
    [InlineData(SamplerFault.RedrawsUniformsOnDoubling)]
    public void TheTestRejectsBothClassicMistakesAndOnlyThem(SamplerFault fault)
    {
        AutoLogisticModel model = Model(Holed, "stencil", 0.9, Parameterisation.Centred);
        var sampler = new ReferenceSampler(
            model.Plan,
            model.Field(model.State.Coefficients),
            model.Dependence[0],
            fault
        );
        double p = EnumeratedModel.GoodnessOfFit(Exact(model), 1_000_000, draw =>
            EnumeratedModel.StateOf(sampler.Draw(4, draw))
        );
        Assert.True(fault == SamplerFault.None ? p > Unremarkable : p < 1e-9, $"p = {p}");
    }

    [Theory]
    [InlineData("stencil")]
    [InlineData("irregular")]
    public void ASweepBackwardsTakesTheSitesInReverse(string weights)
    {
        AutoLogisticModel model = Model(RandomGrids.Ragged(new(5), 48), weights, 0.5, Parameterisation.Centred);
        double[] field = model.Field(model.State.Coefficients);
        double[] map = [.. field.Select((_, site) => site % 3 == 0 ? 1.0 : 0)];
        double[] expected = new ReferenceSampler(model.Plan, field, 0.5).SweepBackwards(map, 9);
        var chain = new BoundingChains(model.Plan);
        chain.Set(field, model.Dependence, null);
        chain.Write(map);
        chain.Sweep(9, backwards: true);
        chain.Read(map);
        Assert.Equal(expected, map);
    }

    // With w the crossing's estimate, E[w] is Z(to) / Z(from), and E[w y] is that times the mean of y at the far end.
    [Theory]
    [MemberData(nameof(SmallModels))]
    public void ABridgeWeighsItsMapsToTheEnumeratedDistribution(
        string weights,
        double dependence,
        Parameterisation parameterisation
    )
    {
        const int Count = 40_000;
        double[] held = [double.NaN, 1, double.NaN, double.NaN, 0, double.NaN, double.NaN];
        SpatialData table = Holed.WithColumns(Column.OfNumbers("obs", [0, 1, 1, 0, 0, 1, 0]));
        AutoLogisticModel model = Model(table, weights, dependence, parameterisation);
        var options = new LatticeOptions { Neighbourhood = model.Neighbourhood };
        var problem = new LatticeProblem(new(Formula.Parse("obs ~ u"), table), options, Family.Logistic, new());
        var terms = new BinaryTerms(problem, parameterisation);
        (BinaryField Field, double[] Given, double Constant) At(params double[] theta)
        {
            double[] all = EnumeratedModel.Probabilities(
                model.Neighbourhood.Matrix,
                problem.Design.LinearPredictor(theta),
                theta[2],
                EnumeratedModel.Centre(parameterisation)
            );
            double constant = all.Where((_, state) => EnumeratedModel.Agrees(state, held)).Sum() / all[0];
            BinaryField field = new BinaryField(terms).At(problem.Basis.ToWorking(theta));
            return (field, EnumeratedModel.Given(all, held), constant);
        }

        var from = At(-0.5, 0.7, dependence);
        var to = At(0.4, -0.3, dependence / 3);
        var sampler = new BinarySampler(model.Plan, new(), new());
        sampler.Set(from.Field.Values, from.Field.Dependence, held);
        var bridge = new Bridge(model.Plan, new(1), new());
        double[][] weighted = [.. held.Select(_ => new double[Count])];
        double[] map = new double[held.Length];
        for (int draw = 0; draw < Count; draw++)
        {
            sampler.Draw(2, draw, map);
            double weight = Math.Exp(bridge.Cross(map, from.Field, to.Field, null, held));
            for (int site = 0; site < map.Length; site++)
            {
                weighted[site][draw] = weight * map[site] * from.Constant / to.Constant;
            }
        }

        Assert.All(weighted.Index(), site =>
            Assert.Equal(
                to.Given.Where((_, state) => EnumeratedModel.Bit(state, site.Index) == 1).Sum(),
                Sample.Mean(site.Item),
                4 * Sample.StandardDeviation(site.Item) / Math.Sqrt(Count)
            )
        );
    }

    [Theory]
    [InlineData("first", 1.2)]
    [InlineData("first", -1.0)]
    [InlineData("stencil", 0.5)]
    [InlineData("wide", 0.25)]
    [InlineData("irregular", -0.5)]
    public void TheVectorSamplerGivesTheReferenceSamplersMaps(string weights, double dependence)
    {
        AutoLogisticModel model = Model(RandomGrids.Ragged(new(5), 48), weights, dependence, Parameterisation.Centred);
        Assert.Equal(weights != "irregular", model.Plan.Colours.Length > 0);
        var reference = new ReferenceSampler(model.Plan, model.Field(model.State.Coefficients), dependence);
        IMapSampler sampler = model.Samplers(new(6, 1), null, new())();
        double[] map = new double[model.SiteCount];
        foreach (long draw in new long[] { 7, 0, 3_000_000_000, 1 })
        {
            sampler.Draw(draw, map);
            Assert.Equal(reference.Draw(6, draw), map);
        }
    }

    [Fact]
    public void TheNoiseIsTheLogitOfItsUniform()
    {
        int[] noise = new int[1 << 17];
        LogisticNoise.Fill(0x1234_5678_9abc_def0, 48, 1 << 24, noise, new int[noise.Length]);
        Assert.InRange(
            noise
                .Select(
                    (value, cell) =>
                        Math.Abs(
                            (value / 16777216.0)
                                - LogisticCurve.Logit(LogisticNoise.Uniform(0x1234_5678_9abc_def0, 48 + cell))
                        )
                )
                .Max(),
            0,
            2e-6
        );
    }

    [Fact]
    public void ReplicatedLatticesAreIndependent()
    {
        SpatialData twice = RandomGrids.Table(
            ("x", [0, 1, 0, 1, 0, 1, 0, 1]),
            ("y", [0, 0, 1, 1, 0, 0, 1, 1]),
            ("u", new double[8]),
            ("year", [1, 1, 1, 1, 2, 2, 2, 2])
        );
        NeighbourhoodWeight weights = new NeighbourhoodTemplate(new() { Order = 2 }).WeightsFor(twice, "year", new());
        var model = new AutoLogisticModel(
            new(Formula.Parse("obs ~ u"), twice),
            weights,
            Parameterisation.Symmetric,
            [-0.3, 0.7, 0.8]
        );
        Assert.NotEmpty(model.Plan.Colours);
        Assert.InRange(Test(model, new(8, 50_000), null), Unremarkable, 1);
    }

    [Fact]
    public void MarginalMeansMatchEnumerationGivenSomeResponses()
    {
        double[] known = [double.NaN, 1, double.NaN, double.NaN, 0, double.NaN, double.NaN];
        AutoLogisticModel model = Model(Holed, "stencil", 0.9, Parameterisation.Centred);
        SpatialData predicted = model.Predict(
            new()
            {
                NewData = Holed.WithColumns(Column.OfNumbers("obs", known)),
                Seed = 9,
                Count = 20_000,
            },
            new()
        );
        double[] exact = EnumeratedModel.Given(Exact(model), known);
        foreach (int site in Enumerable.Range(0, known.Length).Where(site => double.IsNaN(known[site])))
        {
            double mean = exact.Select((p, state) => p * EnumeratedModel.Bit(state, site)).Sum();
            Assert.Equal(
                mean,
                predicted.Numbers("Prediction")[site],
                (4 * predicted.Numbers("MonteCarloError")[site]) + 1e-12
            );
        }
    }

    private static AutoLogisticModel Model(
        SpatialData data,
        string kind,
        double dependence,
        Parameterisation parameterisation
    )
    {
        TemplateShape shape = kind switch
        {
            "first" => new() { Order = 1 },
            "wide" => new() { Radius = 3, Power = 1 },
            _ => MixedSigns,
        };
        NeighbourhoodWeight weights = new NeighbourhoodTemplate(shape).WeightsFor(data, null, new());
        if (kind == "irregular")
        {
            weights = new(
                data,
                weights.Matrix.Reweighted((site, other, weight) => weight * (0.5 + ((site + other) % 5 / 4.0))),
                new("irregular")
            );
        }

        return new(new(Formula.Parse("obs ~ u"), data), weights, parameterisation, [-0.3, 0.7, dependence]);
    }

    private static double[] Exact(AutoLogisticModel model) =>
        EnumeratedModel.Probabilities(
            model.Neighbourhood.Matrix,
            [.. model.Data.Numbers("u").Select(u => -0.3 + (0.7 * u))],
            model.Dependence[0],
            EnumeratedModel.Centre(model.Parameterisation)
        );

    private static double Test(AutoLogisticModel model, DrawRequest request, double[]? held)
    {
        IMapSampler sampler = model.Samplers(request, held, new())();
        double[] map = new double[model.SiteCount];
        return EnumeratedModel.GoodnessOfFit(
            held is null ? Exact(model) : EnumeratedModel.Given(Exact(model), held),
            request.Count,
            draw =>
            {
                sampler.Draw(draw, map);
                return EnumeratedModel.StateOf(map);
            }
        );
    }
}
