using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Samplers;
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
