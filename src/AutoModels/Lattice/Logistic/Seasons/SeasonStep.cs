using AutoModels.Data;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>One season of a series that is drawn in order. Threads may share it.</summary>
/// <param name="Number">Its place among the seasons, which picks its random numbers.</param>
/// <param name="Earlier">Each site's place in the season before, or -1.</param>
/// <param name="Response">What the table knows. A held site that is not known stays unknown to the next season.</param>
/// <param name="Held">The value at which each site is held, with NaN for those that are drawn.</param>
internal sealed record SeasonStep(
    int Number,
    SeasonMap Map,
    Lazy<SweepPlan> Plan,
    int[] Earlier,
    double[] Response,
    double[] Held
)
{
    /// <summary>The sites that are to be drawn, but have no past to be drawn from.</summary>
    public int[] UnknownStarts { get; init; } = [];

    /// <summary>Their chance of being occupied: the share among the sites that were last known.</summary>
    public double StartShare { get; init; }

    /// <summary>The seasons of a model's own table, from the first up to the end.</summary>
    /// <param name="held">For all the table's rows.</param>
    public static SeasonStep[] Of(AutoLogisticModel model, double[] held, int first, int end)
    {
        SeasonPanel panel = model.Panel!;
        double[] response = model.StartingResponses();
        int[] placeOfRow = new int[held.Length];
        foreach (int[] rows in panel.RowsOf)
        {
            for (int place = 0; place < rows.Length; place++)
            {
                placeOfRow[rows[place]] = place;
            }
        }

        double LastShare(int season) =>
            season < 0 ? double.NaN
            : Sample.Known(Vectors.Gather(response, panel.RowsOf[season])) is [_, ..] known ? Sample.Mean(known)
            : LastShare(season - 1);

        SeasonStep Step(int season)
        {
            int[] rows = panel.RowsOf[season];
            SpatialData table = model.Data.Take(rows);
            NeighbourhoodWeight weights = model.Neighbourhood.EachPart(part =>
                new(table, part.Matrix.Among(rows), part.Origin)
            );
            int[] earlier = Array.ConvertAll(rows, row => panel.Earlier[row] < 0 ? -1 : placeOfRow[panel.Earlier[row]]);
            int[] unknown = Array.FindAll(rows, row => panel.IsStart[row] && double.IsNaN(held[row]));
            double[] known = Vectors.Gather(response, rows);
            double share = unknown.Length == 0 ? 0 : LastShare(season);
            if (double.IsNaN(share))
            {
                string name = model.Design.Formula.RequireResponse().Label();
                throw SeasonDoubts.NoStart(model.Data, name, panel.Calendar.Labels[season]);
            }

            Lazy<SweepPlan> plan = new(() => new(weights));
            return new(season, new(table, weights.Set), plan, earlier, known, Vectors.Gather(held, rows))
            {
                UnknownStarts = Array.ConvertAll(unknown, row => placeOfRow[row]),
                StartShare = share,
            };
        }

        return [.. Enumerable.Range(first, end - first).Select(Step)];
    }
}
