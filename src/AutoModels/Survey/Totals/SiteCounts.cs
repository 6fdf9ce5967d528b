using AutoModels.Data;

namespace AutoModels.Survey.Totals;

/// <summary>Holds counts of animals against what is known of presence at the same sites.</summary>
internal static class SiteCounts
{
    /// <summary>
    /// The counts at the sites that are known to be occupied, with NaN elsewhere. Those at unsurveyed sites are never
    /// read, so a rehearsal cannot see them.
    /// </summary>
    public static double[] AtOccupied(
        SpatialData sites,
        string name,
        double[] values,
        double[] known,
        List<string> warnings
    )
    {
        int[] surveyed = [.. Enumerable.Range(0, known.Length).Where(site => !double.IsNaN(known[site]))];
        bool Contradicts(int site) => known[site] == 0 && values[site] > 0;
        int wrong = surveyed.FirstOrDefault(
            site => values[site] < 0 || double.IsInfinity(values[site]) || Contradicts(site),
            -1
        );
        if (wrong >= 0)
        {
            string fault = Contradicts(wrong)
                ? "where the response says that the species is absent"
                : "which is no count";
            throw Errors.BadData(
                "InvalidCount",
                $"'{name}' is {Phrase.Exact(values[wrong])} on {sites.Where(wrong)}, {fault}. Correct it, "
                    + "or leave it missing."
            );
        }

        if (
            Array.FindAll(surveyed, site => known[site] == 1 && double.IsNaN(values[site])) is [int first, ..] uncounted
        )
        {
            warnings.Add(
                $"{Phrase.Count(uncounted.Length, "occupied site has", "occupied sites have")} no '{name}', "
                    + $"the first on {sites.Where(first)}. Such a site is given the mean count."
            );
        }

        return [.. values.Select((value, site) => known[site] == 1 ? value : double.NaN)];
    }
}
