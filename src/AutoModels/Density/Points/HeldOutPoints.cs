using AutoModels.Data;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Validation;
using AutoModels.Numerics;

namespace AutoModels.Density.Points;

/// <summary>
/// Cross-validation of a point process: each block's count in every cell is predicted by a fit to the points and cells
/// of the others. The AUC is the chance that a held-out point outranks a random spot of held-out ground.
/// </summary>
internal static class HeldOutPoints
{
    /// <param name="folds">Each cell's block.</param>
    public static HeldOutPredictions Of(Population population, SpatialData points, int[] folds, Work work)
    {
        double[] areas = population.HabitatOf(0).Areas;
        int[] cells = PointLikelihood.Cells(population.HabitatOf(0), points);
        double[] observed = PointLikelihood.CellCounts(population.HabitatOf(0), points);
        double[] predicted = Vectors.Filled(folds.Length, double.NaN);
        double[] ranks = Vectors.Filled(folds.Length, double.NaN);
        void Predict(int fold, Work inner)
        {
            SpatialData kept = points.Take([
                .. Enumerable.Range(0, cells.Length).Where(at => folds[cells[at]] != fold),
            ]);
            var likelihood = PointLikelihood.Of(population.Without(cell => folds[cell] == fold), kept, null);
            var maximum = DensityMaximum.Of(likelihood, likelihood.Start([], inner), null, inner);
            Population whole = population.Copy();
            whole.MoveTo(maximum.Converged ? maximum.Point : throw HeldOut.NotConverged());
            double[] counts = whole.SurfaceOf(0, 0).Counts;

            // A fold's level depends on how many points it lacks, so cells are compared by their rank in their own fit.
            // Single precision leaves equal densities equal, whatever their cells' areas.
            double[] own = Percentiles([.. counts.Zip(areas, (count, area) => (double)(float)(count / area))], areas);
            foreach (int cell in Enumerable.Range(0, folds.Length).Where(cell => folds[cell] == fold))
            {
                predicted[cell] = counts[cell];
                ranks[cell] = own[cell];
            }
        }

        string[] warnings = HeldOut.EachFold(folds.Max() + 1, Predict, work);
        int[] scored = [.. Enumerable.Range(0, folds.Length).Where(cell => !double.IsNaN(ranks[cell]))];
        double[] pooled = Percentiles(Vectors.Gather(ranks, scored), Vectors.Gather(areas, scored));
        double[] records = Vectors.Gather(observed, scored);
        return new(observed, predicted, Warnings: warnings)
        {
            Auc = records.Sum() > 0 ? Vectors.Dot(records, pooled) / records.Sum() : null,
        };
    }

    // The share of the area that scores below each cell, with ties as a half.
    private static double[] Percentiles(double[] scores, double[] areas)
    {
        int[] order = [.. Enumerable.Range(0, scores.Length)];
        Array.Sort([.. scores], order);
        double total = areas.Sum();
        double below = 0;
        double[] shares = new double[scores.Length];
        for (int start = 0, end; start < order.Length; start = end)
        {
            double tied = 0;
            for (end = start; end < order.Length && scores[order[end]].Equals(scores[order[start]]); end++)
            {
                tied += areas[order[end]];
            }

            foreach (int cell in order.AsSpan(start..end))
            {
                shares[cell] = (float)((below + (tied / 2)) / total);
            }

            below += tied;
        }

        return shares;
    }
}
