using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm.Effects;
using AutoModels.Glmm.Laplace;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Prediction;

/// <summary>Draws responses from a fitted GLMM. A Bayesian fit draws its parameters too, from the posterior.</summary>
internal static class GlmmSimulation
{
    private const string Model = "A spatial GLMM",
        Truth = "TrueRate";

    public static IEnumerable<object> DataSets(SpatialGlmmFit fit, SimulationRequest request, Work work)
    {
        request.Draws.RefuseSampler(Model);
        if (request is { Conditional: true, NewData: not null })
        {
            throw Errors.Conflict(
                "A spatial GLMM is drawn with -Conditional only at its own sites. "
                    + "For new sites use Get-ModelPrediction -NewData."
            );
        }

        GlmmProblem problem = fit.Problem(work);
        GlmmModel model = fit.State.Model;
        Design design = request.NewData is null ? fit.Design : fit.Design.On(request.NewData);
        var sites = new GlmmSites(design, model.Response);
        int[] rows = request.Conditional ? problem.Glm.Sites : [.. Enumerable.Range(0, design.Data.SiteCount)];
        Func<RandomSource, double[]> drawLinks;
        if (request.Conditional)
        {
            drawLinks = GivenData(fit.State, problem, sites, work);
        }
        else
        {
            SpatialEffect effect = model.SpatialEffectOn(
                model.Field is null ? design.Data : design.Data.LocatedLike(fit.Data),
                rows,
                work
            );
            drawLinks = random =>
                FromModel(
                    fit.State.Sample is { } sample ? Pick(sample, random).Point : fit.State.Maximum!.Point,
                    effect,
                    rows,
                    rows,
                    sites,
                    random
                );
        }

        var drawn = DrawnResponse.Of(design, fit.Family);
        return request.Draws.Numbers.Select(number =>
        {
            work.CheckCancelled();
            var random = new RandomSource(request.Draws.Seed, number);
            double[] links = drawLinks(random),
                counts = Counts(problem, links, rows, sites, random);
            double[] response = [.. sites.Sizes.Select(_ => double.NaN)],
                truth = [.. response];
            for (int i = 0; i < rows.Length; i++)
            {
                response[rows[i]] = counts[i];
                truth[rows[i]] = problem.Link.Mean(links[i]);
            }

            return drawn.Table(
                $"draw {number}",
                request.Draws.Seed,
                Column.OfNumbers(drawn.Name, response),
                Column.OfNumbers(Truth, truth)
            );
        });
    }

    /// <summary>The parametric bootstrap. Rows that were not fitted stay so.</summary>
    public static double[]?[] Refits(SpatialGlmmFit fit, DrawRequest request, Work work)
    {
        request.RefuseSampler(Model);
        GlmmProblem problem = fit.Problem(work);
        var sites = new GlmmSites(fit.Design, problem.Model.Response);
        GlmmParameter[] parameters = [.. GlmmReport.Parameters(problem)];
        return Bootstrap.Replicates(
            request,
            () => problem.Spatial.Copy(work.Inner()),
            (number, effect) =>
            {
                var random = new RandomSource(request.Seed, number);
                double[] links = FromModel(
                    fit.State.Maximum!.Point,
                    effect,
                    problem.Observed,
                    problem.Glm.Sites,
                    sites,
                    random
                );
                try
                {
                    var estimate = new LaplaceEstimate(
                        problem.WithCounts(Counts(problem, links, problem.Glm.Sites, sites, random)),
                        work.Inner()
                    );

                    // A field that has vanished has no range.
                    GlmmPoint point =
                        estimate.Point.SpatialSd == 0 ? estimate.Point with { Range = double.NaN } : estimate.Point;
                    return estimate.Converged ? GlmmReport.Values(problem, point, parameters) : null;
                }
                catch (AutoModelsException)
                {
                    // The bootstrap counts and reports these.
                    return null;
                }
            },
            work
        );
    }

    private static EffectDraw Pick(PosteriorSample sample, RandomSource random) =>
        sample.Draws[random.Next(sample.Draws.Length)];

    private static double[] Normals(int count, RandomSource random) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];

    // The log relative risks or logits of some rows, which are the given sites of the effect.
    private static double[] FromModel(
        GlmmPoint point,
        SpatialEffect effect,
        int[] places,
        int[] rows,
        GlmmSites sites,
        RandomSource random
    )
    {
        double[] spatial = new double[effect.Size];
        effect.Set(point);
        effect.MultiplyRoot(Normals(effect.Size, random), spatial);
        return
        [
            .. rows.Select(
                (row, i) => sites.Fixed(point, row) + spatial[places[i]] + (point.IndependentSd * random.NextNormal())
            ),
        ];
    }

    private static Func<RandomSource, double[]> GivenData(
        SpatialGlmmState state,
        GlmmProblem problem,
        GlmmSites sites,
        Work work
    )
    {
        double[] Links(double[] predictor) =>
            [.. problem.Observed.Select((site, i) => sites.FromPredictor(predictor[site], problem.Glm.Sites[i]))];
        if (state.Sample is { } sample)
        {
            return random => Links(Array.ConvertAll(Pick(sample, random).Predictor, value => (double)value));
        }

        LatentGaussian latent = new LaplaceEffects(problem, state.Maximum!.Point, work).Latent;
        LatentValues values = latent.NewValues();
        return random =>
        {
            latent.Draw(Normals(latent.NoiseSize, random), values);
            return Links(values.Predictor);
        };
    }

    private static double[] Counts(
        GlmmProblem problem,
        double[] links,
        int[] rows,
        GlmmSites sites,
        RandomSource random
    ) =>
        [
            .. rows.Select(
                (row, i) =>
                    problem.Link.Mean(links[i]) * sites.Sizes[row] is var mean && double.IsNaN(mean)
                        ? mean
                        : problem.Family.DrawCount(mean, sites.Sizes[row], random)
            ),
        ];
}
