using AutoModels.Data.Grids;
using AutoModels.Density.Surface;
using AutoModels.Fitting.Posterior;

namespace AutoModels.Density.Capture;

/// <summary>
/// Whether a study can tell of σ, and whether its mask suits it. Each check returns warnings, or throws.
/// </summary>
internal static class CaptureChecks
{
    private const double EdgeDetection = 0.01,
        SafeDetection = 0.001;
    private const int FewMovers = 5,
        Bearings = 16;

    /// <param name="sigmaPriors">The user's prior for each class's σ. One can stand in for movements.</param>
    public static List<string> Movement(CaptureHistory history, AnimalClasses classes, Prior?[] sigmaPriors)
    {
        List<string> warnings = [];
        for (int animalClass = 0; animalClass < Math.Max(1, classes.Names.Length); animalClass++)
        {
            int movers = Movers(history, classes, animalClass);
            string which = classes.Trait is null ? "" : $" whose {classes.Trait} is '{classes.Names[animalClass]}'";
            string none =
                $"No animal{which} in {history.Name} was recaptured at a second trap, so sigma cannot be estimated";
            if (movers == 0 && sigmaPriors[animalClass] is null)
            {
                string instead =
                    history.MovedCount > 0 ? "Leave out -SigmaBy" : "Set traps closer together or for longer";
                throw Errors.BadData(
                    "NoSpatialRecaptures",
                    $"{none}. {instead}, or use -Method Bayes with a -Prior for Sigma from another study."
                );
            }

            if (movers < FewMovers)
            {
                warnings.Add(
                    movers == 0
                        ? $"{none} from the data. It rests on its prior, and so does the density."
                        : $"Only {Phrase.Count(movers, "animal")}{which} came to a second trap. "
                            + "Sigma and the density rest on that, and their limits are rough."
                );
            }
        }

        return warnings;
    }

    public static int Movers(CaptureHistory history, AnimalClasses classes, int animalClass) =>
        history.State.Sessions.Sum(session =>
            session.Animals.Count(animal => classes.Of(animal) == animalClass && session.Moved(animal))
        );

    /// <summary>
    /// Traps may stand on the edge of the habitat, or off it, but a mask that is nowhere near them is a mistake.
    /// </summary>
    public static string[] Coverage(CaptureHistory history, Habitat habitat)
    {
        (double[] x, double[] y) = history.TrapLocations();
        (GridAxis across, GridAxis up) = (habitat.Grid.X, habitat.Grid.Y);
        (double left, double right, double bottom, double top) = (
            across.Coordinate(-0.5),
            across.Coordinate(across.Length - 0.5),
            up.Coordinate(-0.5),
            up.Coordinate(up.Length - 0.5)
        );
        int[] beyond =
        [
            .. Enumerable
                .Range(0, x.Length)
                .Where(trap => x[trap] < left || x[trap] > right || y[trap] < bottom || y[trap] > top),
        ];
        if (beyond.Length == 0)
        {
            return [];
        }

        string where =
            $"the mask {habitat.Mask.Name}, "
            + $"which spans {Phrase.Number(left, 7)} to {Phrase.Number(right, 7)} by "
            + $"{Phrase.Number(bottom, 7)} to {Phrase.Number(top, 7)}";
        string first = $"({Phrase.Exact(x[beyond[0]])}, {Phrase.Exact(y[beyond[0]])})";
        return beyond.Length < x.Length
            ?
            [
                $"{Phrase.Count(beyond.Length, "trap lies", "traps lie")} beyond {where}. The first is at {first}. "
                    + "Check its coordinates, or extend the mask.",
            ]
            : throw Errors.BadData(
                "TrapsOutsideMask",
                $"No trap lies within {where}. The first is at {first}. "
                    + "Give the traps and the mask in the same units and projection."
            );
    }

    /// <summary>
    /// Columns named x and y may hold degrees, in which an array is tiny beside its distance from the origin.
    /// </summary>
    public static string[] Units(CaptureHistory history)
    {
        (double[] x, double[] y) = history.TrapLocations();
        double extent = Math.Max(x.Max() - x.Min(), y.Max() - y.Min()),
            across = Math.Abs(x[0]),
            up = Math.Abs(y[0]);
        return
            extent is > 0 and < 2
            && Math.Max(across, up) > 10 * extent
            && Math.Max(across, up) <= 180
            && Math.Min(across, up) <= 90
            ?
            [
                $"The traps span only {Phrase.Number(extent, 2)} near ({Phrase.Number(x[0])}, {Phrase.Number(y[0])}), "
                    + "as longitude and latitude would. "
                    + "If they are degrees, every distance and area is wrong: project them to metres.",
            ]
            : [];
    }

    public static IEnumerable<string> Mask(CaptureHistory history, Habitat habitat, DetectionModel detection)
    {
        DetectionCurve widest = detection.Curve(Array.IndexOf(detection.Sigmas, detection.Sigmas.Max()));
        int[] outer = [.. habitat.OuterCells()];
        double atEdge = 0;
        foreach (CaptureSession session in history.State.Sessions)
        {
            double[] effort = session.Traps.TotalEffort();
            foreach (int cell in outer)
            {
                atEdge = Math.Max(
                    atEdge,
                    1 - Math.Exp(-session.Traps.Exposure(widest, effort, habitat.X[cell], habitat.Y[cell]))
                );
            }
        }

        if (atEdge > EdgeDetection)
        {
            double buffer = history.State.Sessions.Max(session => SafeBuffer(session.Traps, widest));
            yield return $"An animal at the mask's edge has up to a {Phrase.Number(100 * atEdge, 2)}% "
                + "chance of detection, which is not negligible. "
                + "Unless the habitat ends there, "
                + $"the density is too high: use New-HabitatMask -Buffer {Phrase.Exact(RoundUp(buffer))}.";
        }

        double spacing = Math.Max(habitat.Grid.X.Spacing, habitat.Grid.Y.Spacing),
            sigma = detection.Sigmas.Min();
        if (spacing > sigma)
        {
            yield return $"The mask's cells, {Phrase.Number(spacing)} wide, "
                + $"are coarse beside a sigma of {Phrase.Number(sigma, 3)}, "
                + "which can bias every estimate. "
                + $"Use New-HabitatMask -Spacing {Phrase.Number(sigma / 2, 1)}, or Split-SpatialGrid.";
        }
    }

    /// <summary>To two significant figures.</summary>
    public static double RoundUp(double length)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(length)) - 1);
        return Math.Ceiling(length / unit) * unit;
    }

    // Walks out from the farthest trap on each bearing until detection is negligible.
    private static double SafeBuffer(TrapLayout traps, DetectionCurve curve)
    {
        double[] effort = traps.TotalEffort();
        double buffer = curve.Sigma;
        for (int bearing = 0; bearing < Bearings; bearing++)
        {
            (double north, double east) = double.SinCosPi(2.0 * bearing / Bearings);
            int from = Enumerable
                .Range(0, effort.Length)
                .MaxBy(trap => (east * traps.X[trap]) + (north * traps.Y[trap]));
            while (
                traps.Exposure(curve, effort, traps.X[from] + (east * buffer), traps.Y[from] + (north * buffer))
                > SafeDetection
            )
            {
                buffer *= 1.05;
            }
        }

        return buffer;
    }
}
