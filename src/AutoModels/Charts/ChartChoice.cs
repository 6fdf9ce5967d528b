using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Neighbourhoods;

namespace AutoModels.Charts;

/// <summary>Gathers the charts of one file, choosing the natural ones for each thing that it is given.</summary>
internal sealed class ChartChoice(ChartRequest request)
{
    private const int MostCharts = 200;
    private readonly List<Chart> charts = [];
    private readonly List<SpatialFit> compared = [];

    public bool IsEmpty => charts.Count + compared.Count == 0;

    /// <summary>Whether a thing has charts of its own, as against being a row of a table.</summary>
    public static bool Knows(object item) => item is SpatialData or SpatialFit or Neighbourhood;

    /// <summary>Every chart. The estimates of all the fits make one, so that they can be compared.</summary>
    public IReadOnlyList<Chart> All() => compared.Count == 0 ? charts : [FitCharts.Compare(compared, request.Terms), .. charts];

    public void Add(object item, Work work)
    {
        Chart[] made = [.. item switch
        {
            SpatialData table => TableCharts.Of(table, request),
            SpatialFit fit => OfFit(fit, work),
            _ => [OfNeighbourhood((Neighbourhood)item)],
        }];
        if (charts.Count + made.Length > MostCharts)
        {
            throw Errors.OverLimit("TooManyCharts", $"One file holds up to {MostCharts} charts, and this would make {Phrase.Whole(charts.Count + made.Length)}. Pipe fewer, or write a file for each with ForEach-Object.");
        }

        charts.AddRange(made);
    }

    private IReadOnlyList<Chart> OfFit(SpatialFit fit, Work work)
    {
        var own = new FitCharts(fit, work);
        ChartKind kind = request.Choose($"This fit ({fit.Model})", own.Kinds);
        if (kind != ChartKind.Coefficients)
        {
            return own.Draw(kind, request);
        }

        compared.Add(fit);
        return [];
    }

    private Chart OfNeighbourhood(Neighbourhood neighbourhood)
    {
        request.Choose($"This neighbourhood ({neighbourhood})", [ChartKind.Template]);
        return TemplateChart.Of(neighbourhood as NeighbourhoodTemplate ?? TemplateChart.Behind((NeighbourhoodWeight)neighbourhood) ?? throw Errors.Unsupported(
            "NoSuchChart",
            $"These weights ({neighbourhood}) differ from site to site, so they have no template to draw. To see their effect, map the output of Get-Autocovariate."));
    }
}
