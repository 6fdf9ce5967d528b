using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Glm.Prediction;
using AutoModels.Numerics;

namespace AutoModels.Survey.Totals;

/// <summary>
/// Puts animals on a drawn map, counts them where a rehearsed survey found the species, and fits the count model again.
/// Threads may share it.
/// </summary>
internal sealed class CountRehearsal
{
    private readonly CountPart part;
    private readonly GlmPoint truth;
    private readonly GlmSites others;
    private readonly double countedShare;

    // One entry for each site, and then one for each of the count model's other rows.
    private readonly double[][] columns;
    private readonly double[]? offset;
    private readonly double[]? shares;

    public CountRehearsal(CountPart part)
    {
        this.part = part;
        truth = GlmPoint.Of(part.Model, part.Model.Estimates);
        others = new(part.Model.Design, part.Model.State);
        countedShare = (double)Sample.Known(part.Counts).Length / Math.Max(1, part.Known.Count(value => value == 1));
        double[]? Pooled(double[]? atSites, double[]? own) =>
            atSites is null ? null : [.. atSites, .. Vectors.Gather(own!, part.OtherRows)];
        Design design = part.Sites.Design;
        columns = [.. design.Columns.Select((column, term) => Pooled(column, others.Design.Columns[term])!)];
        offset = Pooled(design.Offset, others.Design.Offset);
        shares = Pooled(part.Sites.Shares, others.Shares);
    }

    /// <summary>
    /// The estimated and the true number of animals. The first is NaN if the count model cannot be fitted.
    /// </summary>
    /// <param name="seen">What the rehearsed survey knows of the map.</param>
    /// <param name="probabilities">What it estimates for the other sites.</param>
    /// <param name="keepsCounts">Whether the sites that were really counted keep their counts.</param>
    public (double Estimate, double Truth) Run(
        double[] map,
        double[] seen,
        double[] probabilities,
        bool keepsCounts,
        RandomSource random,
        Work work
    )
    {
        double counted = 0;
        double missed = 0;
        List<int> fitted = [];
        List<double> counts = [];
        List<int> estimated = [];
        for (int site = 0; site < map.Length; site++)
        {
            bool wasCounted = !double.IsNaN(part.Counts[site]);

            // A site without the count model's covariates is known, and stays as it was.
            if (double.IsNaN(part.Means[site]))
            {
                counted += wasCounted ? part.Counts[site] : 0;
                continue;
            }

            double animals =
                map[site] == 0 ? 0
                : keepsCounts && wasCounted ? part.Counts[site]
                : part.Sites.Draw(truth, site, random);
            bool isCounted =
                seen[site] == 1 && (part.Known[site] == 1 ? wasCounted : random.NextDouble() < countedShare);
            if (!isCounted && seen[site] != 0)
            {
                missed += animals;
                estimated.Add(site);
            }
            else if (animals > 0)
            {
                counted += animals;
                fitted.Add(site);
                counts.Add(animals);
            }
        }

        fitted.AddRange(Enumerable.Range(map.Length, part.OtherRows.Length));
        counts.AddRange(part.OtherRows.Select(row => others.Draw(truth, row, random)));
        double guess = Refit([.. fitted], [.. counts], work) is { } refit
            ? estimated.Sum(site => (seen[site] == 1 ? 1 : probabilities[site]) * part.Sites.Mean(refit, site))
            : double.NaN;
        return (counted + guess, counted + missed);
    }

    private GlmPoint? Refit(int[] rows, double[] counts, Work work)
    {
        double[]? AtRows(double[]? values) => values is null ? null : Vectors.Gather(values, rows);
        if (rows.Length <= truth.Coefficients.Length)
        {
            return null;
        }

        try
        {
            var basis = new OrthogonalBasis(part.Sites.Design.Names, columns, rows, work);
            var refit = GlmEstimate.Refit(
                new(part.Model.State, basis, AtRows(offset), null, AtRows(shares)),
                counts,
                work
            );

            // Where every count is 1 the coefficients run off, but the means settle at 1.
            bool hasMeans = refit.Outcome is GlmOutcome.Converged or GlmOutcome.Separated;
            return hasMeans ? new(basis.ToOriginal(refit.Working), refit.Law) : null;
        }
        catch (AutoModelsException)
        {
            // A term that does not vary over these rows. The rehearsal counts and reports these.
            return null;
        }
    }
}
