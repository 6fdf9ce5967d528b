using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;

namespace AutoModels.Charts.Reports.Parts;

/// <summary>Chooses a report's maps: the main one, which bears the answer, and those that support it.</summary>
internal sealed class ReportMaps
{
    private const int MostMainPanels = 24;
    private const int MostFurtherPanels = 4;

    // These say again what another map shows, or are of no interest to a reader.
    private static readonly string[] Echoes =
    [
        ColumnName.Prediction,
        ColumnName.Residual,
        ColumnName.StandardError,
        ColumnName.Lower,
        ColumnName.Upper,
        ColumnName.Variance,
        ColumnName.FittedCount,
        ColumnName.Exceedance,
        ColumnLayers.RealisedDensity,
        ParameterName.ExpectedN,
        ParameterName.RealisedN,
        "MonteCarloError",
        "Probability",
        "VisitCount",
        "DetectionCount",
        "RelativeSuitability",
    ];

    private readonly FitFindings findings;
    private readonly Work work;
    private readonly List<MapLayer> main = [];
    private readonly List<MapLayer> further = [];

    public ReportMaps(FitFindings findings, Work work)
    {
        this.findings = findings;
        this.work = work;
        if (findings.Surface is { Table.XColumn: not null } maps)
        {
            Choose(maps);
        }
    }

    public Chart[] Main => Charts(main, MostMainPanels);

    public Chart[] Further => Charts(further, MostFurtherPanels);

    /// <summary>The layers as charts, with the author's outline, and so many panels of each at most.</summary>
    public Chart[] Charts(IEnumerable<MapLayer> layers, int mostPanels) =>
        [.. layers.SelectMany(layer => Few(Panels.Of(Styled(layer), null), mostPanels)).Select(ToChart)];

    // The panels that are kept are evenly spaced, and end with the last.
    private static IEnumerable<MapLayer> Few(IReadOnlyList<MapLayer> panels, int most)
    {
        if (panels.Count <= most)
        {
            return panels;
        }

        MapLayer[] kept = [.. Sample.EvenlySpaced(panels.Count, most).Reverse().Select(back => panels[^(back + 1)])];
        kept[^1] = kept[^1] with { Caption = $"These are {most} of the {Phrase.Count(panels.Count, "map")}." };
        return kept;
    }

    private void Choose(FitMaps maps)
    {
        MapLayer prediction = maps.Prediction() with { Scale = findings.Request.Style.Scale };
        MapLayer? observed = findings.Fit.Data.XColumn is null ? null : maps.Observed();
        bool atSamples = findings.Fit is IHasVariogram && maps.Request.NewData is null;
        if (findings.Fit is IHasVariogram && !atSamples)
        {
            prediction = prediction with { Landmarks = maps.Placed(findings.Fit.Data, "Sample") };
        }

        if (observed is { IsPresence: false })
        {
            observed = observed with { Scale = prediction.Scale };
            (prediction, observed) =
                maps.IsFlat || atSamples ? (prediction, observed) : OnOneScale(prediction, observed);
        }

        MapLayer[] exceedance = [.. Varying(maps.Readable, ColumnName.Exceedance)];
        if (maps.IsFlat || atSamples)
        {
            main.Add(atSamples ? observed! : maps.Natural() with { Scale = prediction.Scale });
            further.AddRange(exceedance);
            further.AddRange(maps.Realised().Skip(1).Take(MostMainPanels));
            return;
        }

        bool thresholdLeads = maps.Request.Threshold is not null && exceedance.Length > 0;
        main.AddRange(thresholdLeads ? exceedance : [prediction]);
        further.AddRange(thresholdLeads ? [prediction] : exceedance);
        further.AddRange(observed is null || prediction.Findings is not null ? [] : [observed]);
        further.AddRange(maps.Realised().Take(1));
        further.AddRange(findings.Seasons is null ? Uncertainty(maps).Concat(Others(maps.Readable)) : []);
    }

    // Raw ratios of small counts run to 0 and far above, and would leave the smoothed map pale if they set its scale.
    private (MapLayer Prediction, MapLayer Observed) OnOneScale(MapLayer prediction, MapLayer observed)
    {
        bool areRatios = findings.Outcome is { IsRate: true } or { Kind: OutcomeKind.Proportion };
        double[] shared = areRatios ? prediction.Values : [.. prediction.Values, .. observed.Values];
        return (
            prediction with
            {
                SharedValues = shared,
                IsProbability = false,
            },
            observed with
            {
                SharedValues = shared,
                Caption = "The colours are those of the predictions.",
            }
        );
    }

    private IEnumerable<MapLayer> Varying(SpatialData table, string column)
    {
        work.CheckCancelled();
        return
            table.FindColumn(column) is { Kind: ColumnKind.Number }
            && ColumnLayers.Of(table, column) is var layer
            && !FitMaps.IsConstant(layer)
            ? [layer]
            : [];
    }

    // Where a value can only be positive, its error grows with it, and would show the same pattern again.
    private IEnumerable<MapLayer> Uncertainty(FitMaps maps)
    {
        Outcome outcome = findings.Outcome;
        bool isRelative = outcome.Link == Link.Log || (outcome.Logged is { Shift: 0 } && maps.Request.BackTransform);
        SpatialData table = maps.Readable;
        double[] errors = table.Optional(ColumnName.StandardError);
        double[] values = isRelative
            ?
            [
                .. errors.Zip(table.Numbers(ColumnName.Prediction), (error, value) =>
                    value > 0 ? 100 * error / value : double.NaN
                ),
            ]
            : errors;
        var layer = new MapLayer(table, "Uncertainty of the predictions", values)
        {
            Units = isRelative ? "Standard error, as a percentage of the prediction" : "Standard error",
            AssumesMetres = outcome.IsDensity,
        };
        return FitMaps.IsConstant(layer) ? [] : [layer];
    }

    private IEnumerable<MapLayer> Others(SpatialData table) =>
        table
            .ColumnNames.SkipWhile(name => name != ColumnName.Prediction)
            .Where(name => !Echoes.Contains(name.Split(':')[0]))
            .SelectMany(name => Varying(table, name))
            .Select(Explained);

    private static MapLayer Explained(MapLayer layer) =>
        layer.Title switch
        {
            ColumnName.SpatialEffect => layer with
            {
                Title = "The pattern that neighbours share",
                Caption = "Red places are higher than the covariates alone would make them, and blue ones lower.",
            },
            "Occupancy" => layer with
            {
                Title = "Chance of occupancy, before any visit",
                Caption = "This is what the model expects of each site, without knowing what its visits found.",
            },
            "MissProbability" => layer with
            {
                Title = "Chance that every visit would miss it",
                Caption = "Where this is high, finding nothing says little.",
            },
            _ => layer with { Title = Words.OfColumn(layer.Title) },
        };

    // The author's scale is for the predictions and observations alone. Names are written only on the main map.
    private MapLayer Styled(MapLayer layer)
    {
        work.CheckCancelled();
        bool isMain = main.Contains(layer);
        MapStyle style = findings.Request.Style with
        {
            Scale = layer.IsPresence ? null : layer.Scale,
            Landmarks = isMain ? findings.Request.Style.Landmarks : null,
            NameColumn = isMain ? findings.NameColumn : null,
        };
        return style.Apply(layer, work) with { WritesNames = isMain };
    }

    private Chart ToChart(MapLayer layer) =>
        MapChart.Of(layer) with
        {
            Subtitle = null,
            Caveat = findings.Fit.Caveat(),
        };
}
