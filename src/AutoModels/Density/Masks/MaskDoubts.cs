using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Numerics;

namespace AutoModels.Density.Masks;

/// <summary>Whether the sessions' masks suit a fitted detection function.</summary>
internal sealed class MaskDoubts
{
    private const double EdgeDetection = 0.01;
    private const double SafeDetection = 0.001;
    private const int Bearings = 16;
    private readonly double atEdge;

    // How far from the traps the farthest edge lies, if some edge is too near them.
    private readonly double reach = double.PositiveInfinity;
    private readonly double cellSide;
    private readonly double leastSigma;

    /// <param name="working">The detection parameters.</param>
    public MaskDoubts(Layers layers, DetectionScale scale, double[] working, Work work)
    {
        DetectionCurve[][] curves = scale.Curves(working);
        SessionSettings[] sessions = scale.Settings.Sessions;
        foreach (IGrouping<Habitat, int> site in layers.Sessions.GroupBy(layers.HabitatOf))
        {
            Habitat habitat = site.Key;
            cellSide = Math.Max(cellSide, Math.Max(habitat.Width, habitat.Height));
            int[] edge = [.. habitat.OuterCells()];
            foreach (int session in site)
            {
                work.CheckCancelled();
                double exposure = edge.Max(cell =>
                    Exposure(sessions[session], curves, habitat.X[cell], habitat.Y[cell])
                );
                atEdge = Math.Max(atEdge, 1 - Math.Exp(-exposure));
                if (atEdge > EdgeDetection)
                {
                    TrapLayout traps = sessions[session].Traps;
                    reach = Math.Min(reach, edge.Max(cell => NearestTrap(traps, habitat.X[cell], habitat.Y[cell])));
                }
            }
        }

        double[] logSigmas = scale.Sigma.Predictor(working.AsSpan(scale.Base.Size));
        leastSigma = Math.Exp(scale.Settings.LeastMean(logSigmas));
        if (atEdge > EdgeDetection)
        {
            WiderBuffer = HabitatMask.RoundUp(sessions.Max(session => SafeBuffer(session, curves)));
        }
    }

    /// <summary>A buffer that is wide enough, or null if the mask already is.</summary>
    public double? WiderBuffer { get; }

    /// <summary>A spacing that is fine enough, or null if the mask already is.</summary>
    public double? FinerSpacing => cellSide > leastSigma ? leastSigma / 2 : null;

    /// <summary>
    /// Traps may stand on the edge of the habitat, or off it, but a mask that is nowhere near them is a mistake.
    /// </summary>
    public static IEnumerable<string> Coverage(CaptureSession[] sessions, Layers layers) =>
        layers
            .Sessions.GroupBy(layers.HabitatOf)
            .SelectMany(site =>
                Coverage(
                    [.. site.SelectMany(session => sessions[session].Traps.X)],
                    [.. site.SelectMany(session => sessions[session].Traps.Y)],
                    site.Key,
                    layers.Strata.Parts is null ? "" : $" for session '{sessions[site.First()].Name}'"
                )
            );

    public IEnumerable<string> Warnings()
    {
        if (WiderBuffer is double buffer)
        {
            string advice =
                reach < buffer
                    ? "Unless the habitat ends there, the density is too high: "
                        + $"use New-HabitatMask -Buffer {Phrase.Exact(buffer)}."
                    : "The mask is wide enough elsewhere, so this is right if the habitat ends there, as at a coast. "
                        + "If not, the density is too high: "
                        + $"extend the mask to {Phrase.Exact(buffer)} from every trap.";
            yield return $"An animal at the mask's edge has up to a {Phrase.Number(100 * atEdge, 2)}% "
                + $"chance of detection, which is not negligible. {advice}";
        }

        if (FinerSpacing is double spacing)
        {
            yield return $"The mask's cells, {Phrase.Number(cellSide)} wide, "
                + $"are coarse beside a sigma of {Phrase.Number(leastSigma, 3)}, "
                + "which can bias every estimate. "
                + $"Use New-HabitatMask -Spacing {Phrase.Number(spacing, 1)}, or Split-SpatialGrid.";
        }
    }

    private static string[] Coverage(double[] x, double[] y, Habitat habitat, string whose)
    {
        (double left, double right) = Span(habitat.X, habitat.Width);
        (double bottom, double top) = Span(habitat.Y, habitat.Height);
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
            $"the mask {habitat.Mask.Name}{whose}, "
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

    private static (double Low, double High) Span(double[] centres, double side)
    {
        (double low, double high) = Vectors.Range(centres);
        return (low - (side / 2), high + (side / 2));
    }

    private static double NearestTrap(TrapLayout traps, double x, double y) =>
        Math.Sqrt(Enumerable.Range(0, traps.X.Length).Min(trap => traps.SquaredDistance(trap, x, y)));

    // That of the class that is most easily detected there.
    private static double Exposure(SessionSettings session, DetectionCurve[][] curves, double x, double y)
    {
        double most = 0;
        foreach (DetectionCurve[] ofClass in curves)
        {
            most = Math.Max(most, session.Exposure(ofClass, x, y));
        }

        return most;
    }

    // Walks out from the farthest trap on each bearing until detection is negligible.
    private double SafeBuffer(SessionSettings session, DetectionCurve[][] curves)
    {
        TrapLayout traps = session.Traps;
        double buffer = Math.Max(leastSigma, cellSide);
        for (int bearing = 0; bearing < Bearings; bearing++)
        {
            (double north, double east) = double.SinCosPi(2.0 * bearing / Bearings);
            int from = Enumerable
                .Range(0, traps.X.Length)
                .MaxBy(trap => (east * traps.X[trap]) + (north * traps.Y[trap]));
            double Reached() =>
                Exposure(session, curves, traps.X[from] + (east * buffer), traps.Y[from] + (north * buffer));
            while (Reached() > SafeDetection)
            {
                buffer *= 1.05;
            }
        }

        return buffer;
    }
}
