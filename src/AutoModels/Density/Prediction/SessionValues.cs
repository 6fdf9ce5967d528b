using AutoModels.Density.Surface;
using AutoModels.Numerics;

namespace AutoModels.Density.Prediction;

/// <summary>Lays each session's values on the rows of the whole mask, with NaN where it has no cell.</summary>
internal static class SessionValues
{
    public static double[] OnMask(Layers layers, int session, double[] values)
    {
        if (layers.Strata.RowsOf(session) is not { } rows)
        {
            return values;
        }

        double[] whole = Vectors.Filled(layers.Mask.SiteCount, double.NaN);
        for (int cell = 0; cell < rows.Length; cell++)
        {
            whole[rows[cell]] = values[cell];
        }

        return whole;
    }

    /// <summary>Each row's mean over the sessions that have it.</summary>
    public static double[] Mean(double[][] sessions)
    {
        double[] means = new double[sessions[0].Length];
        for (int row = 0; row < means.Length; row++)
        {
            int count = 0;
            foreach (double[] session in sessions)
            {
                if (!double.IsNaN(session[row]))
                {
                    means[row] += session[row];
                    count++;
                }
            }

            means[row] /= count;
        }

        return means;
    }
}
