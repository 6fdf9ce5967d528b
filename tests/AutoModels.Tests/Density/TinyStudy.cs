using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Formulas;

namespace AutoModels.Tests.Density;

/// <summary>
/// Two sessions with uneven effort, and their likelihood written out from the definitions, one factor at a time.
/// </summary>
internal sealed class TinyStudy
{
    private const double CellArea = 4;
    private static readonly double[] Heights = [1.2, -0.5, 0.3, 2];
    private static readonly string[] Baits = ["fish", "none", "none", "fish"];
    private static readonly double[] Rain = [0.5, 2, 0.5];
    private static readonly double[] Mast = [3, 5];
    private readonly DetectionFunction function;
    private readonly TinyModel model;

    public TinyStudy(Detector detector, DetectionFunction function, TinyModel model)
    {
        this.function = function;
        this.model = model;
        SpatialData grid = BlankGrid.Rectangle(15, 10, 2);
        Mask = grid.WithColumns(
            Column.OfNumbers("cover", [.. Enumerable.Range(0, grid.SiteCount).Select(cell => Math.Sin(cell * 0.7))])
        );
        double[][] effort =
        [
            [1, 2, 0, 1],
            [1, 0.5, 1, 1],
            [1, 2, 0, 1],
        ];
        var traps = new TrapLayout(["a", "b", "c", "d"], [8, 13, 9.5, 18], [7, 8, 12, 11], effort)
        {
            Covariates = [Column.OfNumbers("height", Heights), Column.OfTexts("bait", Baits)],
        };
        int many = detector == Detector.Count ? 3 : 1;
        Encounter[] sameOccasion = detector == Detector.Multi ? [] : [new(1, 0, 1)];
        Animal[] first =
        [
            new("1", ["F"], [new(0, 0, many), new(2, 1, 1), .. sameOccasion]),
            new("2", ["M"], [new(1, 1, many), new(1, 0, 1), new(0, 2, 1)]),
            new("3", [null], [new(1, 2, 1)]),
            new("4", [null], [new(3, 1, 1), new(3, 2, many)]),
        ];
        Animal[] second =
        [
            new("1", ["M"], [new(3, 0, 1), new(2, 1, 1)]),
            new("4", [null], [new(0, 0, 1), new(0, 1, 1)]),
        ];
        CaptureSession Session(int index, TrapLayout layout, Animal[] animals) =>
            new($"{index + 1}", layout, animals)
            {
                Covariates = [Column.OfNumbers("mast", [Mast[index]])],
                OccasionCovariates = [Column.OfNumbers("rain", Rain[..layout.Effort.Length])],
            };
        CaptureSession[] sessions = [Session(0, traps, first), Session(1, traps with { Effort = effort[..2] }, second)];
        History = new(new("tiny", detector, ["sex"], sessions));
    }

    public SpatialData Mask { get; }

    public CaptureHistory History { get; }

    /// <summary>The first session has the lower eight rows of cells, and the second the upper seven.</summary>
    public MaskParts? Parts =>
        model.HasOwnMasks
            ? new(
                [
                    [.. Enumerable.Range(0, 120)],
                    [.. Enumerable.Range(45, 105)],
                ],
                [0, 1]
            )
            : null;

    public CaptureLikelihood Likelihood(int? ceiling = null, SpatialData? mask = null)
    {
        mask ??= Mask;
        var study = StudyVariables.Of(History, null);
        var classes = new AnimalClasses(History, model.HasSex ? "sex" : null);
        var formula = Formula.Parse(model.Density.Formula);
        var strata = Strata.Of(study, formula, mask, classes.Names, Parts);
        var terms = new DetectionTerms(function, model.Detection.Formula, model.Sigma.Formula);
        var scale = new DetectionScale(terms, study, classes.Names, strata.Classes is not null);
        return new(Population.Of(Layers.Of(formula, mask, strata, new()), new()), History, scale, classes, ceiling);
    }

    /// <summary>The model's coefficients on a likelihood's working scale.</summary>
    public double[] Point(CaptureLikelihood likelihood) =>
        [
            .. likelihood.Population.Basis.ToWorking(model.Density.Coefficients),
            .. likelihood.Scale.Base.FromCoefficients(model.Detection.Coefficients),
            .. likelihood.Scale.Sigma.FromCoefficients(model.Sigma.Coefficients),
            .. likelihood.Scale.ShareNames.Skip(1).Select(_ => Math.Log(model.Shares[1] / model.Shares[0])),
        ];

    public double DirectLogLikelihood(int? ceiling)
    {
        double sum = 0;
        for (int session = 0; session < History.SessionCount; session++)
        {
            Animal[] animals = History.State.Sessions[session].Animals;
            double expected = Cells(session)
                .Sum(cell => model.Shares.Select((_, sex) => Count(session, cell, sex)).Sum());
            double detectable = expected - Joint(session, new("unseen", [null], [])).Sum();
            sum += animals.Sum(animal => Math.Log(Joint(session, animal).Sum()));
            sum += ceiling is int most
                ? Enumerable.Range(0, animals.Length).Sum(i => Math.Log((most - i) / (double)most))
                    + ((most - animals.Length) * Math.Log(1 - (detectable / most)))
                : -detectable;
        }

        // One female and two males are known.
        return sum - (model.HasSex ? Math.Log(1.0 / 3) + (2 * Math.Log(2.0 / 3)) : 0);
    }

    /// <summary>The expected number of centres in each cell whose animals have this history and sex.</summary>
    public double[] Joint(int session, Animal animal)
    {
        bool MayBe(int sex) => !model.HasSex || animal.Traits[0] is null || animal.Traits[0] == (sex == 0 ? "F" : "M");
        int[] sexes = [.. Enumerable.Range(0, model.Shares.Length).Where(MayBe)];
        return
        [
            .. Cells(session)
                .Select(cell => sexes.Sum(sex => Count(session, cell, sex) * Chance(session, animal, cell, sex))),
        ];
    }

    private static double Poisson(double rate, int count) =>
        Math.Exp(-rate) * Math.Pow(rate, count) / Enumerable.Range(1, count).Aggregate(1.0, (a, b) => a * b);

    private IEnumerable<int> Cells(int session) => Parts?.Rows[session] ?? Enumerable.Range(0, Mask.SiteCount);

    private double Count(int session, int cell, int sex)
    {
        var place = new Situation
        {
            Session = session,
            Mast = Mast[session],
            Male = sex,
            Cover = Mask.Numbers("cover")[cell],
        };
        return CellArea * model.Shares[sex] * Math.Exp(model.Density.At(place));
    }

    private double Chance(int session, Animal animal, int cell, int sex)
    {
        TrapLayout traps = History.State.Sessions[session].Traps;
        double Rate(int trap, int occasion)
        {
            Encounter[] before = Array.FindAll(animal.Encounters, at => at.Occasion < occasion);
            var now = new Situation
            {
                Session = session,
                Mast = Mast[session],
                Male = sex,
                Occasion = occasion,
                Rain = Rain[occasion],
                Height = Heights[trap],
                Unbaited = Baits[trap] == "none" ? 1 : 0,
                B = before.Length > 0 ? 1 : 0,
                Bk = before.Any(at => at.Trap == trap) ? 1 : 0,
            };
            double distance = double.Hypot(
                traps.X[trap] - Mask.Numbers("x")[cell],
                traps.Y[trap] - Mask.Numbers("y")[cell]
            );
            return traps.Effort[occasion][trap]
                * Hazard(model.Detection.At(now), distance / Math.Exp(model.Sigma.At(now)));
        }

        double chance = 1;
        for (int occasion = 0; occasion < traps.Effort.Length; occasion++)
        {
            double[] rates = [.. traps.Names.Select((_, trap) => Rate(trap, occasion))];
            int Caught(int trap) =>
                animal.Encounters.Where(at => at.Trap == trap && at.Occasion == occasion).Sum(at => at.Count);
            int[] counts = [.. rates.Select((_, trap) => Caught(trap))];
            chance *= History.Detector switch
            {
                Detector.Count => rates.Zip(counts, Poisson).Aggregate((a, b) => a * b),
                Detector.Proximity => rates
                    .Zip(counts, (rate, count) => count == 1 ? 1 - Math.Exp(-rate) : Math.Exp(-rate))
                    .Aggregate((a, b) => a * b),
                _ => Array.IndexOf(counts, 1) is >= 0 and int trap
                    ? (1 - Math.Exp(-rates.Sum())) * rates[trap] / Math.Max(rates.Sum(), double.Epsilon)
                    : Math.Exp(-rates.Sum()),
            };
        }

        return chance;
    }

    private double Hazard(double linked, double sigmas) =>
        function switch
        {
            DetectionFunction.HazardHalfNormal => Math.Exp(linked - (sigmas * sigmas / 2)),
            DetectionFunction.HalfNormal => -Math.Log(1 - (Math.Exp(-sigmas * sigmas / 2) / (1 + Math.Exp(-linked)))),
            _ => -Math.Log(1 - (Math.Exp(-sigmas) / (1 + Math.Exp(-linked)))),
        };
}
