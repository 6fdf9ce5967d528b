using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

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
        var sampler = new FieldSampler(Locations.Of(sites), covariance, work);
        SpatialData blank = sites.WithResults([Column.OfNumbers(FieldColumn, new double[sites.SiteCount])]);
        return Each(request, new(blank, FieldColumn, blank.Warnings), random => sampler.Draw(random));
    }

    /// <summary>New observations of a fitted model.</summary>
    /// <param name="trend">The trend's coefficients in the samples' basis.</param>
    public static IEnumerable<object> OfFit(
        SampleSet samples,
        FieldCovariance covariance,
        double[] trend,
        SimulationRequest request,
        Work work
    )
    {
        var targets = new TargetSet(samples, request.NewData);
        bool keepsSamples = request.Conditional && request.NewData is null;
        int[] rows = keepsSamples ? [.. targets.Rows.Except(samples.Rows)] : targets.Rows;
        Locations sites = targets.Sites.Take(rows);
        Func<RandomSource, (double[] Trend, double[] Field)> draw = request.Conditional
            ? Conditional(samples, covariance, sites, work)
            : Unconditional(covariance, trend, sites, work);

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

    private static Func<RandomSource, (double[], double[])> Unconditional(
        FieldCovariance covariance,
        double[] trend,
        Locations sites,
        Work work
    )
    {
        var sampler = new FieldSampler(sites, covariance, work);
        return random => (trend, sampler.Draw(random));
    }

    // The trend is drawn from its sampling distribution first, so that the draws have the kriging variance.
    private static Func<RandomSource, (double[], double[])> Conditional(
        SampleSet samples,
        FieldCovariance covariance,
        Locations sites,
        Work work
    )
    {
        int terms = samples.Basis.Size;
        var sampler = new FieldSampler(
            new([.. samples.Sites.Axes.Zip(sites.Axes, (first, second) => (double[])[.. first, .. second])]),
            covariance,
            work
        );
        var regression = new WhitenedRegression(samples.Count, terms);
        regression.Solve(sampler.Factor, sampler.Size, samples.Basis.Columns, samples.Response);
        return random =>
        {
            double[] trend = [.. regression.Shares],
                residual = regression.Column(terms).ToArray();
            for (int j = 0; j < terms; j++)
            {
                double error = random.NextNormal();
                trend[j] += error;
                Vectors.AddScaled(residual, -error, regression.Column(j));
            }

            regression.ToTrend(trend);
            return (trend, sampler.Draw(random, residual)[samples.Count..]);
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
