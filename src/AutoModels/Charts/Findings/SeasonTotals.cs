using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;

namespace AutoModels.Charts.Findings;

/// <summary>How many sites were surveyed in a season, and at how many of them presence was recorded.</summary>
internal sealed record SeasonCount(string Season, int Surveyed, int Present);

/// <summary>The number of presences in each season of the data, and in those that are forecast.</summary>
/// <param name="Forecast">A row a season, with the season as its term.</param>
internal sealed record SeasonTotals(string TimeColumn, SeasonCount[] Recorded, Coefficient[] Forecast)
{
    public static string? TimeColumnOf(SpatialFit fit) => (fit as IHasSeasons)?.TimeColumn;

    /// <summary>Whether the fit can be run forward.</summary>
    public static bool Forecasts(SpatialFit fit) => TimeColumnOf(fit) is not null && fit.Caveat() is null;

    public static SeasonTotals Of(SpatialFit fit, PredictionRequest request, Work work)
    {
        string time = TimeColumnOf(fit)!;
        SpatialData data = fit.Design.Data;
        string?[] seasons = data.OptionalLabels(time);
        ILookup<string?, double> responses = seasons
            .Zip(fit.Design.Response())
            .Where(row => !double.IsNaN(row.Second))
            .ToLookup(row => row.First, row => row.Second);
        int[] firstRows = [.. Enumerable.Range(0, seasons.Length).DistinctBy(row => seasons[row])];
        SeasonCount[] recorded =
        [
            .. data.Column(time)
                .SortedLabels(firstRows)
                .Where(responses.Contains)
                .Select(season => new SeasonCount(season, responses[season].Count(), (int)responses[season].Sum())),
        ];
        if (!Forecasts(fit))
        {
            return new(time, recorded, []);
        }

        SpatialData totals = Predictions.Of(fit, request with { Ahead = request.Ahead ?? 1, Total = true }, work);
        string?[] ahead = totals.OptionalLabels(time);
        return new(time, recorded, [.. totals.Estimates().Select((row, index) => row with { Term = ahead[index]! })]);
    }
}
