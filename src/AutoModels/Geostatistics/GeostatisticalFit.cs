using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Simulation;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Geostatistics;

/// <param name="Method">Null if the variogram was given.</param>
internal sealed record GeostatisticalState(VariogramState Variogram, GeostatisticalMethod? Method)
{
    /// <summary>Those of each sample in Vecchia's approximation, or null for the exact likelihood.</summary>
    public int? Neighbours { get; init; }

    /// <summary>Whether the angle and ratio are among the parameters.</summary>
    public bool Anisotropic { get; init; }

    /// <summary>Whether a Bayesian fit has a prior on any coefficient.</summary>
    public bool HasTrendPrior { get; init; }
}

/// <summary>A fitted trend with a Gaussian field and a nugget.</summary>
public sealed class GeostatisticalFit
    : SpatialFit,
        IPredictor,
        ISimulator,
        IBootstrapper,
        ICrossValidator,
        IHasVariogram
{
    private const string Gaussian = "A Gaussian field";

    internal GeostatisticalFit(FitResult result, GeostatisticalState state)
        : base(result) => (State, Variogram) = (state, new(state.Variogram));

    /// <summary>The covariance, as -Variogram takes it.</summary>
    public VariogramModel Variogram { get; }

    /// <summary>How many neighbours each sample has in Vecchia's approximation, or null for an exact fit.</summary>
    public int? MaxNeighbours => State.Neighbours;

    PredictionOptions IPredictor.Understands =>
        PredictionOptions.NewData
        | PredictionOptions.Threshold
        | PredictionOptions.BackTransform
        | (Result.Draws is null ? 0 : PredictionOptions.Count);

    string IPredictor.PredictionMeaning => $"Kriged {Design.Formula.RequireResponse().Label()}";

    int IBootstrapper.DefaultReplicates => 500;

    bool ICrossValidator.LeavesOneOut => true;

    internal GeostatisticalState State { get; }

    internal KnownField Field =>
        new(Design, Variogram)
        {
            Neighbours = State.Neighbours,
            Posterior = Result.Draws is { } draws
                ? FieldPosterior.Of(
                    draws,
                    Coefficients.Count,
                    new(Correlation, Layout, [], Compass.Flat),
                    !State.HasTrendPrior
                )
                : null,
        };

    internal override bool IsContinuous => true;

    private CovarianceLayout Layout => new(Variogram.Covariance.Structures.Length, State.Anisotropic);

    private Correlation Correlation => Variogram.Covariance.Structures[0].Correlation;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        var options = new KrigingOptions
        {
            NewData = request.NewData,
            Threshold = request.Threshold,
            BackTransform = request.BackTransform,
            Draws = request.Count,
        };
        SpatialData table = KrigingTable.Of(Field, options, work);
        List<Column> more =
        [
            Column.OfNumbers(ColumnName.StandardError, Array.ConvertAll(table.Numbers(ColumnName.Variance), Math.Sqrt)),
        ];
        if (request.NewData is null)
        {
            double[] observed = request.BackTransform
                ? Array.ConvertAll(Design.Response(), LogScale.Of(Design.Formula)!.Back)
                : Design.Response();
            double[] predicted = table.Numbers(ColumnName.Prediction);
            more.Add(
                Column.OfNumbers(ColumnName.Residual, [.. observed.Select((value, row) => value - predicted[row])])
            );
        }

        return table.WithResults(more, table.Warnings.Except(Result.Warnings));
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work)
    {
        request.Draws.RefuseSampler(Gaussian);
        return FieldDraws.OfFit(Field, Coefficients.Estimates(), request, work);
    }

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        HeldOutKriging.Of(Field, request.Folds, work);

    IReadOnlyList<VariogramBin> IHasVariogram.Bins(Work work) =>
        Variogram.Bins.Length > 0 ? Variogram.Bins : EmpiricalVariogram.Beside(Variogram, new(Design, 0, work), work);

    string IBootstrapper.DescribeDraws(DrawRequest request) =>
        (State.Neighbours is null ? "exact draws from the fitted model" : "draws from the fitted model's approximation")
        + (State.Method is null ? ", with the variogram held fixed" : "");

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work)
    {
        request.RefuseSampler(Gaussian);
        FieldOptions? options = State.Method is not { } method
            ? null
            : new(Correlation, method)
            {
                Structures = Layout.Structures,
                Anisotropic = Layout.Directional,
                Fixed = State.Variogram.Fixed.ToDictionary(name => name, name => Parameters[name]!.Estimate),
            };
        return FieldBootstrap.Replicate(Field, Coefficients.Estimates(), options, request, work);
    }
}
