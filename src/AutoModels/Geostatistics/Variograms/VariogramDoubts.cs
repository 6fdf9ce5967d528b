using AutoModels.Formulas;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>Warnings about a curve and its use.</summary>
internal static class VariogramDoubts
{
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
