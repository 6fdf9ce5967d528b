using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Survey;

/// <summary>
/// Rehearses a survey on a census, by hiding the responses of all but a simple random sample of its sites.
/// </summary>
internal static class SurveySample
{
    /// <param name="responses">
    /// The columns to hide. The sample is drawn from the sites at which the first is known.
    /// </param>
    /// <param name="fraction">The share of those sites to keep, when no count is given.</param>
    public static SpatialData Draw(SpatialData census, string[] responses, double fraction, int? count, long seed)
    {
        Column[] columns = Array.ConvertAll(responses, census.Column);
        if (Array.Find(columns, column => census.Roles.Names().Contains(column.Name)) is { } role)
        {
            throw Errors.BadArgument(
                "NotAResponse",
                $"'{role.Name}' locates or names the sites, so it cannot be hidden. "
                    + "Give -Response the column that a survey would record."
            );
        }

        int[] known = Array.FindAll(PartialSurvey.MapOrder(census), site => !columns[0].IsMissing(site));
        int size = count ?? (int)Math.Round(fraction * known.Length, MidpointRounding.AwayFromZero);
        if (size < 1 || size > known.Length)
        {
            throw Errors.BadArgument(
                "TooFewSites",
                $"'{columns[0].Name}' is known at {Phrase.Count(known.Length, "site")} of {census.Name}, "
                    + $"so a sample of {Phrase.Whole(size)} cannot be drawn. "
                    + $"Change {(count is null ? "-Fraction" : "-Count")}."
            );
        }

        // A stream that no simulation uses, so that a map and its sample are independent even under one seed.
        new RandomSource(seed, -2).Permute(known.AsSpan());
        int[] hidden = [.. Enumerable.Range(0, census.SiteCount).Except(known[..size])];
        return census
            .WithColumns(columns.Select(column => column.Without(hidden)))
            .AsDraw($"sample of {census.Name}", seed);
    }
}
