using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Kriging from all the samples: one factor, and then one triangular solve for each panel of targets.
/// </summary>
internal sealed class GlobalKriging
{
    private readonly SampleSet samples;
    private readonly FieldCovariance covariance;

    public GlobalKriging(SampleSet samples, FieldCovariance covariance, Work work)
    {
        GeostatisticalLimits.RequireGlobal(
            samples,
            "Krige from each target's nearest samples, with Invoke-Kriging -MaxNeighbours 50."
        );
        (this.samples, this.covariance) = (samples, covariance);
        Factor = covariance.Factor(samples, work);
        Regression = new(samples.Count, samples.Basis.Size);
        Regression.Solve(Factor, samples.Count, samples.Basis.Columns, samples.Response);
    }

    public double[] Factor { get; }

    public WhitenedRegression Regression { get; }

    /// <summary>
    /// The mean square of the whitened residuals, which is near 1 if the covariance suits the samples.
    /// </summary>
    public double Misfit => Regression.SumOfSquares / Math.Max(1, samples.Count - samples.Basis.Size);

    /// <param name="variance">The variance of what is predicted, before any sample is seen.</param>
    /// <param name="values">One entry a row of the targets' table.</param>
    public void Predict(TargetSet targets, double variance, KrigedValue[] values, Work work) =>
        work.For("Kriging", Panel.Needed(targets.Rows.Length), index =>
        {
            int first = index * Panel.Width;
            PredictPanel(
                targets,
                targets.Rows.AsSpan(first, Math.Min(Panel.Width, targets.Rows.Length - first)),
                variance,
                values
            );
        });

    [MethodImpl(Vectors.Hot)]
    private void PredictPanel(TargetSet targets, ReadOnlySpan<int> rows, double variance, KrigedValue[] values)
    {
        int n = samples.Count,
            terms = samples.Basis.Size;
        using var panel = new Panel(n);
        panel.Rows(0, n).Clear();
        Locations places = targets.Sites.Take(rows.ToArray());
        for (int sample = 0; sample < n; sample++)
        {
            Distances.From(samples.Sites, sample, places, 0, panel.Rows(sample)[..rows.Length]);
        }

        covariance.Correlation.Apply(panel.Rows(0, n), covariance.Range, covariance.PartialSill);
        panel.SolveLower(Factor, n, 0, 0, n);
        Span<double> products = new double[(terms + 1) * Panel.Width],
            explained = stackalloc double[Panel.Width];
        panel.Project(Regression.Columns, n, products);
        for (int sample = 0; sample < n; sample++)
        {
            for (int lane = 0; lane < Panel.Width; lane += Vectors.Width)
            {
                Vector<double> whitened = Vectors.Load(panel.Rows(sample), lane);
                Vectors.Store(Vectors.Load(explained, lane) + (whitened * whitened), explained, lane);
            }
        }

        Span<double> target = stackalloc double[terms],
            own = stackalloc double[terms + 1];
        for (int lane = 0; lane < rows.Length; lane++)
        {
            for (int j = 0; j <= terms; j++)
            {
                own[j] = products[(j * Panel.Width) + lane];
            }

            targets.CopyTerms(rows[lane], target);
            values[rows[lane]] = Regression.Predict(target, own, variance - explained[lane]);
        }
    }
}
