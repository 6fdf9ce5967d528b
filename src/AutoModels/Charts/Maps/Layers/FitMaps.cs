using AutoModels.Charts.Findings;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>The layers that one table of a fit's predictions gives. The predictions are made once.</summary>
internal sealed class FitMaps
{
    private readonly SpatialFit fit;
    private readonly Outcome outcome;
    private readonly Work work;

    public FitMaps(SpatialFit fit, PredictionRequest request, Work work)
    {
        this.fit = fit;
        this.work = work;
        Request = request;
        Table = Predictions.Of(fit, request with { Seed = fit.PredictionSeed }, work);
        outcome = Outcome.Of(fit, request.BackTransform);
        Readable = ReadablePredictions.Of(fit, outcome, Table);
        IsFlat = Table.XColumn is null
            ? new Spread(Readable.Numbers(ColumnName.Prediction)).IsConstant
            : IsConstant(ColumnLayers.Of(Readable, ColumnName.Prediction));
    }

    public PredictionRequest Request { get; }

    /// <summary>The predictions as Get-ModelPrediction gives them.</summary>
    public SpatialData Table { get; }

    /// <summary>The same in the reader's terms: rates in place of counts, say.</summary>
    public SpatialData Readable { get; }

    /// <summary>Whether the predictions are the same everywhere, in each season or session.</summary>
    public bool IsFlat { get; }

    /// <summary>Whether a fit can be mapped at all.</summary>
    public static bool Exist(SpatialFit fit) => fit is IPredictor && fit.Data.XColumn is not null;

    public static bool IsConstant(MapLayer layer) =>
        layer.Categories is null && Panels.Of(layer, null).All(panel => new Spread(panel.Values).IsConstant);

    /// <summary>Some columns of the predictions or of the data, or the natural map if none is named.</summary>
    public MapLayer[] Layers(IReadOnlyList<string> columns) =>
        columns.Count == 0 ? [Natural()] : [.. columns.Select(column => Titled(ColumnLayers.Of(Table, column)))];

    public MapLayer Prediction() => Titled(ColumnLayers.Of(Readable, ColumnName.Prediction));

    /// <summary>The map that tells most. Where the predictions are flat, that is where things were found.</summary>
    public MapLayer Natural()
    {
        const string Flat = "The model expects the same everywhere, so its predictions are not mapped.";
        return !IsFlat ? Prediction()
            : Realised() is [var overall, ..] ? overall
            : Observed() is { } observed ? observed with { Caption = Flat }
            : Prediction();
    }

    /// <summary>Where a capture study puts the animals that were there: overall, and then in each session.</summary>
    public MapLayer[] Realised()
    {
        const string Reading =
            "These are the likely centres of the animals' ranges. Far from the traps nothing is known, "
            + "so the map there shows only the expected density.";
        string[] columns = [.. Table.ColumnNames.Where(name => name.Split(':')[0] == ColumnLayers.RealisedDensity)];
        if (outcome.Kind != OutcomeKind.Density || columns.Length == 0)
        {
            return [];
        }

        MapLayer Of(string column) =>
            ColumnLayers.Of(Table, column) with
            {
                Title = "Where the animals are estimated to live",
                Part = column.Split(':', 2).ElementAtOrDefault(1),
                Landmarks = OwnLandmarks(),
            };
        // Where the sessions have their own masks, the first column already has a panel for each.
        columns = Table.Metadata.Note!.PanelColumn is null ? columns : columns[..1];
        string averaged = columns.Length > 1 ? " The sessions are averaged." : "";
        return
        [
            Of(columns[0]) with
            {
                Caption = Reading + averaged,
            },
            .. MapLayer.Sharing([.. columns.Skip(1).Select(Of)]),
        ];
    }

    /// <summary>What was recorded at the fit's own sites, in the units of the predictions where it has any.</summary>
    public MapLayer? Observed()
    {
        if (outcome.IsDensity)
        {
            return null;
        }

        SpatialData sites = fit.Design.Data;
        sites = sites.With(sites.Metadata with { Note = Readable.Metadata.Note });
        if (outcome.IsPresence)
        {
            return fit is IHasVisits visits
                ? new(sites, "What the visits found", visits.Seen)
                {
                    IsPresence = true,
                    States = ["Never detected", "Detected"],
                }
                : new(sites, $"Where {outcome.Event} was recorded", fit.Design.Response()) { IsPresence = true };
        }

        MapLayer? Layer(string title, double[]? values) =>
            values is null
                ? null
                : new(sites, title, values) { Centre = outcome.Kind == OutcomeKind.RelativeRisk ? 1 : null };
        double[] response = fit.Design.Response();
        return outcome.Kind switch
        {
            OutcomeKind.Measurement => Layer(
                $"Observed {outcome.Title}",
                Request.BackTransform ? Array.ConvertAll(response, outcome.Mean) : response
            ),
            _ when outcome.Kind == OutcomeKind.Count || ReadablePredictions.AreCounts(Readable) => Layer(
                outcome.Name is null ? "Observed counts" : $"Observed {outcome.Name}",
                response
            ),
            OutcomeKind.Proportion => Layer(
                $"Observed {Words.Lower(outcome.Title)}",
                Request.NewData is null ? ColumnLayers.Observed(Readable) : null
            ),
            _ => Layer(
                outcome.Kind == OutcomeKind.Rate ? $"Observed {Words.Lower(outcome.Title)}" : "Observed over expected",
                [.. response.Zip(fit.Design.Offset!, (count, offset) => outcome.Factor * count / Math.Exp(offset))]
            ),
        };
    }

    /// <summary>Sites as marks in the coordinates of the predictions, which may be in another system.</summary>
    public Landmarks Placed(SpatialData sites, string label)
    {
        (double[] x, double[] y) = Locations.Coordinates(sites.InSystemOf(Table, work));
        return new(label, x, y);
    }

    private Landmarks? OwnLandmarks() =>
        (fit as IHasLandmarks)?.Landmarks is { } marks
            ? Placed(
                SpatialData.OfPoints(marks.Label, marks.X, marks.Y).PlacedLike(fit.Data),
                outcome.Kind == OutcomeKind.Suitability ? "Record" : marks.Label
            )
            : null;

    // Traps and points go over the prediction alone. On a map of residuals they would hide the cells that matter.
    private MapLayer Titled(MapLayer layer)
    {
        if (layer.Title != ColumnName.Prediction)
        {
            return layer;
        }

        PredictionNote note = layer.Sites.Metadata.Note!;
        layer = layer with { Landmarks = OwnLandmarks() };
        if (note.DensityOf is not null)
        {
            return layer with { Title = "Expected density" };
        }

        bool atSamples = fit is IHasVariogram && Request.NewData is null;
        return layer with
        {
            Title =
                Request.Ahead is not null ? $"Forecast {Words.Lower(outcome.Title)}"
                : atSamples ? $"{note.Meaning}, at the samples"
                : note.Meaning,
            Units = null,
            Caption = outcome.Kind switch
            {
                OutcomeKind.Suitability when note.Meaning == outcome.Title =>
                    "A place at 2 is expected to give twice as many records as an average place.",
                _ when layer.Centre == 1 => "At 1 there are as many cases as expected. Red is more, and blue is fewer.",
                _ => null,
            },
        };
    }
}
