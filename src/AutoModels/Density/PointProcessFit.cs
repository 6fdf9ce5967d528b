using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Points;
using AutoModels.Density.Prediction;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density;

/// <param name="IsClustered">Whether the points are clustered beyond what the formula explains.</param>
internal sealed record PointProcessState(SpatialData Points, int? Ceiling, bool IsClustered = false);

/// <summary>A density surface fitted to a pattern of points.</summary>
public sealed class PointProcessFit : DensityFit, IPredictor, IHasLandmarks, ISimulatedResiduals, ICrossValidator
{
    internal const string Suitability = "RelativeSuitability";

    internal PointProcessFit(FitResult result, PointProcessState state)
        : base(result) => State = state;

    public SpatialData Points => State.Points;

    public override int? Ceiling => State.Ceiling;

    /// <summary>Whether the points were found to be clustered, beyond what the formula explains.</summary>
    public bool IsClustered => State.IsClustered;

    PredictionOptions IPredictor.Understands => Understands;

    string IPredictor.PredictionMeaning => $"Expected points per {Habitat.AreaUnit(Data)}";

    Landmarks IHasLandmarks.Landmarks => new("Point", Points.Numbers(Points.XColumn!), Points.Numbers(Points.YColumn!));

    bool ICrossValidator.LeavesOneOut => false;

    internal PointProcessState State { get; }

    internal override SpatialData[] Inputs => [Data, Points];

    private protected override int DefaultReplicates => 2000;

    private protected override string[] BootstrapDoubts => IsClustered ? [PointDoubts.ClusteredBootstrap] : [];

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        var prediction = new DensityPrediction(this, request, work);
        if (request.Total)
        {
            return prediction.Total(null);
        }

        // Against the best cell of the fitted mask, so that maps of other places or times share its scale.
        static Column Relative(double[] densities, double best) =>
            Column.OfNumbers(Suitability, Array.ConvertAll(densities, density => density / best));
        if (request.NewData is not null)
        {
            double best = new SiteDensities(prediction, Data, Strata.None, work).Rows.Max(row => row.Estimate);
            return prediction.Map(densities => [Relative(densities, best)]);
        }

        Habitat habitat = prediction.Likelihood.Population.HabitatOf(0);
        double[] counts = PointLikelihood.CellCounts(habitat, Points);
        double[] seen = [.. counts.Zip(habitat.Areas, (count, area) => count / area)];
        Column[] More(double[] densities) =>
            [
                Column.OfNumbers(DensityPrediction.RealisedDensity, seen),
                Column.OfNumbers(ParameterName.RealisedN, counts),
                Relative(densities, densities.Max()),
            ];
        return prediction.Map(More, seen);
    }

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        HeldOutPoints.Of(Population.Of(Layers(work), work), Points, request.Folds!, work);

    double[] ISimulatedResiduals.Residuals(Work work)
    {
        DensityLikelihood likelihood = Likelihood(work);
        likelihood.Population.MoveTo(PointOf(likelihood, Result));
        return PearsonResiduals(likelihood, Points);
    }

    IReadOnlyList<double[]?> ISimulatedResiduals.ReplicateResiduals(
        DrawRequest request,
        Func<double[], double[]> statistics,
        Work work
    ) => Refits(request, (_, draw, refit, _) => statistics(PearsonResiduals(refit, (SpatialData)draw)), work);

    // That no points lay elsewhere in the mask was observed too, so its area counts.
    internal override double[] Observations()
    {
        (double[] x, double[] y) = Locations.Coordinates(Points);
        return [(float)Area, .. x.Zip(y).Order().SelectMany(point => new[] { point.First, point.Second })];
    }

    internal override SquareMatrix? CovarianceAt(DensityLikelihood likelihood, double[] point, Work work)
    {
        SquareMatrix? naive = base.CovarianceAt(likelihood, point, work);
        return IsClustered && naive is not null
            ? new Clustering(PairSums.Of(likelihood, point, naive, Points, work)).Widen(naive)
            : naive;
    }

    internal override string Instead(Type capability) =>
        "To judge a point process, use Invoke-CrossValidation, Test-SpatialAutocorrelation or Compare-SpatialFit.";

    internal override DensityLikelihood? LikelihoodOf(object draw, DensityLikelihood original, Population population) =>
        draw is SpatialData { SiteCount: > 0 } points && points.SiteCount != Ceiling
            ? PointLikelihood.Of(population, points, Ceiling)
            : null;

    private protected override DensityLikelihood Likelihood(Population population) =>
        PointLikelihood.Of(population, Points, Ceiling);

    private static double[] PearsonResiduals(DensityLikelihood likelihood, SpatialData points)
    {
        DensitySurface surface = likelihood.Population.SurfaceOf(0, 0);
        return
        [
            .. PointLikelihood
                .CellCounts(surface.Habitat, points)
                .Zip(surface.Counts, (count, expected) => (count - expected) / Math.Sqrt(expected)),
        ];
    }
}
