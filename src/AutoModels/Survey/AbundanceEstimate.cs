using System.Globalization;
using AutoModels.Fitting;
using AutoModels.Survey.Totals;

namespace AutoModels.Survey;

/// <summary>How many sites are occupied and, where there are counts, how many animals they hold.</summary>
public sealed class AbundanceEstimate : IHasWarnings
{
    internal AbundanceEstimate(
        SpatialFit fit,
        double[] response,
        OccupiedTotal occupancy,
        Coefficient? meanCount,
        Coefficient? abundance,
        IReadOnlyList<string> warnings
    )
    {
        (Model, Formula, Method) = (fit.Model, fit.Formula, fit.Method);
        (SiteCount, SurveyedSites, ObservedPresences) = (
            response.Length,
            response.Count(value => !double.IsNaN(value)),
            response.Count(value => value == 1)
        );
        (OccupiedSites, MeanCount, Abundance) = (occupancy.Row, meanCount, abundance);
        (StandardErrorMethod, Seed, Warnings) = (occupancy.Method, occupancy.Seed, warnings.ToArray());
    }

    public string Model { get; }

    public string Formula { get; }

    public string Method { get; }

    public int SiteCount { get; }

    public int SurveyedSites { get; }

    public int ObservedPresences { get; }

    public Coefficient OccupiedSites { get; }

    /// <summary>The mean count at an occupied site.</summary>
    public Coefficient? MeanCount { get; }

    public Coefficient? Abundance { get; }

    public string StandardErrorMethod { get; }

    public long? Seed { get; }

    public string[] Warnings { get; }

    /// <summary>The text that typing the result prints.</summary>
    public string ToSummary() =>
        new Summary("Abundance")
            .Add(new("Model", $"{Model}, by {Method}"), new("Formula", Formula))
            .Add(
                new Detail(
                    "Surveyed",
                    $"{Phrase.Whole(SurveyedSites)} of {Phrase.Count(SiteCount, "site")}, "
                        + $"with {Phrase.Count(ObservedPresences, "presence")}"
                )
            )
            .Add(FitSummary.Table("Quantity", new[] { OccupiedSites, MeanCount, Abundance }.OfType<Coefficient>()))
            .Add([
                new(Detail.StandardErrors, StandardErrorMethod),
                .. Detail.Optional(Detail.Seed, Seed?.ToString(CultureInfo.InvariantCulture)),
            ])
            .AddWarnings(Warnings)
            .ToString();

    public override string ToString() => Abundance is null ? $"{OccupiedSites}" : $"{OccupiedSites}, {Abundance}";
}
