using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Density.Inference;
using AutoModels.Density.Points;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Density;

internal sealed record PointProcessState(SpatialData Points, int? Ceiling);

/// <summary>A density surface fitted to points that were all seen.</summary>
public sealed class PointProcessFit : DensityFit, IPredictor, IHasLandmarks, ISimulatedResiduals
{
    internal PointProcessFit(FitResult result, PointProcessState state)
        : base(result) => State = state;

    public SpatialData Points => State.Points;

    public override int? Ceiling => State.Ceiling;

    PredictionOptions IPredictor.Understands => Understands;

    string IPredictor.PredictionMeaning => "Expected points per squared coordinate unit";

    Landmarks IHasLandmarks.Landmarks => new("Point", Points.Numbers(Points.XColumn!), Points.Numbers(Points.YColumn!));

    internal PointProcessState State { get; }

    internal override SpatialData[] Inputs => [Data, Points];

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

        double[] counts = CellCounts(prediction.Habitat, Points);
        return prediction.Map(
            prediction.RealisedColumns(counts, name => name),
            Array.ConvertAll(counts, count => count / prediction.Habitat.CellArea)
        );
    }

    double[] ISimulatedResiduals.Residuals(Work work)
    {
        DensityLikelihood likelihood = Likelihood(work);
        likelihood.Surface.MoveTo(likelihood.ToWorking(Estimates));
        return PearsonResiduals(likelihood.Surface, Points);
    }

    IReadOnlyList<double[]?> ISimulatedResiduals.ReplicateResiduals(
        DrawRequest request,
        Func<double[], double[]> statistics,
        Work work
    ) => Refits(request, (_, draw, refit, _) => statistics(PearsonResiduals(refit.Surface, (SpatialData)draw)), work);

    // That no points lay elsewhere in the mask was observed too, so its area counts.
    internal override double[] Observations()
    {
        (double[] x, double[] y) = Locations.Coordinates(Points);
        return [(float)Area, .. x.Zip(y).Order().SelectMany(point => new[] { point.First, point.Second })];
    }

    private protected override DensityLikelihood Likelihood(DensitySurface surface) =>
        PointLikelihood.Of(surface, Points, Ceiling);

    private protected override DensityLikelihood? LikelihoodOf(object draw, DensitySurface surface) =>
        draw is SpatialData { SiteCount: > 0 } points && points.SiteCount != Ceiling
            ? PointLikelihood.Of(surface, points, Ceiling)
            : null;

    private protected override DensityModelState ToModel() => ToModel(null);

    private static double[] CellCounts(Habitat habitat, SpatialData points)
    {
        double[] counts = new double[habitat.CellCount];
        Array.ForEach(PointLikelihood.Cells(habitat, points), cell => counts[cell]++);
        return counts;
    }

    private static double[] PearsonResiduals(DensitySurface surface, SpatialData points) =>
        [
            .. CellCounts(surface.Habitat, points)
                .Zip(surface.Counts, (count, expected) => (count - expected) / Math.Sqrt(expected)),
        ];
}
