using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Plots;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Geostatistics;
using AutoModels.Neighbourhoods;
using AutoModels.Survey;

namespace AutoModels.Charts;

/// <summary>Gathers the charts of one file, choosing the natural ones for each thing that it is given.</summary>
internal sealed class ChartChoice(ChartRequest request)
{
    private const int MostCharts = 200;
    private const string Variogram = "A variogram";
    private readonly List<Chart> charts = [];
    private readonly List<SpatialFit> compared = [];
    private readonly List<VariogramBin> bins = [];

    public bool IsEmpty => charts.Count + compared.Count + bins.Count == 0;

    /// <summary>Whether a thing has charts of its own, as against being a row of a table.</summary>
    public static bool Knows(object item) =>
        item is SpatialData or SpatialFit or Neighbourhood or VariogramModel or AbundanceEstimate;

    /// <summary>Every chart. The estimates of all the fits make one, so that they can be compared.</summary>
    public IReadOnlyList<Chart> All()
    {
        if (bins.Count > 0)
        {
            request.Choose(Variogram, [ChartKind.Variogram]);
        }

        return
        [
            .. compared.Count == 0 ? [] : new[] { FitCharts.Compare(compared, request.Terms) },
            .. VariogramChart.All(bins),
            .. charts,
        ];
    }

    /// <summary>Keeps the item if it is a row of a variogram. A cloud has too many to go by way of a table.</summary>
    public bool TryGather(object item)
    {
        if ((item as VariogramBin ?? (item as VariogramPair)?.ToBin()) is not { } bin)
        {
            return false;
        }

        bins.Add(bin);
        return true;
    }

    public void Add(object item, Work work)
    {
        Chart[] made =
        [
            .. item switch
            {
                SpatialData table => TableCharts.Of(table, request, work),
                SpatialFit fit => OfFit(fit, work),
                AbundanceEstimate estimate => OfAbundance(estimate, work),
                VariogramModel model => [OfVariogram(model, work)],
                _ => OfNeighbourhood((Neighbourhood)item),
            },
        ];
        if (charts.Count + made.Length > MostCharts)
        {
            throw Errors.OverLimit(
                "TooManyCharts",
                $"One file holds up to {MostCharts} charts, "
                    + $"and this would make {Phrase.Whole(charts.Count + made.Length)}. "
                    + "Pipe fewer, or write a file for each with ForEach-Object."
            );
        }

        charts.AddRange(made);
    }

    private IEnumerable<Chart> OfFit(SpatialFit fit, Work work)
    {
        var own = new FitCharts(fit, work);
        ChartKind kind = request.Choose($"This fit ({fit.Model})", own.Kinds);
        if (kind != ChartKind.Coefficients)
        {
            return own.Draw(kind, request).Select(chart => chart.Labelled(fit.Label));
        }

        compared.Add(fit);
        return [];
    }

    private IEnumerable<Chart> OfAbundance(AbundanceEstimate estimate, Work work)
    {
        request.Choose("An estimate of abundance", [ChartKind.Map]);
        return MapChart
            .All(AbundanceMaps.Layers(estimate, request.Columns), request, work)
            .Select(chart => chart.Labelled(estimate.Label));
    }

    private Chart OfVariogram(VariogramModel model, Work work)
    {
        request.Choose(Variogram, [ChartKind.Variogram]);
        return VariogramChart.Of(model, work);
    }

    private IEnumerable<Chart> OfNeighbourhood(Neighbourhood neighbourhood)
    {
        request.Choose($"This neighbourhood ({neighbourhood})", [ChartKind.Template]);
        return TemplateChart.Of(neighbourhood);
    }
}
