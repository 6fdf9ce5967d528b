using AutoModels.Data;

namespace AutoModels.Fitting.Diagnostics;

/// <summary>Says how the observations that two fits score differ.</summary>
internal static class ObservationDifference
{
    /// <summary>The first fit that does not score what the first of all does, and why, to follow "because".</summary>
    public static (SpatialFit Other, string Reason)? FirstAmong(IReadOnlyList<SpatialFit> fits, Work work)
    {
        SpatialFit first = fits[0];
        double[] observations = first.Observations();
        foreach (SpatialFit other in fits.Skip(1))
        {
            work.CheckCancelled();
            string? replicate = first.ReplicateColumn ?? other.ReplicateColumn;
            if (Between(first.Data, observations, other.Data, other.Observations(), replicate) is { } reason)
            {
                return (other, reason);
            }
        }

        return null;
    }

    private static string? Between(
        SpatialData data,
        double[] values,
        SpatialData otherData,
        double[] otherValues,
        string? replicate
    )
    {
        int count = values.Count(value => !double.IsNaN(value)),
            otherCount = otherValues.Count(value => !double.IsNaN(value));
        if (ReferenceEquals(data, otherData) && values.AsSpan().SequenceEqual(otherValues))
        {
            return null;
        }

        // Observations that are not one a row, such as captures, are compared as they stand.
        if (values.Length != data.SiteCount || otherValues.Length != otherData.SiteCount)
        {
            return values.AsSpan().SequenceEqual(otherValues) ? null : "they are fits of different observations";
        }

        if (count != otherCount)
        {
            return $"one scores {Phrase.Count(count, "site")} and the other {Phrase.Whole(otherCount)} "
                + "(a missing value removes a site from a fit)";
        }

        (string[] ours, string[] theirs) = KeyColumns(data, otherData, replicate);
        (string Site, double Value, int Row)[] left = Sorted(data, ours, values),
            right = Sorted(otherData, theirs, otherValues);
        if (!left.Select(entry => entry.Site).SequenceEqual(right.Select(entry => entry.Site)))
        {
            return $"they were fitted at different sites, going by {Phrase.Quoted(ours)}";
        }

        int at = Enumerable
            .Range(0, count)
            .FirstOrDefault(i => !(Math.Abs(left[i].Value - right[i].Value) <= 1e-12 * Math.Abs(left[i].Value)), -1);
        return at < 0
            ? null
            : $"their responses differ: {Phrase.Exact(left[at].Value)} on {data.Where(left[at].Row)}, "
                + $"and {Phrase.Exact(right[at].Value)} on {otherData.Where(right[at].Row)}";
    }

    /// <summary>
    /// Sites are matched by location, else by id, else by all that both tables say of them. Never by position.
    /// </summary>
    public static (string[] Ours, string[] Theirs) KeyColumns(SpatialData data, SpatialData other, string? replicate)
    {
        string[] common = [.. data.ColumnNames.Where(name => other.FindColumn(name) is not null)];
        string[] layer = replicate is not null && common.Contains(data.FindColumn(replicate)?.Name) ? [replicate] : [];
        return data is { XColumn: { } x, YColumn: { } y } && other is { XColumn: { } otherX, YColumn: { } otherY }
                ? ([x, y, .. layer], [otherX, otherY, .. layer])
            : data.IdColumn is { } id && other.IdColumn is { } otherId ? ([id, .. layer], [otherId, .. layer])
            : (common, common);
    }

    private static (string Site, double Value, int Row)[] Sorted(SpatialData data, string[] names, double[] values)
    {
        string[] keys = data.Keys(names);
        return
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(row => !double.IsNaN(values[row]))
                .Select(row => (Site: keys[row], Value: values[row], Row: row))
                .OrderBy(entry => entry.Site, StringComparer.Ordinal)
                .ThenBy(entry => entry.Value),
        ];
    }
}
