using AutoModels.Data;
using AutoModels.Fitting.Priors;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm;

namespace AutoModels.Storage.Format1;

// Mixed models.
internal static partial class Version1
{
    private sealed record SpatialGlmm(MixedModel Model, Maximum? Maximum, EffectSample? Sample)
    {
        public SpatialGlmmState ToLive(SpatialData[] tables) =>
            new(Model.ToLive(tables), Maximum?.ToLive(), Sample?.ToLive());
    }

    private sealed record MixedModel(
        Regression Response,
        bool Independent,
        CorrelationModel? Field,
        double? Smoothness,
        SiteWeights? Weights
    )
    {
        public GlmmModel ToLive(SpatialData[] tables) =>
            new(Response.ToLive(), Independent, Field, Smoothness, Weights?.ToLive(tables));
    }

    private sealed record Maximum(MixedPoint Point, MixedPoint[]? ErrorAxes)
    {
        public LaplaceMaximum ToLive() => new(Point.ToLive(), ErrorAxes?.Select(axis => axis.ToLive()).ToArray());
    }

    private sealed record MixedPoint(
        double[] Coefficients,
        double LogRisk = 0,
        double SpatialSd = 0,
        double Range = 0,
        double IndependentSd = 0
    )
    {
        public GlmmPoint ToLive() => new(Coefficients, LogRisk, SpatialSd, Range, IndependentSd);
    }

    private sealed record EffectSample(
        Dictionary<string, GivenPrior> Priors,
        int Chains,
        int BurnIn,
        int? Iterations,
        DrawnEffect[] Draws
    )
    {
        public PosteriorSample ToLive() =>
            new(
                new(Priors.ToDictionary(entry => entry.Key, entry => entry.Value.ToLive()), Chains, BurnIn, Iterations),
                Array.ConvertAll(Draws, draw => draw.ToLive())
            );
    }

    private sealed record GivenPrior(string Distribution, double First = 0, double Second = 0)
    {
        public Prior ToLive() => new(Distribution, First, Second);
    }

    private sealed record DrawnEffect(MixedPoint Point, float[] Predictor, float[] Spatial)
    {
        public EffectDraw ToLive() => new(Point.ToLive(), Predictor, Spatial);
    }
}
