using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Glm;
using AutoModels.Glm.Prediction;
using AutoModels.Lattice;

namespace AutoModels.Survey.Totals;

/// <summary>A model of the count where a species is present, laid over the sites of a model of its presence.</summary>
internal sealed class CountPart
{
    private readonly List<string> warnings = [];

    /// <param name="known">1 or 0 where presence is known, and otherwise NaN.</param>
    public CountPart(SpatialFit model, SpatialData sites, double[] known, string? replicateColumn, Work work)
    {
        Model = Require(model);
        Known = known;
        int[] rowOf = Pair(sites, Model.Data, replicateColumn);
        bool isOneTable = rowOf.Length == Model.Data.SiteCount && rowOf.Index().All(pair => pair.Index == pair.Item);
        Sites = new(isOneTable ? Model.Design : Model.Design.On(sites), Model.State);
        warnings.AddRange(isOneTable ? [] : Model.Design.Extrapolations(sites));

        string name = Model.Design.Formula.RequireResponse().Label();
        double[] response = Model.Design.Response();
        double[] values = Array.ConvertAll(rowOf, row => row < 0 ? double.NaN : response[row]);
        Counts = SiteCounts.AtOccupied(sites, name, values, known, warnings);
        Means = GlmPrediction.Means(Model, Sites.Design, work);
        RequireMeans();

        var problem = new GlmProblem(Model.Design, Model.State, work);
        OtherRows = [.. problem.Sites.Except(rowOf.Where((_, site) => Counts[site] > 0))];
        warnings.AddRange(TotalDoubts.OfCounts(sites, name, values, known));
        if (
            Model.Family == Family.Poisson
            && GlmDoubts.Overdispersion(problem, new(problem.Rows, problem.Response, work)) is not null
        )
        {
            warnings.Add(TotalDoubts.Overdispersed);
        }
    }

    public GlmFit Model { get; }

    /// <summary>The count model's terms at the sites.</summary>
    public GlmSites Sites { get; }

    public double[] Known { get; }

    /// <summary>The count at each occupied site that was counted, and otherwise NaN.</summary>
    public double[] Counts { get; }

    /// <summary>Each site's mean count, if it is occupied.</summary>
    public double[] Means { get; }

    /// <summary>
    /// The rows of its own table that the count model fitted, but which are none of the counted sites.
    /// </summary>
    public int[] OtherRows { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>
    /// The sites, each with its count if it was counted, and otherwise its probability times its mean.
    /// </summary>
    public SpatialData Map(SpatialData sites, double[] probabilities)
    {
        double[] chances = Sites.Each(site => double.IsNaN(Known[site]) ? probabilities[site] : Known[site]);
        double Animals(int site) =>
            Known[site] == 0 ? 0
            : double.IsNaN(Counts[site]) ? chances[site] * Means[site]
            : Counts[site];
        return sites.WithResults([
            Column.OfNumbers("Probability", chances),
            Column.OfNumbers(nameof(AbundanceEstimate.MeanCount), Means),
            Column.OfNumbers(nameof(AbundanceEstimate.Abundance), Sites.Each(Animals)),
        ]);
    }

    private static GlmFit Require(SpatialFit model)
    {
        if (model is not GlmFit { ZeroTruncated: true } counts)
        {
            throw Errors.BadArgument(
                "NotACountModel",
                $"-CountModel needs a model of the counts where the species is present, but this is a {model.Model}. "
                    + "Fit it with Invoke-GlmFit -Family NegativeBinomial -ZeroTruncated, "
                    + "so that absences are not counted twice."
            );
        }

        return counts.Converged || counts.Result.Draws is not null
            ? counts
            : throw Errors.NoResult(
                "NotConverged",
                "The fit in -CountModel did not converge, so it gives no mean counts. "
                    + "See its warning, and fit it again."
            );
    }

    // Each site's row in the count model's table, or -1.
    private static int[] Pair(SpatialData sites, SpatialData counted, string? replicateColumn)
    {
        if (ReferenceEquals(sites, counted))
        {
            return [.. Enumerable.Range(0, sites.SiteCount)];
        }

        (string[] ours, string[] theirs) = ObservationDifference.KeyColumns(sites, counted, replicateColumn);
        string[] siteKeys = sites.Keys(ours);
        string[] rowKeys = counted.Keys(theirs);
        if (siteKeys.SequenceEqual(rowKeys))
        {
            return [.. Enumerable.Range(0, sites.SiteCount)];
        }

        ILookup<string, int> rowsAt = Enumerable.Range(0, rowKeys.Length).ToLookup(row => rowKeys[row]);
        HashSet<string> taken = [];
        int Partner(string key, int site) =>
            !rowsAt.Contains(key) ? -1
            : rowsAt[key].Count() == 1 && taken.Add(key) ? rowsAt[key].First()
            : throw Errors.BadData(
                "AmbiguousJoin",
                $"The site on {sites.Where(site)} cannot be paired with one row of the count model's table, because "
                    + $"several rows have its {Phrase.Quoted(ours)}. Fit both models to one table, with one row a site."
            );
        return [.. siteKeys.Select(Partner)];
    }

    private void RequireMeans()
    {
        bool Lacks(int site) => Known[site] != 0 && double.IsNaN(Counts[site]) && double.IsNaN(Means[site]);
        if (Enumerable.Range(0, Means.Length).FirstOrDefault(Lacks, -1) is >= 0 and int site)
        {
            Sites.Design.RequireComplete("The count model", [site]);
            throw Errors.BadData(
                "MissingCovariate",
                $"The count model needs '{Model.State.Exposure}', "
                    + $"which is missing on {Sites.Design.Data.Where(site)}. Fill it in."
            );
        }
    }
}
