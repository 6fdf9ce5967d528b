using AutoModels.Formulas;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>Warnings about a curve and its use.</summary>
internal static class VariogramDoubts
{
    private const int FewPairs = 20;

    /// <summary>The warnings of a curve that was fitted to bins.</summary>
    public static IEnumerable<string> OfBins(VariogramModel model)
    {
        double shortest = model.Bins.Min(bin => bin.Distance),
            longest = model.Bins.Max(bin => bin.Distance),
            pairs = model.Bins.Average(bin => bin.Pairs);
        if (model.Weighting == VariogramWeighting.Cressie && pairs < FewPairs)
        {
            yield return $"With {Phrase.Number(pairs, 2)} pairs to a bin, "
                + $"Cressie's weights make the curve about {Phrase.Number(1 + (2 / pairs), 3)} times "
                + "too high. Use wider bins, or -Weighting Pairs.";
        }

        if (model.Semivariance(shortest) > 0.9 * model.Semivariance(longest))
        {
            yield return $"The variogram is {(model.PartialSill > 0 ? "nearly " : "")}flat: a pure nugget, "
                + "with no sign of spatial correlation at these distances, so the range means little. "
                + "A smaller -Width in Get-Variogram may show correlation at shorter distances.";
        }
        else if (OfRange(model, longest).FirstOrDefault() is { } doubt)
        {
            yield return doubt;
        }
    }

    /// <summary>A warning if the curve is still far from its sill at the longest distance that the data have.</summary>
    public static IEnumerable<string> OfRange(VariogramModel model, double longest)
    {
        if (model.PartialSill > 0 && model.PracticalRange > 2 * longest)
        {
            yield return $"The practical range, {Phrase.Number(model.PracticalRange)}, "
                + "is far beyond the longest distance in the data, "
                + $"{Phrase.Number(longest)}, so the range and "
                + "partial sill cannot be told apart. Kriging among the samples is little affected. "
                + "If the cause is a trend, add it to the formula.";
        }
    }

    /// <summary>
    /// A warning if the curve was fitted to another response than the one that it is to serve, or about a fuller trend.
    /// </summary>
    public static IEnumerable<string> OfFormula(VariogramModel model, Formula used)
    {
        static string Response(string text) =>
            string.Concat(text.TakeWhile(letter => letter != '~').Where(letter => letter is not (' ' or '`')));
        if (model.Formula is not { } fitted)
        {
            yield break;
        }

        string mismatch = $"The variogram was fitted to '{fitted}', but is used for '{used}'";
        if (!string.Equals(Response(fitted), Response(used.Text), StringComparison.OrdinalIgnoreCase))
        {
            yield return $"{mismatch}, which has another response. The variances may be on the wrong scale.";
        }
        else if (
            Formula.Parse(fitted).Covariates.Except(used.Covariates, StringComparer.OrdinalIgnoreCase).ToArray()
            is [_, ..] lacking
        )
        {
            yield return $"{mismatch}, which lacks {Phrase.Quoted(lacking)}. It leaves out the variation that "
                + "the trend explained, so the variances may be too small. "
                + "Use one formula for both.";
        }
    }
}
