using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Kriging from all the samples: one factor, and then one triangular solve for each panel of targets.
/// </summary>
internal sealed class GlobalKriging(SampleSet samples, TargetSet targets) : IKriging
{
    private readonly DenseFactor factor = new(samples.Sites);

    public double Predict(SampleSet observed, FieldCovariance covariance, KrigedValue[] values, Work work)
    {
        var field = new FieldRegression(observed, covariance, factor, work);
        Func<int, double> variances = targets.Variances(covariance);
        work.For("Kriging", Panel.Needed(targets.Rows.Length), index =>
        {
            int first = index * Panel.Width;
            ReadOnlySpan<int> rows = targets.Rows.AsSpan(first, Math.Min(Panel.Width, targets.Rows.Length - first));
            PredictPanel(field, rows, variances, values, work);
        });
        return field.Misfit;
    }

    [MethodImpl(Vectors.Hot)]
    private void PredictPanel(
        FieldRegression field,
        ReadOnlySpan<int> rows,
        Func<int, double> variances,
        KrigedValue[] values,
        Work work
    )
    {
        int n = samples.Count,
            terms = field.Regression.Terms;
        using var panel = new Panel(n);
        panel.Rows(0, n).Clear();
        double[] covariances = new double[n];
        for (int lane = 0; lane < rows.Length; lane++)
        {
            work.CheckCancelled();
            targets.Covariances(rows[lane], field.Covariance, samples.Sites, covariances);
            panel.SetLane(lane, covariances);
        }

        panel.SolveLower(factor.Lower, n, 0, 0, n);
        Span<double> products = new double[(terms + 1) * Panel.Width],
            explained = stackalloc double[Panel.Width];
        panel.Project(field.Regression.Columns, n, products);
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
            values[rows[lane]] = field.Regression.Predict(target, own, variances(rows[lane]) - explained[lane]);
        }
    }
}
