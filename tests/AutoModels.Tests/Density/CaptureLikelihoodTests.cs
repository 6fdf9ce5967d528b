using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Surface;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Tests.Density;

public class CaptureLikelihoodTests
{
    public static MatrixTheoryData<Detector, DetectionFunction, bool> Models =>
        new(Enum.GetValues<Detector>(), Enum.GetValues<DetectionFunction>(), [false, true]);

    [Theory]
    [MemberData(nameof(Models))]
    public void EqualsTheDirectSum(Detector detector, DetectionFunction function, bool bySex)
    {
        var study = new TinyStudy(detector, function, bySex);
        foreach (int? ceiling in new int?[] { null, 30 })
        {
            CaptureLikelihood likelihood = study.Likelihood(ceiling);
            double[] point = likelihood.ToWorking(study.Natural);
            Assert.Equal(study.DirectLogLikelihood(ceiling), likelihood.Evaluate(point, [], new()), 1e-10);
            Assert.Equal(
                study.DirectLogLikelihood(ceiling),
                likelihood.Evaluate(point, new double[point.Length], new()),
                1e-10
            );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void GradientsEqualDifferences(Detector detector, DetectionFunction function, bool bySex)
    {
        var study = new TinyStudy(detector, function, bySex);
        foreach (CaptureLikelihood likelihood in new[] { study.Likelihood(), study.Likelihood(30, "~ I(x / 100)") })
        {
            double[] point = likelihood.ToWorking(study.Natural),
                analytic = new double[point.Length],
                numerical = new double[point.Length],
                unseen = new double[point.Length];
            FiniteDifferences.WithGradient(at => likelihood.Evaluate(at, [], new()))(point, numerical);
            FiniteDifferences.WithGradient(at =>
                double.IsFinite(likelihood.Evaluate(at, [], new())) ? likelihood.Unseen(1) : double.NaN
            )(point, unseen);
            likelihood.Evaluate(point, analytic, new());
            Assert.All(numerical.Zip(analytic), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
            Assert.All(unseen.Zip(likelihood.UnseenGradient(1)), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
        }
    }

    [Fact]
    public void CentresFollowBayesRule()
    {
        var study = new TinyStudy(Detector.Multi, DetectionFunction.HalfNormal, bySex: true);
        CaptureLikelihood likelihood = study.Likelihood();
        CaptureSession session = study.History.State.Sessions[0];
        likelihood.Evaluate(likelihood.ToWorking(study.Natural), [], new());
        double[][] found = Array.ConvertAll(session.Animals, _ => new double[study.Mask.SiteCount]);
        CentrePosterior.OfSeen(
            likelihood,
            0,
            (animal, _, start, chances) => Vectors.AddScaled(found[animal].AsSpan(start, chances.Length), 1, chances),
            new()
        );
        foreach (
            (double[] chances, double[] joint) in found.Zip(
                session.Animals.Select(animal => study.Joint(session, animal))
            )
        )
        {
            Assert.All(joint.Zip(chances), pair => Assert.Equal(pair.First / joint.Sum(), pair.Second, 1e-12));
        }

        double[] unseen = CentrePosterior.OfUnseen(likelihood, 0, likelihood.Surface, new());
        Assert.All(study.Joint(session, new("unseen", [null], [])).Zip(unseen), pair =>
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
        var likelihood = new CaptureLikelihood(
            new(Quadrature.Of(Formula.Parse("~ 1"), BlankGrid.Rectangle(2, 2, 2)), new()),
            history,
            DetectionFunction.HalfNormal,
            new(history, null),
            null
        );
        double p = 0.4 * Math.Exp(-1);
        Assert.Equal(
            Math.Log(16) + (400 * Math.Log(p)) + (2600 * Math.Log(1 - p)) - 16,
            likelihood.Evaluate(likelihood.ToWorking([0, 0.4, 1]), [], new()),
            1e-8
        );
    }

    [Fact]
    public void AMaskOfManyChunksSumsAsOneOnAnyNumberOfThreads()
    {
        // Cells far from every trap add nothing, wherever the chunks' borders fall.
        var study = new TinyStudy(Detector.Proximity, DetectionFunction.HalfNormal, bySex: true);
        double Value(int width, int threads)
        {
            SpatialData mask = BlankGrid.Rectangle(width, 120, 0.5);
            var likelihood = new CaptureLikelihood(
                new(Quadrature.Of(Formula.Parse("~ 1"), mask), new()),
                study.History,
                DetectionFunction.HalfNormal,
                new(study.History, "sex"),
                null
            );
            return likelihood.Evaluate(
                likelihood.ToWorking([-3.5, .. study.Natural[2..]]),
                new double[likelihood.Size],
                new(threads)
            );
        }

        Assert.Equal(Value(400, 1), Value(400, 3));
        Assert.Equal(Value(110, 1), Value(400, 1), 1e-10);
    }

    // The score has mean 0 at the true parameters only if the simulator and the likelihood describe the same process.
    [Theory]
    [InlineData(Detector.Count, DetectionFunction.Exponential, null)]
    [InlineData(Detector.Proximity, DetectionFunction.HalfNormal, 25)]
    [InlineData(Detector.Multi, DetectionFunction.HazardHalfNormal, null)]
    public void SimulatedStudiesHaveNoScoreOnAverage(Detector detector, DetectionFunction function, int? ceiling)
    {
        var study = new TinyStudy(detector, function, bySex: true);
        var surface = new DensitySurface(
            Quadrature.Of(Formula.Parse("~ I(x / 30)"), HabitatMask.OfRectangle([0, 26], [0, 18], 1)),
            new()
        );
        var scale = new DetectionScale(function, ["F", "M"]);
        var plan = new TrappingPlan(
            detector,
            study.History.State.Sessions,
            scale.Model(study.Natural.AsSpan(2)),
            "sex",
            ["F", "M"],
            0.3
        );
        var simulation = new DensitySimulation(
            new("", surface.Habitat.Mask, study.Natural[..2], ceiling, plan),
            surface.Quadrature
        );
        double[][] scores =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(draw =>
                {
                    var history = (CaptureHistory)simulation.Draw(1, draw, new());
                    var likelihood = new CaptureLikelihood(
                        surface,
                        history,
                        function,
                        new(history, "sex", ["F", "M"]),
                        ceiling
                    );
                    double[] score = new double[likelihood.Size];
                    likelihood.Evaluate(likelihood.ToWorking(study.Natural), score, new(1));
                    return score;
                }),
        ];
        for (int parameter = 0; parameter < scores[0].Length; parameter++)
        {
            double[] values = Array.ConvertAll(scores, score => score[parameter]);
            Assert.Equal(0, Sample.Mean(values), 4 * Sample.StandardDeviation(values) / Math.Sqrt(values.Length));
        }
    }
}
