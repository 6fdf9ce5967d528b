using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Numerics;

namespace AutoModels.Density.Surface;

/// <summary>Drawn points, each with the layer that it came from.</summary>
internal sealed record Centres(double[] X, double[] Y, int[] Layers);

/// <summary>Draws points by thinning, from the sum of some layers over one mask. Any thread may use it.</summary>
internal sealed class CentreSampler
{
    private const int Spare = 64;
    private readonly Quadrature[] layers;
    private readonly double[] coefficients;

    // An entry for each cell, for each layer in turn.
    private readonly double[] logBounds;
    private readonly double[] cumulative;

    public CentreSampler(Quadrature[] layers, double[] coefficients)
    {
        this.layers = layers;
        this.coefficients = coefficients;
        Expected = layers.Sum(layer => layer.ExpectedCounts(coefficients).Sum());
        logBounds = [.. layers.SelectMany(LogBounds)];
        cumulative = new double[logBounds.Length];
        double sum = 0;
        for (int place = 0; place < cumulative.Length; place++)
        {
            sum += Math.Exp(logBounds[place]) * Habitat.Areas[place % Habitat.CellCount];
            cumulative[place] = sum;
        }
    }

    /// <summary>E(N).</summary>
    public double Expected { get; }

    private Habitat Habitat => layers[0].Habitat;

    public Centres Draw(int? ceiling, RandomSource random, Work work)
    {
        int count = (int)Abundance.Draw(Expected, ceiling, random);
        var centres = new Centres(new double[count], new double[count], new int[count]);
        int kept = 0;
        while (kept < count)
        {
            work.CheckCancelled();
            int[] places = new int[count - kept + Spare];
            int[] cells = new int[places.Length];
            double[] x = new double[places.Length];
            double[] y = new double[places.Length];
            for (int i = 0; i < places.Length; i++)
            {
                int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
                places[i] = found < 0 ? ~found : found;
                cells[i] = places[i] % Habitat.CellCount;
                (x[i], y[i]) = Habitat.RandomPoint(cells[i], random);
            }

            double[][]? predictors = layers[0].IsContinuous
                ? Array.ConvertAll(layers, layer => layer.At(cells, x, y).LinearPredictor(coefficients))
                : null;
            for (int i = 0; i < places.Length && kept < count; i++)
            {
                int layer = places[i] / Habitat.CellCount;
                if (predictors is null || random.Accepts(predictors[layer][i] - logBounds[places[i]]))
                {
                    centres.X[kept] = x[i];
                    centres.Y[kept] = y[i];
                    centres.Layers[kept] = layer;
                    kept++;
                }
            }
        }

        return centres;
    }

    // A plane rises by under 0.37 of its range over the nodes between them and an upright cell's corner, and by under
    // 0.73 in another cell. The rest allows for curvature.
    private double[] LogBounds(Quadrature layer)
    {
        double[] predictor = layer.Nodes.LinearPredictor(coefficients);
        double[] bounds = new double[Habitat.CellCount];
        double rise = Habitat.IsUpright ? 0.5 : 1;
        for (int cell = 0; cell < bounds.Length; cell++)
        {
            double low = predictor[cell];
            double high = low;
            for (int node = cell; node < predictor.Length; node += bounds.Length)
            {
                low = Math.Min(low, predictor[node]);
                high = Math.Max(high, predictor[node]);
            }

            bounds[cell] = layer.IsContinuous ? high + (rise * (high - low)) + 0.1 : high;
        }

        return bounds;
    }
}
