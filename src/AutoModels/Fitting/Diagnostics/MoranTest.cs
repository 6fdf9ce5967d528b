using AutoModels.Data;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Diagnostics.Moran;
using AutoModels.Fitting.Regression;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Diagnostics;

/// <param name="Lags">Null tests the neighbours alone, and gives no correlogram.</param>
/// <param name="Permutations">The size of a simulated null. Null takes the moments, where there are any.</param>
internal sealed record MoranOptions(
    int[]? Lags,
    int? Permutations,
    long? Seed,
    Alternative Alternative,
    Sampler? Sampler = null,
    int? Sweeps = null
);

/// <summary>Tests a column or a fit's residuals by Moran's I, against the null that suits it.</summary>
internal static class MoranTest
{
    private const int DefaultRefits = 499;

    // Not a seed that the tested data are likely to have been simulated with, or one of the null maps would share their
    // random numbers.
    private const long DefaultSeed = 20_240_601;

    public static SpatialAutocorrelation[] OfColumn(
        SpatialData data,
        string column,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        RefuseSampler(options);
        var moran = new MoranStatistic(
            data.Label,
            data.Column(column).Name,
            data.Numbers(column),
            weights,
            options,
            work
        );
        double[] values = Vectors.Gather(data.Numbers(column), moran.Sites);
        double mean = Sample.Mean(values);
        double[] centred = Array.ConvertAll(values, value => value - mean);
        SpatialAutocorrelation[] rows = options.Permutations is int count
            ? moran.ByPermutation(centred, [], count, "permutations of the values")
            : moran.ByMoments(
                centred,
                lag => lag.UnderRandomisation(centred),
                "randomisation of the values, by its moments"
            );
        bool isBinary = Array.TrueForAll(values, value => value is 0 or 1);
        return isBinary
            ? [.. rows.Select((row, index) => row with { JoinCounts = moran.JoinCounts(index, values) })]
            : rows;
    }

    public static SpatialAutocorrelation[] OfFit(
        SpatialFit fit,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        fit.RequireConverged();
        return fit switch
        {
            IRegressionResiduals regression => OfRegression(fit, regression, weights, options, work),
            ISimulatedResiduals source => ByRefitting(fit, source, weights, options, work),
            _ => throw NoNull(fit),
        };
    }

    private static SpatialAutocorrelation[] OfRegression(
        SpatialFit fit,
        IRegressionResiduals regression,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        RefuseSampler(options);
        RegressionResiduals found = regression.Residuals();
        var moran = new MoranStatistic(fit.Label, Variable(fit), found.Values, weights, options, work);
        double[] residuals = Vectors.Gather(found.Values, moran.Sites);
        string[] terms = [.. fit.Coefficients.Select(row => row.Term)];
        double[][] columns = new OrthogonalBasis(terms, found.Regressors, moran.Sites, work).Columns;
        return options.Permutations is int count
            ? moran.ByPermutation(
                residuals,
                columns,
                count,
                "permutations of the Pearson residuals, each regressed on the terms again"
            )
            : moran.ByMoments(
                residuals,
                lag => lag.AfterRegression(columns),
                "independent errors, by the moments of regression residuals"
            );
    }

    private static SpatialAutocorrelation[] ByRefitting(
        SpatialFit fit,
        ISimulatedResiduals source,
        NeighbourhoodWeight weights,
        MoranOptions options,
        Work work
    )
    {
        fit.RequireValid();
        double[] own = source.Residuals(work);
        var moran = new MoranStatistic(fit.Label, Variable(fit), own, weights, options, work);
        var request = new DrawRequest(options.Seed ?? DefaultSeed, options.Permutations ?? DefaultRefits)
        {
            Sampler = options.Sampler,
            Sweeps = options.Sweeps,
        };
        double[] Statistics(double[] residuals) => moran.AtEachLag(Vectors.Gather(residuals, moran.Sites));
        IReadOnlyList<double[]?> refits = source.ReplicateResiduals(request, Statistics, work);
        double[]?[] replicates = RefitNull.GivenEstimates(refits, moran.LagCount);
        return moran.ByReplicates(
            Statistics(own),
            replicates,
            request.Seed,
            $"refits of {source.DescribeDraws(request)}"
        );
    }

    private static string Variable(SpatialFit fit) => $"the residuals of {fit.Formula}";

    private static AutoModelsException NoNull(SpatialFit fit)
    {
        string advice =
            fit.Instead(typeof(ISimulatedResiduals)) is { Length: > 0 } instead ? instead
            : fit is ICrossValidator ? "Judge it with Invoke-CrossValidation, or test a fit from Invoke-GlmFit."
            : "Test a fit from Invoke-GlmFit.";
        return Errors.NotForThisModel(
            $"This fit ({fit.Model}) has no null distribution for Moran's I of its residuals. {advice}"
        );
    }

    private static void RefuseSampler(MoranOptions options)
    {
        if (options.Sampler is not null || options.Sweeps is not null)
        {
            throw Errors.Conflict("-Sampler and -Sweeps are for the residuals of an auto-model. Leave them out.");
        }
    }
}
