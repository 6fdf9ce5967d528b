using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Variograms;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Geostatistics;

/// <summary>Lets a fit stand for its variogram.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class VariogramArgumentAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        PipelineItem.Unwrap(inputData) switch
        {
            IHasVariogram holder => holder.Variogram,
            System.Collections.IList
            and [{ } first, ..] when PipelineItem.Unwrap(first) is VariogramBin or VariogramPair =>
                throw new ArgumentTransformationMetadataException(
                    "These are the rows of a variogram, and a curve is needed. Pipe them to Invoke-VariogramFit first."
                ),
            _ => inputData,
        };
}
