using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Tables;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Surface;
using AutoModels.Formulas;

namespace AutoModels.Tests.Density;

/// <summary>
/// Two sessions with uneven effort, and their likelihood written out from the definitions, one factor at a time.
/// </summary>
internal sealed class TinyStudy
{
    private const double CellArea = 4;
    private readonly DetectionFunction function;
    private readonly bool bySex;

    public TinyStudy(Detector detector, DetectionFunction function, bool bySex)
    {
        (this.function, this.bySex) = (function, bySex);
        SpatialData grid = BlankGrid.Rectangle(15, 10, 2);
        Mask = grid.WithColumns(
            Column.OfNumbers("cover", [.. Enumerable.Range(0, grid.SiteCount).Select(cell => Math.Sin(cell * 0.7))])
        );
        var traps = new TrapLayout(
            ["a", "b", "c", "d"],
            [8, 13, 9.5, 18],
            [7, 8, 12, 11],
            [
                [1, 2, 0, 1],
                [1, 0.5, 1, 1],
                [1, 2, 0, 1],
            ]
        );
        int many = detector == Detector.Count ? 3 : 1;
        Encounter[] sameOccasion = detector == Detector.Multi ? [] : [new(1, 0, 1)];
        CaptureSession[] sessions =
        [
            new(
                "1",
                traps,
                [
                    new("1", ["F"], [new(0, 0, many), new(2, 1, 1), .. sameOccasion]),
                    new("2", ["M"], [new(1, 0, 1), new(1, 1, many), new(0, 2, 1)]),
                    new("3", [null], [new(1, 2, 1)]),
                ]
            ),
            new(
                "2",
                traps with
                {
                    Effort = traps.Effort[..2],
                },
                [new("1", ["M"], [new(3, 0, 1), new(2, 1, 1)]), new("4", [null], [new(0, 0, 1), new(0, 1, 1)])]
            ),
        ];
        History = new(new("tiny", detector, ["sex"], sessions));
    }

    public SpatialData Mask { get; }

    public CaptureHistory History { get; }

    /// <summary>Intercept, cover, the base rate, σ and the proportions.</summary>
    public double[] Natural => bySex ? [-3.5, 0.6, 0.4, 2.5, 4, 0.35, 0.65] : [-3.5, 0.6, 0.4, 3];

    private double[] Proportions => bySex ? Natural[5..] : [1];

    private IEnumerable<int> Cells => Enumerable.Range(0, Mask.SiteCount);

    public CaptureLikelihood Likelihood(int? ceiling = null, string formula = "~ cover") =>
        new(
            new(Quadrature.Of(Formula.Parse(formula), Mask), new()),
            History,
            function,
            new(History, bySex ? "sex" : null),
            ceiling
        );

    public double DirectLogLikelihood(int? ceiling)
    {
        double sum = 0;
        foreach (CaptureSession session in History.State.Sessions)
        {
            int n = session.Animals.Length;
            double detectable = Cells.Sum(Expected) - Joint(session, new("unseen", [null], [])).Sum();
            sum += session.Animals.Sum(animal => Math.Log(Joint(session, animal).Sum()));
            sum += ceiling is int most
                ? Enumerable.Range(0, n).Sum(i => Math.Log((most - i) / (double)most))
                    + ((most - n) * Math.Log(1 - (detectable / most)))
                : -detectable;
        }

        // One female and two males are known.
        return sum - (bySex ? Math.Log(1.0 / 3) + (2 * Math.Log(2.0 / 3)) : 0);
    }

    /// <summary>The expected number of centres in each cell whose animals have this history and sex.</summary>
    public double[] Joint(CaptureSession session, Animal animal) =>
        [
            .. Cells.Select(cell =>
                Expected(cell)
                * Proportions
                    .Select(
                        (share, sex) =>
                            bySex && animal.Traits[0] is { } known && known != (sex == 0 ? "F" : "M")
                                ? 0
                                : share * Chance(session.Traps, animal, cell, Natural[3 + sex])
                    )
                    .Sum()
            ),
        ];

    private double Expected(int cell) => CellArea * Math.Exp(Natural[0] + (Natural[1] * Mask.Numbers("cover")[cell]));

    private double Chance(TrapLayout traps, Animal animal, int cell, double sigma)
    {
        double chance = 1;
        for (int occasion = 0; occasion < traps.Effort.Length; occasion++)
        {
            double[] rates =
            [
                .. traps
                    .Effort[occasion]
                    .Select(
                        (effort, trap) =>
                            effort
                            * Rate(
                                double.Hypot(
                                    traps.X[trap] - Mask.Numbers("x")[cell],
                                    traps.Y[trap] - Mask.Numbers("y")[cell]
                                ),
                                sigma
                            )
                    ),
            ];
            int[] counts =
            [
                .. rates.Select(
                    (_, trap) =>
                        animal.Encounters.Where(at => at.Trap == trap && at.Occasion == occasion).Sum(at => at.Count)
                ),
            ];
            chance *= History.Detector switch
            {
                Detector.Count => rates
                    .Zip(counts, (rate, count) =>
                        Math.Exp(-rate)
                        * Math.Pow(rate, count)
                        / Enumerable.Range(1, count).Aggregate(1.0, (a, b) => a * b)
                    )
                    .Aggregate((a, b) => a * b),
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

    private double Rate(double distance, double sigma) =>
        function switch
        {
            DetectionFunction.HazardHalfNormal => Natural[2] * Math.Exp(-distance * distance / (2 * sigma * sigma)),
            DetectionFunction.HalfNormal => -Math.Log(
                1 - (Natural[2] * Math.Exp(-distance * distance / (2 * sigma * sigma)))
            ),
            _ => -Math.Log(1 - (Natural[2] * Math.Exp(-distance / sigma))),
        };
}
