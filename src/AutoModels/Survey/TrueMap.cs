using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;

namespace AutoModels.Survey;

/// <summary>Lines a census up with a fit's sites, by id or location and never by position.</summary>
internal static class TrueMap
{
    /// <summary>The true presence at each of the fit's sites, with NaN where the census does not say.</summary>
    public static double[] For(SpatialFit fit, double[] observed, SpatialData census, string? column, List<string> warnings)
    {
        Formula formula = column is null ? Formula.Parse($"{fit.Design.Formula.RequireResponse().Text} ~ 1") : Formula.OfColumns(column, []);
        var design = new Design(formula, census);
        double[] values = design.Response();
        Presence.CheckResponse(design, values);
        double[] truth = ReferenceEquals(census, fit.Data) ? values : Array.ConvertAll(RowsOf(fit, census), row => row < 0 ? double.NaN : values[row]);
        int unknown = truth.AsSpan().Count(double.NaN);
        if (unknown == truth.Length)
        {
            throw Errors.BadData("NoMatchingSites", $"{census.Name} gives the truth for none of the sites of {fit.Data.Name}. Check that both have the same coordinates or ids.");
        }

        if (unknown > 0)
        {
            warnings.Add($"The truth is not known for {Phrase.Count(unknown, "site")}, which the scores leave out. The first is on {fit.Data.Where(Array.IndexOf(truth, double.NaN))}.");
        }

        if (values.Count(value => !double.IsNaN(value)) - (truth.Length - unknown) is > 0 and int extra)
        {
            warnings.Add($"{census.Name} has {Phrase.Count(extra, "site")} that the fit lacks, which the scores leave out.");
        }

        if (Enumerable.Range(0, truth.Length).Where(site => truth[site] + observed[site] == 1).ToArray() is [int first, ..] contradicted)
        {
            warnings.Add($"The truth differs from the survey at {Phrase.Count(contradicted.Length, "surveyed site")}, first on {fit.Data.Where(first)}. Check that it is the right census.");
        }

        return truth;
    }

    private static int[] RowsOf(SpatialFit fit, SpatialData census)
    {
        SpatialData sites = fit.Data;
        (string[] ours, string[] theirs) = sites.IdColumn is { } id && (census.IdColumn ?? census.FindColumn(id)?.Name) is { } theirId ? ([id], [theirId])
            : sites is { XColumn: { } x, YColumn: { } y } && census is { XColumn: { } theirX, YColumn: { } theirY } ? (new[] { x, y }, new[] { theirX, theirY })
            : throw Errors.BadData("NoMatchingSites", $"{sites.Name} and {census.Name} share neither ids nor coordinates. Import both with -Id, or put the truth in a column of the data.");
        string[] layer = (fit as LatticeFit)?.Neighbourhood.Origin.ReplicateColumn is { } replicate ? [replicate] : [];
        Dictionary<string, int> rows = [];
        foreach ((int row, string key) in Keys(census, [.. theirs, .. layer]).Index())
        {
            if (!rows.TryAdd(key, row))
            {
                throw Errors.BadData(
                    "DuplicateLocation",
                    $"Two rows of the truth are the same site: {census.Where(rows[key])} and {census.Where(row)}. Remove one, or put the truth in a column of the data.");
            }
        }

        return [.. Keys(sites, [.. ours, .. layer]).Select(key => rows.GetValueOrDefault(key, -1))];
    }

    private static IEnumerable<string> Keys(SpatialData table, string[] names)
    {
        Column[] columns = Array.ConvertAll(names, table.Column);
        return Enumerable.Range(0, table.SiteCount).Select(row => string.Join('\0', columns.Select(column => column.Label(row))));
    }
}
