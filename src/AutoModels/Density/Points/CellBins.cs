using AutoModels.Density.Masks;
using AutoModels.Numerics;

namespace AutoModels.Density.Points;

/// <summary>
/// A mask's cells gathered into a small raster, on which sums over pairs are convolutions. Lengths are in bins' widths.
/// </summary>
internal sealed class CellBins
{
    private const int MostBins = 4096;
    private const int MostAlongSide = 1024;

    // Past this many standard deviations a kernel is taken for 0.
    private const double KernelReach = 5;
    private readonly int columns;
    private readonly int rows;

    public CellBins(Habitat habitat)
    {
        int[] across = Steps(habitat.X, habitat.Width);
        int[] up = Steps(habitat.Y, habitat.Height);
        double shrink = habitat.Mask.IsGeographic ? double.CosPi(Sample.Mean(habitat.Y) / 180) : 1;
        double cellWidth = shrink * habitat.Width;
        double width = (across.Max() + 1) * cellWidth;
        double height = (up.Max() + 1) * habitat.Height;
        double side = Math.Max(Math.Sqrt(width * height / MostBins), Math.Max(width, height) / MostAlongSide);
        int cellsAcross = (int)Math.Ceiling((side / cellWidth) - 1e-9);
        int cellsUp = (int)Math.Ceiling((side / habitat.Height) - 1e-9);
        columns = (across.Max() / cellsAcross) + 1;
        rows = (up.Max() / cellsUp) + 1;
        Of = new int[across.Length];
        for (int cell = 0; cell < Of.Length; cell++)
        {
            Of[cell] = (up[cell] / cellsUp * columns) + (across[cell] / cellsAcross);
        }

        double binWidth = cellsAcross * cellWidth;
        Aspect = cellsUp * habitat.Height / binWidth;
        Breadth = Math.Sqrt(habitat.CellCount * cellWidth * habitat.Height) / binWidth;
        Length = Math.Max(width, height) / binWidth;
    }

    /// <summary>Each cell's bin.</summary>
    public int[] Of { get; }

    /// <summary>A bin's height.</summary>
    public double Aspect { get; }

    /// <summary>The side of a square with the mask's area.</summary>
    public double Breadth { get; }

    /// <summary>The mask's longer side.</summary>
    public double Length { get; }

    /// <summary>The sum over each bin's cells of some values, or of their products with others.</summary>
    public double[] Sum(double[] values, double[]? factors = null)
    {
        double[] sums = new double[columns * rows];
        for (int cell = 0; cell < Of.Length; cell++)
        {
            sums[Of[cell]] += values[cell] * (factors?[cell] ?? 1);
        }

        return sums;
    }

    /// <summary>Σ exp(−d² / 2h²) × value over all bins, at each bin. With h = 0 it is the field itself.</summary>
    public double[] Smooth(double[] field, double scale) =>
        scale == 0 ? field : AlongSlowAxis(AlongSlowAxis(field, rows, scale / Aspect), columns, scale);

    /// <summary>The sum of that kernel over an endless raster.</summary>
    public double Mass(double scale) =>
        scale == 0 ? 1 : ((2 * Kernel(scale).Sum()) - 1) * ((2 * Kernel(scale / Aspect).Sum()) - 1);

    private static double[] Kernel(double scale)
    {
        double[] kernel = new double[1 + (int)(KernelReach * scale)];
        for (int lag = 0; lag < kernel.Length; lag++)
        {
            kernel[lag] = Math.Exp(-0.5 * lag * lag / (scale * scale));
        }

        return kernel;
    }

    // Convolves whole lines, and transposes, so that two passes do both axes.
    private static double[] AlongSlowAxis(double[] field, int lines, double scale)
    {
        double[] kernel = Kernel(scale);
        double[] line = new double[field.Length / lines];
        double[] transposed = new double[field.Length];
        for (int at = 0; at < lines; at++)
        {
            Array.Clear(line);
            for (int other = Math.Max(0, at - kernel.Length + 1); other < Math.Min(lines, at + kernel.Length); other++)
            {
                Vectors.AddScaled(line, kernel[Math.Abs(other - at)], field.AsSpan(other * line.Length));
            }

            for (int place = 0; place < line.Length; place++)
            {
                transposed[(place * lines) + at] = line[place];
            }
        }

        return transposed;
    }

    // Each cell's line, with wide gaps between plots narrowed, so that the bins are spent on the plots.
    private static int[] Steps(double[] centres, double side)
    {
        double least = Vectors.Range(centres).Low;
        int[] steps = Array.ConvertAll(centres, centre => (int)Math.Round((centre - least) / side));
        int[] used = [.. new HashSet<int>(steps)];
        Array.Sort(used);
        int widestGap = Math.Max(2, used.Length / 4);
        Dictionary<int, int> narrowed = new() { [0] = 0 };
        for (int line = 1; line < used.Length; line++)
        {
            narrowed[used[line]] = narrowed[used[line - 1]] + Math.Min(widestGap, used[line] - used[line - 1]);
        }

        return Array.ConvertAll(steps, step => narrowed[step]);
    }
}
