using AutoModels.Covariance;
using AutoModels.Geostatistics.Samples;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>A way to krige one set of targets from one set of sites, for any covariance.</summary>
internal interface IKriging
{
    /// <summary>
    /// Kriges the field and the estimated trend, without the nugget or the known part of the mean. Returns
    /// <see cref="FieldRegression.Misfit"/>.
    /// </summary>
    /// <param name="observed">The response and terms at the sites.</param>
    /// <param name="values">One entry a row of the targets.</param>
    double Predict(SampleSet observed, FieldCovariance covariance, KrigedValue[] values, Work work);
}
