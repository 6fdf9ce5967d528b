using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Responses;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm.Effects;
using AutoModels.Glmm.Laplace;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Prediction;

/// <summary>
/// Each site's relative risk or probability. A fitted row has its own effects. Any other row shares the spatial effect,
/// and has an independent effect that nothing is known about.
/// </summary>
internal sealed class GlmmPrediction
{
    private const int DrawsForKriging = 1000,
        ValuesAtOnce = 2_000_000;
    private readonly GlmmProblem problem;
    private readonly GlmmSites sites;
    private readonly double threshold;
    private readonly Work work;

    // Each row's site among the problem's, or -1 if its response was not fitted; and its index in the sense of
    // EffectTargets.
    private readonly int[] own,
        places;
    private readonly Locations? locations;

    private GlmmPrediction(GlmmProblem problem, SpatialData? newData, double threshold, Work work)
    {
        this.problem = problem;
        this.threshold = threshold;
        this.work = work;
        SpatialData data = problem.Glm.Design.Data;
        sites = newData is null
            ? new(problem.Glm.Design, problem.Model.Response)
            : GlmmSites.ForPrediction(problem.Glm.Design, problem.Model.Response, newData);
        own = [.. Enumerable.Repeat(-1, (newData ?? data).SiteCount)];
        for (int row = 0; newData is null && row < problem.Observed.Length; row++)
        {
            own[problem.Glm.Sites[row]] = problem.Observed[row];
        }

        places =
            newData is not null && problem.Model.Weights is { } weights
                ? SiteMatching.Find(weights, newData, work)
                : [.. Enumerable.Range(0, own.Length)];
        locations =
            problem.Spatial is FieldEffect ? Locations.Of(newData is null ? data : newData.LocatedLike(data)) : null;
    }

    public static SpatialData Table(SpatialGlmmFit fit, PredictionRequest request, Work work)
    {
        if (request.Threshold < 0 || (fit.Family.IsBinomial() && request.Threshold >= 1))
        {
            string range = fit.Family.IsBinomial()
                ? "probabilities, so -Threshold must be below 1 and not negative"
                : "risks, rates or counts, so -Threshold cannot be negative";
            throw Errors.BadArgument(
                "InvalidThreshold",
                $"This fit predicts {range}, but it is {Phrase.Exact(request.Threshold.Value)}."
            );
        }

        double? threshold = request.Threshold ?? (fit.PredictsRelativeRisk ? 1 : null);
        var prediction = new GlmmPrediction(fit.Problem(work), request.NewData, threshold ?? 0.5, work);
        RiskSummary[] risks = prediction.Summarise(fit.State, request.Seed, request.Count);
        Column Of(string name, Func<RiskSummary, double> part) => Column.OfNumbers(name, [.. risks.Select(part)]);
        SpatialData data = request.NewData ?? fit.Data;
        double[] sizes = prediction.sites.Sizes;
        Column?[] more =
        [
            Of(ColumnName.StandardError, risk => risk.Sd),
            Of(ColumnName.Lower, risk => risk.Lower),
            Of(ColumnName.Upper, risk => risk.Upper),
            threshold is null ? null : Of(ColumnName.Exceedance, risk => risk.Exceedance),
            prediction.problem.Spatial is NoSpatialEffect
                ? null
                : Of(ColumnName.SpatialEffect, risk => risk.SpatialEffect),
            Array.TrueForAll(sizes, double.IsNaN)
                ? null
                : Column.OfNumbers(ColumnName.FittedCount, prediction.Counts(risks)),
        ];
        double[]? rates = prediction
            .sites.Design.KnownResponse()
            ?.Select((count, row) => sizes[row] > 0 ? count / sizes[row] : double.NaN)
            .ToArray();
        SpatialData table = Predictions.Table(data, [.. risks.Select(risk => risk.Mean)], rates, more.OfType<Column>());
        return table.WithWarnings([.. table.Warnings, .. prediction.Doubts(fit, request, risks)]);
    }

    /// <summary>The mean count of each row of the fit's own table.</summary>
    public static double[] FittedCounts(GlmmProblem problem, SpatialGlmmState state, long seed, Work work)
    {
        var prediction = new GlmmPrediction(problem, null, 0.5, work);
        return prediction.Counts(prediction.Summarise(state, seed, null));
    }

    private List<string> Doubts(SpatialGlmmFit fit, PredictionRequest request, RiskSummary[] risks)
    {
        List<string> doubts =
            request.NewData is null || locations is null
                ? []
                :
                [
                    .. Distances.Remoteness(
                        fit.Data,
                        Locations.Of(fit.Data),
                        request.NewData.LocatedLike(fit.Data),
                        locations,
                        places
                    ),
                ];
        bool isRate = fit.Family == Family.Poisson && fit.Design.Offset is not null && !fit.PredictsRelativeRisk;
        if (isRate && request.Threshold is not null && !risks.Any(risk => 10 * risk.Upper > threshold))
        {
            doubts.Add(
                "The offset is no expected count, so the predictions are rates and not relative risks, "
                    + "and -Threshold is far above them all. Give it as a rate."
            );
        }

        return doubts;
    }

    private double[] Counts(RiskSummary[] risks) => [.. risks.Select((risk, row) => risk.Mean * sites.Sizes[row])];

    private RiskSummary[] Summarise(SpatialGlmmState state, long seed, int? count) =>
        state.Sample is { } sample ? FromDraws(sample.Draws, seed, count) : FromMaximum(state.Maximum!);

    private EffectTargets Targets(int[] rows) => new(Array.ConvertAll(rows, row => places[row]), locations);

    // The variance is that of the effects given the estimates, plus what the estimates' own errors do to the mean.
    private RiskSummary[] FromMaximum(LaplaceMaximum maximum)
    {
        const double Step = 1e-4;
        var effects = new LaplaceEffects(problem, maximum.Point, work);
        int[] others = [.. Enumerable.Range(0, own.Length).Where(row => own[row] < 0)];
        (double[] Means, double[] Spatial, EffectMoments Others) At(GlmmPoint point, bool withVariances)
        {
            LatentValues mean = effects.MeanAt(point);
            EffectMoments moments = effects.Latent.Spatial.Predict(Targets(others), mean, withVariances);
            double[] means =
            [
                .. own.Select(
                    (site, row) => site < 0 ? sites.Fixed(point, row) : sites.FromPredictor(mean.Predictor[site], row)
                ),
            ];
            double[] spatial = Array.ConvertAll(own, site => site < 0 ? 0 : mean.Spatial[site]);
            for (int i = 0; i < others.Length; i++)
            {
                spatial[others[i]] = moments.Means[i];
                means[others[i]] += moments.Means[i];
            }

            return (means, spatial, moments);
        }

        (double[] centre, double[] spatialMeans, EffectMoments elsewhere) = At(maximum.Point, withVariances: true);
        double[] variances = Array.ConvertAll(own, site =>
            site < 0 ? Math.Pow(maximum.Point.IndependentSd, 2) : effects.Variances[site]
        );
        for (int i = 0; i < others.Length; i++)
        {
            variances[others[i]] += elsewhere.Variances[i];
        }

        foreach ((int done, GlmmPoint axis) in maximum.ErrorAxes!.Index())
        {
            work.Report("Predicting", done, maximum.ErrorAxes!.Length);
            double[] moved = At(maximum.Point.Moved(axis, Step), withVariances: false).Means;
            for (int row = 0; row < moved.Length; row++)
            {
                variances[row] += Math.Pow((moved[row] - centre[row]) / Step, 2);
            }
        }

        return
        [
            .. centre.Select(
                (mean, row) => RiskSummary.OfNormal(problem.Link, mean, variances[row], threshold, spatialMeans[row])
            ),
        ];
    }

    private RiskSummary[] FromDraws(EffectDraw[] kept, long seed, int? asked)
    {
        if (asked > kept.Length)
        {
            throw Errors.BadArgument(
                "TooManyDraws",
                $"This fit keeps the effects of {Phrase.Count(kept.Length, "draw")}, "
                    + $"so -Count cannot be {Phrase.Whole(asked.Value)}."
            );
        }

        EffectDraw[] Spaced(int count) => [.. Sample.EvenlySpaced(kept.Length, count).Select(draw => kept[draw])];
        EffectDraw[] draws = Spaced(asked ?? kept.Length);
        var risks = new RiskSummary[own.Length];
        work.For("Predicting", own.Length, row =>
        {
            if (own[row] is >= 0 and int site)
            {
                double spatial = draws[0].Spatial.Length == 0 ? 0 : draws.Average(draw => (double)draw.Spatial[site]);
                risks[row] = RiskSummary.OfDraws(
                    problem.Link,
                    Array.ConvertAll(draws, draw => sites.FromPredictor(draw.Predictor[site], row)),
                    threshold,
                    spatial
                );
            }
        });

        EffectDraw[] used =
            asked is null && locations is not null ? Spaced(Math.Min(kept.Length, DrawsForKriging)) : draws;
        foreach (
            int[] rows in Enumerable.Range(0, own.Length).Where(row => own[row] < 0).Chunk(ValuesAtOnce / used.Length)
        )
        {
            EffectTargets targets = Targets(rows);
            var moments = new EffectMoments[used.Length];
            work.For(
                "Predicting",
                used.Length,
                () => problem.Spatial.Copy(work.Inner()),
                (draw, effect) =>
                {
                    effect.Set(used[draw].Point);
                    moments[draw] = effect.Interpolate(targets, used[draw].Spatial);
                }
            );
            work.For("Predicting", rows.Length, i =>
            {
                var random = new RandomSource(seed, rows[i], 1);
                double[] values = new double[used.Length];
                for (int draw = 0; draw < values.Length; draw++)
                {
                    GlmmPoint point = used[draw].Point;
                    double sd = Math.Sqrt(moments[draw].Variances[i] + (point.IndependentSd * point.IndependentSd));
                    values[draw] = sites.Fixed(point, rows[i]) + moments[draw].Means[i] + (sd * random.NextNormal());
                }

                risks[rows[i]] = RiskSummary.OfDraws(
                    problem.Link,
                    values,
                    threshold,
                    moments.Average(moment => moment.Means[i])
                );
            });
        }

        return risks;
    }
}
