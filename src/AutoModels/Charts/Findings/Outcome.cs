using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Glm;
using AutoModels.Glm.Prediction;
using AutoModels.Lattice;

namespace AutoModels.Charts.Findings;

/// <summary>What a fit explains: its names, its units, and the way to it from the linear predictor.</summary>
internal sealed record Outcome(OutcomeKind Kind, Link Link)
{
    // A column with such a name says nothing of what was recorded.
    private static readonly string[] BlandNames =
    [
        "obs",
        "observed",
        "y",
        "response",
        "pa",
        "presence",
        "present",
        "seen",
        "occupied",
        "detected",
        "count",
        "counts",
        "n",
    ];

    /// <summary>The response as the user named it, or null if that name is bland or there is none.</summary>
    public string? Name { get; private init; }

    /// <summary>For sentences: "the chance of presence".</summary>
    public string Subject { get; private init; } = "";

    /// <summary>For axes and legends: "Chance of presence".</summary>
    public string Title { get; private init; } = "";

    /// <summary>Whether only counts above 0 were fitted.</summary>
    public bool LeavesOutZeros { get; private init; }

    /// <summary>Turns the model's own mean into the units of <see cref="Title"/>.</summary>
    public double Factor { get; private init; } = 1;

    /// <summary>The response's logarithm, if it is one.</summary>
    public LogScale? Logged { get; private init; }

    public bool IsPresence => Kind is OutcomeKind.Presence or OutcomeKind.Occupancy;

    public bool IsRate => Kind is OutcomeKind.RelativeRisk or OutcomeKind.Rate;

    public bool IsDensity => Kind is OutcomeKind.Density or OutcomeKind.Suitability;

    /// <summary>What a presence is: "presence", or "'sick'".</summary>
    public string Event => Kind == OutcomeKind.Occupancy || Name is null ? "presence" : $"'{Name}'";

    /// <summary>Whether a difference of the linear predictor is told as a ratio.</summary>
    public bool HasRatios => Link is Link.Logit or Link.Log || Logged is { Shift: 0 };

    /// <summary>The name of what <see cref="Contrast"/> gives.</summary>
    public string Measure =>
        Link switch
        {
            Link.Logit => "Odds ratio",
            _ when IsRate => "Rate ratio",
            _ when IsDensity => $"{Words.Capital(Subject)} ratio",
            _ when HasRatios => Kind == OutcomeKind.Count ? "Count ratio" : "Ratio",
            Link.Identity => "Difference",
            _ => $"Difference on the {Link.ToString().ToLowerInvariant()} scale",
        };

    private Func<double, double>? OwnMean { get; init; }

    public static Outcome OfDetection() =>
        new Outcome(OutcomeKind.Presence, Link.Logit).Called("chance of detection on one visit");

    /// <param name="backTransform">Whether a response that is a logarithm is shown on its original scale.</param>
    public static Outcome Of(SpatialFit fit, bool backTransform = false)
    {
        if (fit is DensityFit density)
        {
            return OfDensity(density);
        }

        string name = fit.Design.Formula.RequireResponse().Label();
        var outcome = new Outcome(KindOf(fit), fit.CoefficientLink)
        {
            Name = BlandNames.Contains(name, StringComparer.OrdinalIgnoreCase) ? null : name,
            LeavesOutZeros = fit is GlmFit { ZeroTruncated: true },
            OwnMean = fit is GlmFit { ZeroTruncated: true } positive ? MeanWherePresent(positive) : null,
        };
        string of = outcome.Name is null ? "" : $" of {name}";
        string where = outcome.LeavesOutZeros ? " where present" : "";
        return outcome.Kind switch
        {
            OutcomeKind.Occupancy => outcome.Called("chance of occupancy"),
            OutcomeKind.Presence => outcome.Called($"chance of {outcome.Event}"),
            OutcomeKind.Proportion => outcome.Called($"proportion{of}"),
            OutcomeKind.Count => outcome.Called($"mean count{of}{where}"),
            OutcomeKind.RelativeRisk => outcome.Called($"rate{of}") with { Title = PredictionNote.RelativeRisk },
            OutcomeKind.Rate => outcome.Called($"rate{of}").PerPopulation(fit),
            _ => outcome.Measuring(name, LogScale.Of(fit.Design.Formula), backTransform),
        };
    }

    /// <summary>The mean at a value of the linear predictor, in the units of <see cref="Title"/>.</summary>
    public double Mean(double predictor) => Factor * (OwnMean?.Invoke(predictor) ?? Link.Mean(predictor));

    /// <summary>A difference of the linear predictor as the <see cref="Measure"/>.</summary>
    public double Contrast(double difference) => HasRatios ? Math.Exp((Logged?.Rate ?? 1) * difference) : difference;

    private static Func<double, double> MeanWherePresent(GlmFit fit)
    {
        ResponseLaw law = GlmPoint.Of(fit, fit.Estimates).Law;
        return predictor => law.Mean(predictor);
    }

    private static OutcomeKind KindOf(SpatialFit fit) =>
        fit switch
        {
            IHasVisits => OutcomeKind.Occupancy,
            { ModelsPresence: true } => OutcomeKind.Presence,
            { CoefficientLink: Link.Logit or Link.Probit or Link.CLogLog } => Presences.AreAll(fit.Design.Response())
                ? OutcomeKind.Presence
                : OutcomeKind.Proportion,
            { IsContinuous: true } => OutcomeKind.Measurement,
            { CoefficientLink: not Link.Log } or { Design.Offset: null } or GlmFit { ZeroTruncated: true } =>
                OutcomeKind.Count,
            IPredictor { PredictionMeaning: PredictionNote.RelativeRisk } => OutcomeKind.RelativeRisk,
            _ => OffsetIsExpected(fit) ? OutcomeKind.RelativeRisk : OutcomeKind.Rate,
        };

    // Expected counts add up to the observed total if they were made from it. Others are known by name.
    private static bool OffsetIsExpected(SpatialFit fit) =>
        Math.Abs(CrudeRate(fit) - 1) < 0.02
        || (
            CrudeRate(fit) is > 0.1 and < 10
            && OffsetColumns(fit).Any(name => name.StartsWith("expect", StringComparison.OrdinalIgnoreCase))
        );

    private static string[] OffsetColumns(SpatialFit fit) =>
        [.. fit.Design.Formula.Offsets.SelectMany(offset => offset.Columns()).Distinct()];

    private static double CrudeRate(SpatialFit fit)
    {
        (double Count, double Offset)[] sites =
        [
            .. fit.Design.Response().Zip(fit.Design.Offset!).Where(site => double.IsFinite(site.First + site.Second)),
        ];
        return sites.Sum(site => site.Count) / sites.Sum(site => Math.Exp(site.Offset));
    }

    private static Outcome OfDensity(DensityFit fit)
    {
        double mean = (fit.Parameters[ParameterName.ExpectedN]?.Estimate ?? double.NaN) / fit.Area;
        if (fit is not IHasDensities)
        {
            return new(OutcomeKind.Suitability, Link.Log)
            {
                Subject = "suitability",
                Title = "Suitability (the average is 1)",
                Factor = 1 / mean,
            };
        }

        var unit = AreaUnit.ForDensity(mean, fit.Data.MetresPerUnit);
        return new(OutcomeKind.Density, Link.Log)
        {
            Subject = "density",
            Title = $"Animals per {unit.Name}",
            Factor = unit.Size,
        };
    }

    private Outcome Called(string noun) => this with { Subject = $"the {noun}", Title = Words.Capital(noun) };

    private Outcome PerPopulation(SpatialFit fit)
    {
        double crude = CrudeRate(fit);
        double per =
            crude >= 0.1 ? 1
            : crude >= 1e-3 ? 1e3
            : 1e5;
        Expression? size = fit.Design.Formula.Offsets is [Call { Function: "log" } logged] ? logged.Argument : null;
        string unit = size?.Label() ?? "the offset";
        string units = size is ColumnReference ? unit : $"units of {unit}";
        return this with
        {
            Title = per == 1 ? $"Rate per unit of {unit}" : $"Rate per {Figure.Of(per)} {units}",
            Factor = per,
        };
    }

    private Outcome Measuring(string name, LogScale? logged, bool backTransform)
    {
        logged = Link == Link.Identity ? logged : null;
        string original = logged?.Original.Label() ?? name;
        return this with
        {
            Logged = logged,
            Subject = original,
            Title = backTransform ? original : name,
            OwnMean = backTransform && logged is not null ? logged.Back : OwnMean,
        };
    }
}
