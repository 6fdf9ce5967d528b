using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Density.Inference;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Surface;

/// <summary>
/// Draws points from a density surface by thinning, and then captures if the model has traps. Any thread may use it.
/// </summary>
internal sealed class DensitySimulation
{
    public const string Subject = "A density model";
    private const double MostExpected = 1e7;
    private readonly DensityModelState model;
    private readonly Quadrature quadrature;
    private readonly double[] logBounds,
        cumulative;
    private readonly double expected;

    public DensitySimulation(DensityModelState model, Quadrature quadrature)
    {
        (this.model, this.quadrature) = (model, quadrature);
        expected = Expected(model, quadrature);
        double[] predictor = quadrature.Nodes.LinearPredictor(model.Coefficients);
        (logBounds, cumulative) = (new double[quadrature.Habitat.CellCount], new double[quadrature.Habitat.CellCount]);
        for (int cell = 0; cell < logBounds.Length; cell++)
        {
            (double low, double high) = (predictor[cell], predictor[cell]);
            for (int node = cell; node < predictor.Length; node += logBounds.Length)
            {
                (low, high) = (Math.Min(low, predictor[node]), Math.Max(high, predictor[node]));
            }

            // A plane rises by under 0.37 of its range over the nodes between them and the cell's corner. The rest
            // allows for curvature.
            logBounds[cell] = quadrature.IsContinuous ? high + (0.5 * (high - low)) + 0.1 : high;
            cumulative[cell] = (cell > 0 ? cumulative[cell - 1] : 0) + Math.Exp(logBounds[cell]);
        }
    }

    /// <summary>E(N), or an error if no population could be drawn with it.</summary>
    public static double Expected(DensityModelState model, Quadrature quadrature)
    {
        double expected = quadrature.ExpectedCounts(model.Coefficients).Sum();
        string found = $"The model expects {Phrase.Number(expected)} in the mask";
        return !(expected <= MostExpected)
                ? throw Errors.OverLimit(
                    "TooManyPoints",
                    $"{found}, over the limit of {Phrase.Whole((long)MostExpected)}. "
                        + "The coefficients give the log of the number per squared coordinate unit: "
                        + "lower the Intercept."
                )
            : expected > model.Ceiling
                ? throw Errors.BadArgument(
                    "CeilingTooLow",
                    $"{found}, which is above the ceiling of {model.Ceiling}. Raise -Ceiling, or lower the Intercept."
                )
            : expected;
    }

    public static IEnumerable<object> Run(DensityModelState model, SimulationRequest request, Work work)
    {
        request.Draws.RefuseSampler(Subject);
        if (request.Conditional)
        {
            throw Errors.NotForThisModel(
                $"{Subject} draws whole new populations. Leave out -Conditional. For where the real animals were, "
                    + "use Get-ModelPrediction."
            );
        }

        var design = new Design(Formula.Parse(model.Formula), model.Mask);
        var simulation = new DensitySimulation(
            model,
            new(request.NewData is null ? design : design.On(request.NewData))
        );
        return request.Draws.Numbers.Select(draw => simulation.Draw(request.Draws.Seed, draw, work));
    }

    /// <summary>A table of points, or a capture history.</summary>
    public object Draw(long seed, int draw, Work work)
    {
        var random = new RandomSource(seed, draw);
        if (model.Trapping is not { } plan)
        {
            (double[] x, double[] y) = Points(random, work);
            (string across, string up) = (quadrature.Habitat.Mask.XColumn!, quadrature.Habitat.Mask.YColumn!);
            return new SpatialData(
                $"draw {draw}",
                [Column.OfNumbers(across, x), Column.OfNumbers(up, y)],
                new(across, up)
            )
            {
                Seed = seed,
            };
        }

        int[] sizes = new int[plan.Sessions.Length];
        CaptureSession[] sessions =
        [
            .. plan.Sessions.Select(
                (session, index) =>
                {
                    (double[] x, double[] y) = Points(random, work);
                    sizes[index] = x.Length;
                    return plan.Run(session, x, y, random, work);
                }
            ),
        ];
        return new CaptureHistory(
            new($"draw {draw}", plan.Detector, plan.Trait is null ? [] : [plan.Trait], sessions)
            {
                Seed = seed,
                TrueN = sizes,
            }
        );
    }

    private (double[] X, double[] Y) Points(RandomSource random, Work work)
    {
        Habitat habitat = quadrature.Habitat;
        int count = (int)Abundance.Draw(expected, model.Ceiling, random),
            kept = 0;
        double[] keptX = new double[count],
            keptY = new double[count];
        while (kept < count)
        {
            work.CheckCancelled();
            int[] cells = new int[count - kept + 64];
            double[] x = new double[cells.Length],
                y = new double[cells.Length];
            for (int i = 0; i < cells.Length; i++)
            {
                int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]),
                    cell = cells[i] = found < 0 ? ~found : found;
                x[i] = habitat.Grid.X.Coordinate(habitat.Grid.X.Steps[cell] + random.NextDouble() - 0.5);
                y[i] = habitat.Grid.Y.Coordinate(habitat.Grid.Y.Steps[cell] + random.NextDouble() - 0.5);
            }

            double[]? predictor = quadrature.IsContinuous
                ? quadrature.At(cells, x, y).LinearPredictor(model.Coefficients)
                : null;
            for (int i = 0; i < cells.Length && kept < count; i++)
            {
                if (predictor is null || random.Accepts(predictor[i] - logBounds[cells[i]]))
                {
                    (keptX[kept], keptY[kept]) = (x[i], y[i]);
                    kept++;
                }
            }
        }

        return (keptX, keptY);
    }
}
