using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Geostatistics;

/// <param name="Method">Null if the variogram was given.</param>
internal sealed record GeostatisticalState(VariogramState Variogram, GeostatisticalMethod? Method);

/// <summary>A fitted trend with a Gaussian field and a nugget.</summary>
public sealed class GeostatisticalFit
    : SpatialFit,
        IPredictor,
        ISimulator,
        IBootstrapper,
        ICrossValidator,
        IHasVariogram
{
    private const string Field = "A Gaussian field";

    internal GeostatisticalFit(FitResult result, GeostatisticalState state)
        : base(result) => (State, Variogram) = (state, new(state.Variogram));

    /// <summary>The covariance, as -Variogram takes it.</summary>
    public VariogramModel Variogram { get; }

    PredictionOptions IPredictor.Understands => PredictionOptions.NewData;

    string IPredictor.PredictionMeaning => $"Kriged {Design.Formula.RequireResponse().Label()}";

    int IBootstrapper.DefaultReplicates => 500;

    bool ICrossValidator.LeavesOneOut => true;

    internal GeostatisticalState State { get; }

    internal override bool IsContinuous => true;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        SpatialData table = KrigingTable.Of(Design, Variogram, new() { NewData = request.NewData }, work);
        List<Column> more =
        [
            Column.OfNumbers(ColumnName.StandardError, Array.ConvertAll(table.Numbers(ColumnName.Variance), Math.Sqrt)),
        ];
        if (request.NewData is null)
        {
            more.Add(
                Column.OfNumbers(
                    ColumnName.Residual,
                    [
                        .. Design
                            .Response()
                            .Zip(table.Numbers(ColumnName.Prediction), (observed, predicted) => observed - predicted),
                    ]
                )
            );
        }

        return table.WithResults(more, table.Warnings.Except(Result.Warnings));
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work)
    {
        request.Draws.RefuseSampler(Field);
        SampleSet samples = Samples(work);
        return FieldDraws.OfFit(
            samples,
            Variogram.Covariance,
            samples.Basis.ToWorking(Coefficients.Estimates()),
            request,
            work
        );
    }

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        HeldOutKriging.Of(Samples(work), Variogram.Covariance, request.Folds, work);

    IReadOnlyList<VariogramBin> IHasVariogram.Bins(Work work) =>
        Variogram.Bins.Length > 0 ? Variogram.Bins : new EmpiricalVariogram(Samples(work), new()).Bins(work);

    string IBootstrapper.DescribeDraws(DrawRequest request) =>
        "exact draws from the fitted model" + (State.Method is null ? ", with the variogram held fixed" : "");

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work)
    {
        request.RefuseSampler(Field);
        return FieldBootstrap.Replicate(
            Samples(work),
            Variogram.Covariance,
            Coefficients.Estimates(),
            State.Method,
            request,
            work
        );
    }

    private SampleSet Samples(Work work) => new(Design, 0, work);
}
