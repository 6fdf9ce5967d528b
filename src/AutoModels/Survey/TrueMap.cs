using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Joining;
using AutoModels.Fitting;
using AutoModels.Formulas;

namespace AutoModels.Survey;

/// <summary>Lines a census up with a fit's sites, by id or location and never by position.</summary>
internal static class TrueMap
{
    /// <summary>The true presence at each of the fit's sites, with NaN where the census does not say.</summary>
    public static double[] For(
        SpatialFit fit,
        double[] observed,
        SpatialData census,
        string? column,
        List<string> warnings
    )
    {
        Formula formula = column is null
            ? Formula.Parse($"{fit.Design.Formula.RequireResponse().Text} ~ 1")
            : Formula.OfColumns(column, []);
        var design = new Design(formula, census);
        double[] values = design.Response();
        if (Presences.FirstOther(values) is >= 0 and int other)
        {
            throw Errors.BadData(
                "ResponseNotBinary",
                $"The truth must be 0 or 1, but it is {Phrase.Exact(values[other])} on {census.Where(other)}. "
                    + "Give -TruthColumn a column of presences."
            );
        }

        double[] truth = ReferenceEquals(census, fit.Data)
            ? values
            : Array.ConvertAll(RowsOf(fit, census), row => row < 0 ? double.NaN : values[row]);
        int unknown = truth.AsSpan().Count(double.NaN);
        if (unknown == truth.Length)
        {
            throw Errors.BadData(
                "NothingMatched",
                $"{census.Name} gives the truth for none of the sites of {fit.Data.Name}. "
                    + "Check that both have the same coordinates or ids."
            );
        }

        if (unknown > 0)
        {
            warnings.Add(
                $"The truth is not known for {Phrase.Count(unknown, "site")}, which the scores leave out. "
                    + $"The first is on {fit.Data.Where(Array.IndexOf(truth, double.NaN))}."
            );
        }

        if (values.Count(value => !double.IsNaN(value)) - (truth.Length - unknown) is > 0 and int extra)
        {
            warnings.Add(
                $"{census.Name} has {Phrase.Count(extra, "site")} that the fit lacks, which the scores leave out."
            );
        }

        if (
            Enumerable.Range(0, truth.Length).Where(site => truth[site] + observed[site] == 1).ToArray()
            is [int first, ..] contradicted
        )
        {
            warnings.Add(
                $"The truth differs from the survey at {Phrase.Count(contradicted.Length, "surveyed site")}, "
                    + $"first on {fit.Data.Where(first)}. "
                    + "Check that it is the right census."
            );
        }

        return truth;
    }

    private static int[] RowsOf(SpatialFit fit, SpatialData census)
    {
        SpatialData sites = fit.Data;
        JoinKey key = SitePairing.UsualKey(sites, census);
        if (key == JoinKey.Id && (sites.IdColumn is null || census.IdColumn is null))
        {
            throw Errors.BadData(
                "NothingMatched",
                $"{sites.Name} and {census.Name} share neither ids nor coordinates. Import both with -Id, "
                    + "or put the truth in a column of the data."
            );
        }

        if (fit.ReplicateColumn is not { } replicate)
        {
            return SitePairing.Find(sites, census, key, wasChosen: false);
        }

        ILookup<string?, int> Layers(SpatialData table) =>
            Enumerable.Range(0, table.SiteCount).ToLookup(table.Column(replicate).Label);
        ILookup<string?, int> censusLayers = Layers(census);
        int[] rows = new int[sites.SiteCount];
        Array.Fill(rows, -1);
        foreach (IGrouping<string?, int> layer in Layers(sites).Where(layer => censusLayers.Contains(layer.Key)))
        {
            int[] ours = [.. layer],
                theirs = [.. censusLayers[layer.Key]];
            foreach (
                (int site, int partner) in ours.Zip(
                    SitePairing.Find(sites.Take(ours), census.Take(theirs), key, wasChosen: false)
                )
            )
            {
                rows[site] = partner < 0 ? -1 : theirs[partner];
            }
        }

        return rows;
    }
}
