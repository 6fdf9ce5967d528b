using AutoModels.Numerics;

namespace AutoModels.Fitting.Posterior;

/// <summary>Draws from several chains of equal length. Each column holds one quantity, chain after chain.</summary>
internal sealed record DrawTable(string[] Names, double[][] Columns, int Chains)
{
    public int Count => Columns.Length == 0 ? 0 : Columns[0].Length;

    public int Iterations => Count / Chains;

    public ReadOnlySpan<double> Chain(int quantity, int chain) =>
        Columns[quantity].AsSpan(chain * Iterations, Iterations);

    public double[] Row(int draw) => Array.ConvertAll(Columns, column => column[draw]);

    /// <summary>A quantity's draws, less any that failed.</summary>
    public double[] Known(int quantity) => Sample.Known(Columns[quantity]);
}
