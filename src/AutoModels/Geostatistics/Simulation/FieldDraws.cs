using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Simulation;

/// <summary>Simulated fields as tables.</summary>
internal static class FieldDraws
{
    private const string FieldColumn = "z";

    /// <summary>Fields of mean 0.</summary>
    public static IEnumerable<object> OfVariogram(
        FieldCovariance covariance,
        SpatialData sites,
        DrawRequest request,
        Work work
    )
    {
        Locations places = Locations.Of(sites);
        var sampler = new FieldSampler(null, places, covariance.Among(places), null, work);
        SpatialData blank = sites.WithResults([Column.OfNumbers(FieldColumn, new double[sites.SiteCount])]);
        return Each(request, new(blank, FieldColumn, blank.Warnings), random => sampler.Draw(random));
    }

    /// <summary>New observations of a fitted model.</summary>
    /// <param name="estimates">The trend's coefficients.</param>
    public static IEnumerable<object> OfFit(KnownField model, double[] estimates, SimulationRequest request, Work work)
    {
        var samples = new SampleSet(model.Design, 0, work);
        var targets = new TargetSet(samples, request.NewData, work);
        bool keepsSamples = request.Conditional && request.NewData is null;
        int[] rows = keepsSamples ? [.. targets.Rows.Except(samples.Rows)] : targets.Rows;
        Locations sites = targets.Sites.Take(rows);
        Func<RandomSource, (double[] Trend, double[] Field)> draw = Drawer(
            model,
            samples,
            estimates,
            sites,
            request.Conditional,
            work
        );

        // A logarithm is undone, so that the same formula fits the draw.
        LogScale? scale = LogScale.Of(samples.Design.Formula) is { Original: ColumnReference } log ? log : null;
        (SpatialData blank, string column, string[] placed) = scale is null
            ? DrawnResponse.Of(targets.Design, Family.Normal)
            : new(targets.Table, scale.Original.Label(), []);
        double[] start =
            !keepsSamples ? Vectors.Filled(blank.SiteCount, double.NaN)
            : scale is null ? samples.Design.Response()
            : blank.Numbers(column);
        List<string> warnings =
        [
            .. placed,
            .. targets.Gaps("drawn value"),
            .. request.Conditional ? targets.Remoteness(samples) : [],
        ];
        if (keepsSamples && rows.Length == 0)
        {
            warnings.Add(
                "Every site was observed, so a conditional draw repeats the data. Give -NewData to draw at other sites."
            );
        }

        return Each(request.Draws, new(blank, column, [.. warnings]), random =>
        {
            (double[] coefficients, double[] field) = draw(random);
            double[] values = [.. start],
                terms = new double[coefficients.Length];
            foreach ((int i, int row) in rows.Index())
            {
                targets.CopyTerms(row, terms);
                double value = targets.Known[row] + Vectors.Dot(terms, coefficients) + field[i];
                values[row] = scale?.Back(value) ?? value;
            }

            return values;
        });
    }

    // A conditional draw takes the trend from its sampling distribution, so that it has the kriging variance. A
    // Bayesian fit takes both the trend and the covariance from its posterior.
    private static Func<RandomSource, (double[], double[])> Drawer(
        KnownField model,
        SampleSet samples,
        double[] estimates,
        Locations sites,
        bool conditional,
        Work work
    )
    {
        FieldCovariance covariance = model.Variogram.Covariance.Among(samples.Sites);
        WhitenedRegression? regression =
            conditional && model.Posterior is null
                ? new FieldRegression(samples, covariance, samples.Factor(model.Neighbours, work), work).Regression
                : null;
        var sampler = new FieldSampler(conditional ? samples : null, sites, covariance, model.Neighbours, work);
        return random =>
        {
            FieldDraw? drawn = model.Posterior?.At(random.Next(model.Posterior.Count));
            if (drawn is not null)
            {
                sampler.Use(drawn.Covariance with { Compass = covariance.Compass }, work.Quiet());
            }

            double[] trend = regression?.DrawTrend(random) ?? samples.Basis.ToWorking(drawn?.Coefficients ?? estimates);
            return (trend, sampler.Draw(random, conditional ? samples.Less(trend).Response : default));
        };
    }

    private static IEnumerable<object> Each(
        DrawRequest request,
        DrawnResponse response,
        Func<RandomSource, double[]> draw
    ) =>
        request.Numbers.Select(number =>
            response.Table(
                $"draw {number}",
                request.Seed,
                Column.OfNumbers(response.Name, draw(new(request.Seed, number)))
            )
        );
}
