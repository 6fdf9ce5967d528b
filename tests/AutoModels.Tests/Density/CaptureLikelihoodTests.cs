using AutoModels.Data.Grids;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Capture.Simulation;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Tests.Density;

public class CaptureLikelihoodTests
{
    public static MatrixTheoryData<Detector, DetectionFunction> Detectors =>
        new(Enum.GetValues<Detector>(), Enum.GetValues<DetectionFunction>());

    [Theory]
    [MemberData(nameof(Detectors))]
    public void EachKindOfTermEqualsTheDirectSum(Detector detector, DetectionFunction function) =>
        Assert.All(TinyModel.All, model =>
        {
            var study = new TinyStudy(detector, function, model.Value);
            foreach (int? ceiling in new int?[] { null, 60 })
            {
                CaptureLikelihood likelihood = study.Likelihood(ceiling);
                double[] point = study.Point(likelihood);
                double direct = study.DirectLogLikelihood(ceiling);
                Assert.Equal(direct, likelihood.Evaluate(point, [], new()), 1e-10);
                Assert.Equal(direct, likelihood.Evaluate(point, new double[point.Length], new()), 1e-10);
            }
        });

    [Theory]
    [MemberData(nameof(Detectors))]
    public void GradientsEqualDifferences(Detector detector, DetectionFunction function)
    {
        var sloping = new TinyModel { Density = new("~ I(x / 100)", [-3.5, 0.6], _ => []) };
        Assert.All(TinyModel.All.Values.Append(sloping), model =>
        {
            var study = new TinyStudy(detector, function, model);
            foreach (CaptureLikelihood likelihood in new[] { study.Likelihood(), study.Likelihood(60) })
            {
                double[] point = study.Point(likelihood);
                double[] analytic = new double[point.Length];
                double[] numerical = new double[point.Length];
                double[] unseen = new double[point.Length];
                FiniteDifferences.WithGradient(at => likelihood.Evaluate(at, [], new()))(point, numerical);
                FiniteDifferences.WithGradient(at =>
                    double.IsFinite(likelihood.Evaluate(at, [], new())) ? likelihood.Unseen(1) : double.NaN
                )(point, unseen);
                likelihood.Evaluate(point, analytic, new());
                Assert.All(numerical.Zip(analytic), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
                Assert.All(unseen.Zip(likelihood.UnseenGradient(1)), pair =>
                    Assert.Equal(pair.First, pair.Second, 1e-6)
                );
            }
        });
    }

    [Fact]
    public void ReportedValuesLeadBackToTheirPoint() => Assert.All(TinyModel.All.Values, model =>
        {
            var study = new TinyStudy(Detector.Count, DetectionFunction.HalfNormal, model);
            CaptureLikelihood likelihood = study.Likelihood();
            double[] point = study.Point(likelihood);
            double[] natural = likelihood.ToNatural(point);
            double[] given =
            [
                .. model.Density.Coefficients,
                .. model.Detection.Coefficients,
                .. model.Sigma.Coefficients,
            ];
            Assert.All(given.Zip(natural), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
            Assert.All(point.Zip(likelihood.ToWorking(likelihood.Names, natural)), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-12)
            );
        });

    [Theory]
    [InlineData("sigma by sex")]
    [InlineData("everything")]
    public void CentresFollowBayesRule(string model)
    {
        var study = new TinyStudy(Detector.Multi, DetectionFunction.HalfNormal, TinyModel.All[model]);
        CaptureLikelihood likelihood = study.Likelihood();
        Animal[] animals = study.History.State.Sessions[0].Animals;
        likelihood.Evaluate(study.Point(likelihood), [], new());
        double[][] found = Array.ConvertAll(animals, _ => new double[study.Mask.SiteCount]);
        CentrePosterior.OfSeen(
            likelihood,
            0,
            (animal, _, start, chances) => Vectors.AddScaled(found[animal].AsSpan(start, chances.Length), 1, chances),
            new()
        );
        foreach ((double[] chances, double[] joint) in found.Zip(animals.Select(animal => study.Joint(0, animal))))
        {
            Assert.All(joint.Zip(chances), pair => Assert.Equal(pair.First / joint.Sum(), pair.Second, 1e-12));
        }

        double[] unseen = CentrePosterior.OfUnseen(likelihood, 0, likelihood.Population, new());
        Assert.All(study.Joint(0, new("unseen", [null], [])).Zip(unseen), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-12)
        );
    }

    [Fact]
    public void ALongHistoryDoesNotUnderflow()
    {
        // Every cell is at √2 from the one trap, so the integral is 16 times a binomial probability of about e^-1170.
        const int Occasions = 3000;
        var traps = new TrapLayout(["a"], [1], [1], [.. Enumerable.Repeat(new[] { 1.0 }, Occasions)]);
        var animal = new Animal(
            "1",
            [],
            [.. Enumerable.Range(0, 400).Select(occasion => new Encounter(0, occasion, 1))]
        );
        var history = new CaptureHistory(new("long", Detector.Proximity, [], [new("1", traps, [animal])]));
        var layers = Layers.Of(Formula.Parse("~ 1"), BlankGrid.Rectangle(2, 2, 2), Strata.None, new());
        var terms = new DetectionTerms(DetectionFunction.HalfNormal, "~ 1", "~ 1");
        var scale = new DetectionScale(terms, StudyVariables.Of(history, null), [], densityByClass: false);
        var likelihood = new CaptureLikelihood(Population.Of(layers, new()), history, scale, new(history, null), null);
        double p = 0.4 * Math.Exp(-1);
        Assert.Equal(
            Math.Log(16) + (400 * Math.Log(p)) + (2600 * Math.Log(1 - p)) - 16,
            likelihood.Evaluate([0, LogisticCurve.Logit(0.4), 0], [], new()),
            1e-8
        );
    }

    [Fact]
    public void AMaskOfManyChunksSumsAsOneOnAnyNumberOfThreads()
    {
        // Cells far from every trap add nothing, wherever the chunks' borders fall.
        TinyModel model = TinyModel.All["sigma by sex"] with
        {
            Density = new("~ 1", [-3.5], _ => []),
            Detection = TinyModel.All["bk"].Detection,
        };
        var study = new TinyStudy(Detector.Proximity, DetectionFunction.HalfNormal, model);
        double Value(int width, int threads)
        {
            CaptureLikelihood likelihood = study.Likelihood(mask: BlankGrid.Rectangle(width, 120, 0.5));
            return likelihood.Evaluate(study.Point(likelihood), new double[likelihood.Size], new(threads));
        }

        Assert.Equal(Value(400, 1), Value(400, 3));
        Assert.Equal(Value(110, 1), Value(400, 1), 1e-10);
    }

    // The score has mean 0 at the true parameters only if the simulator and the likelihood describe the same process.
    [Theory]
    [InlineData(Detector.Count, DetectionFunction.Exponential, null, "everything")]
    [InlineData(Detector.Proximity, DetectionFunction.HalfNormal, 25, "sigma by sex")]
    [InlineData(Detector.Proximity, DetectionFunction.HalfNormal, null, "b")]
    [InlineData(Detector.Multi, DetectionFunction.HazardHalfNormal, 40, "everything")]
    public void SimulatedStudiesHaveNoScoreOnAverage(
        Detector detector,
        DetectionFunction function,
        int? ceiling,
        string name
    )
    {
        // The cells are fine, since the likelihood puts an animal at the centre of its cell.
        TinyModel model = TinyModel.All[name] with { HasOwnMasks = false };
        model = model with
        {
            Density = model.Density with
            {
                Formula = model.Density.Formula.Replace("cover", "I(x / 30)", StringComparison.Ordinal),
            },
        };
        var study = new TinyStudy(detector, function, model);
        CaptureLikelihood truth = study.Likelihood(ceiling, HabitatMask.OfRectangle([0, 26], [0, 18], 1));
        double[] point = study.Point(truth);
        var plan = new TrappingPlan(
            detector,
            study.History.State.Sessions,
            new(function, model.Detection.Formula, model.Sigma.Formula),
            truth.Names.Zip(truth.ToNatural(point)).ToDictionary(),
            truth.Classes.Trait,
            truth.Classes.Names,
            0.3
        );
        Layers layers = truth.Population.Layers;
        var simulation = new DensitySimulation(new("", layers.Mask, model.Density.Coefficients, ceiling, plan), layers);
        double[] Score(int draw)
        {
            var history = (CaptureHistory)simulation.Draw(1, draw, new());
            var likelihood = new CaptureLikelihood(
                truth.Population,
                history,
                truth.Scale,
                truth.Classes.For(history),
                ceiling
            );
            double[] score = new double[likelihood.Size];
            likelihood.Evaluate(point, score, new(1));
            return score;
        }

        double[][] scores = [.. Enumerable.Range(0, 400).Select(Score)];
        for (int parameter = 0; parameter < point.Length; parameter++)
        {
            double[] values = Array.ConvertAll(scores, score => score[parameter]);
            Assert.Equal(0, Sample.Mean(values), 4 * Sample.StandardDeviation(values) / Math.Sqrt(values.Length));
        }
    }
}
