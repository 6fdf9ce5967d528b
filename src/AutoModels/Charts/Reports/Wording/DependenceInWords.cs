using AutoModels.Charts.Findings;
using AutoModels.Fitting;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Glmm;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>How far, and how strongly, sites go together.</summary>
internal static class DependenceInWords
{
    public static IEnumerable<string> Of(SpatialFit fit, Outcome outcome) =>
        Enumerable
            .Range(0, fit.Weights?.Set.Count ?? 0)
            .Select(part => Neighbours(fit, outcome, part))
            .Append(Reach(fit))
            .OfType<string>();

    /// <summary>The odds ratio for one occupied neighbour, or null unless all neighbours count as one.</summary>
    public static Coefficient? OddsPerNeighbour(SpatialFit fit, int part) =>
        fit.ModelsPresence && Array.TrueForAll(fit.Weights!.Set.Matrices[part].Weights, weight => weight == 1)
            ? fit.Coefficients[fit.Weights.Set.Names[part]]?.Mapped(Math.Exp)
            : null;

    private static string? Neighbours(SpatialFit fit, Outcome outcome, int part)
    {
        if (fit.Coefficients[fit.Weights!.Set.Names[part]] is not { Lower: not null } row)
        {
            return null;
        }

        string which = fit.Weights.PartNames is [_, ..] names ? $" ({names[part]})" : "";
        if (row.ClearSign() == 0)
        {
            return $"There is no clear evidence that a site depends on its neighbours{which}.";
        }

        if (OddsPerNeighbour(fit, part) is { } odds)
        {
            string neighbour =
                outcome.Event == "presence" ? $"occupied neighbour{which}" : $"neighbour{which} with {outcome.Event}";
            string when = SeasonTotals.TimeColumnOf(fit) is null ? "" : " in the same season";
            return $"Each {neighbour}{when} multiplies the odds of {outcome.Event} by {Figure.WithInterval(odds)}.";
        }

        string beyond = fit.Design.Formula.Terms.Count > 0 ? "the covariates explain" : "chance would make them";
        return Array.Exists(fit.Weights.Set.Matrices[part].Weights, weight => weight < 0)
            ? $"A site clearly depends on its neighbours{which}."
            : $"Neighbouring sites{which} are " + $"{(row.Estimate > 0 ? "more" : "less")} alike than {beyond}.";
    }

    private static string? Reach(SpatialFit fit)
    {
        string after = fit.Design.Formula.Terms.Count > 0 ? "Beyond what the covariates explain, places" : "Places";
        string doubt = fit.Parameters[ParameterName.Range] is { Upper: double.PositiveInfinity }
            ? ", though the data allow any longer distance"
            : "";
        if (fit is IHasVariogram { Variogram: { PartialSill: > 0 } variogram })
        {
            string Apart(double distance) => Words.Distance(Figure.Rounded(distance, 2), fit.Data);
            string reach = $"{after} are alike up to about {Apart(variogram.PracticalRange)} apart";
            return variogram.Ratio == 1
                ? $"{reach}{doubt}."
                : $"{reach} along a bearing of {Figure.Of(Math.Round(variogram.Angle))}°, "
                    + $"and {Apart(variogram.PracticalRange * variogram.Ratio)} across it{doubt}.";
        }

        return
            fit.Parameters[GlmmReport.HalfDistance] is { } half
            && fit.Parameters[ParameterName.PartialSill] is not { Estimate: 0 }
            ? $"{after} are alike, and the likeness halves over about "
                + $"{Words.Distance(Figure.Rounded(half.Estimate, 2), fit.Data)}{doubt}."
            : null;
    }
}
