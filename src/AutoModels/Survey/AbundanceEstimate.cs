using System.Globalization;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Survey.Totals;

namespace AutoModels.Survey;

/// <summary>How many sites are occupied and, where there are counts, how many animals they hold.</summary>
public sealed class AbundanceEstimate : IHasWarnings
{
    internal AbundanceEstimate(
        SpatialFit fit,
        double[] known,
        Coefficient occupied,
        AnimalTotal? animals,
        string[] warnings
    )
    {
        Label = fit.Label;
        Model = fit.Model;
        Formula = fit.Formula;
        Method = fit.Method;
        SiteCount = known.Length;
        ObservedPresences = known.Count(value => value == 1);
        OccupiedSites = occupied;
        MeanCount = animals?.MeanCount;
        Abundance = animals?.Abundance;
        Warnings = warnings;
    }

    public string? Label { get; }

    public string Model { get; }

    public string Formula { get; }

    public string Method { get; }

    public int SiteCount { get; }

    public int SurveyedSites { get; internal init; }

    public int ObservedPresences { get; }

    public Coefficient OccupiedSites { get; }

    /// <summary>The mean count at an occupied site.</summary>
    public Coefficient? MeanCount { get; }

    public Coefficient? Abundance { get; }

    /// <summary>The model of the counts where the species is present, if there is one.</summary>
    public SpatialFit? CountModel { get; internal init; }

    /// <summary>With a count model: the sites, with Probability, MeanCount and Abundance.</summary>
    public SpatialData? Sites { get; internal init; }

    public string StandardErrorMethod { get; internal init; } = "";

    public long? Seed { get; internal init; }

    public string[] Warnings { get; }

    /// <summary>The text that typing the result prints.</summary>
    public string ToSummary() =>
        new Summary("Abundance")
            .Add(Detail.Optional("Label", Label))
            .Add(new("Model", $"{Model}, by {Method}"), new("Formula", Formula))
            .Add(
                Detail.Optional("Count model", CountModel is null ? null : $"{CountModel.Model}: {CountModel.Formula}")
            )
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
