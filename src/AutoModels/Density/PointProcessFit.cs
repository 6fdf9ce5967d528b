using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Density;

internal sealed record PointProcessState(SpatialData Points, int? Ceiling);

/// <summary>A density surface fitted to points that were all seen.</summary>
public sealed class PointProcessFit : DensityFit, IPredictor, IHasLandmarks
{
    internal PointProcessFit(FitResult result, PointProcessState state)
        : base(result) => State = state;

    public SpatialData Points => State.Points;

    public override int? Ceiling => State.Ceiling;

    PredictionOptions IPredictor.Understands => PredictionOptions.NewData | PredictionOptions.Total;

    string IPredictor.PredictionMeaning => "Expected points per squared coordinate unit";

    Landmarks IHasLandmarks.Landmarks => new("Point", Points.Numbers(Points.XColumn!), Points.Numbers(Points.YColumn!));

    internal PointProcessState State { get; }

    private protected override int DefaultReplicates => 2000;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        var prediction = new DensityPrediction(this, request, work);
        if (request.Total)
        {
            return prediction.Total(null);
        }

        if (request.NewData is not null)
        {
            return prediction.Map([]);
        }

        double[] counts = new double[Data.SiteCount];
        foreach (int cell in PointLikelihood.Cells(prediction.Habitat, Points))
        {
            counts[cell]++;
        }

        return prediction.Map(prediction.RealisedColumns(counts, name => name), Array.ConvertAll(counts, count => count / prediction.Habitat.CellArea));
    }

    // That no points lay elsewhere in the mask was observed too, so its area counts.
    internal override double[] Observations()
    {
        (double[] x, double[] y) = Locations.Coordinates(Points);
        return [(float)Area, .. x.Zip(y).Order().SelectMany(point => new[] { point.First, point.Second })];
    }

    private protected override DensityLikelihood Likelihood(DensitySurface surface) => PointLikelihood.Of(surface, Points, Ceiling);

    private protected override DensityLikelihood? LikelihoodOf(object draw, DensitySurface surface) =>
        draw is SpatialData { SiteCount: > 0 } points && points.SiteCount != Ceiling ? PointLikelihood.Of(surface, points, Ceiling) : null;

    private protected override DensityModelState ToModel() => ToModel(null);
}
