using AutoModels.Data;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Geostatistics;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Fitting;

/// <summary>
/// Lets a row of a ranking stand for its fit, and says what to do with the things that are often mistaken for one.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FitArgumentAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        PipelineItem.Unwrap(inputData) switch
        {
            RankedFit ranked => ranked.Fit,
            VariogramModel => throw new ArgumentTransformationMetadataException(
                "A variogram is not a fit. Give it to Invoke-GeostatisticalFit -Variogram, and use that fit."
            ),
            SpatialData table => throw new ArgumentTransformationMetadataException(
                $"{table.Name} is a table, and a fit is needed. "
                    + "Fit a model to it first, as with Invoke-AutoLogisticFit."
            ),
            _ => inputData,
        };
}
