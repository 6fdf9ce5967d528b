using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>
/// Says how to make a neighbourhood of a name, number or path, where the binder would only say that it cannot convert
/// one.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NeighbourhoodArgumentAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        PipelineItem.Unwrap(inputData) is not (IConvertible or FileInfo)
            ? inputData
            : throw new ArgumentTransformationMetadataException(
                $"'{inputData}' is not a neighbourhood. Make one with New-NeighbourhoodTemplate, "
                    + "where -Order 1 is a rook's and -Order 2 a queen's, "
                    + "or read a file with Import-NeighbourhoodWeight."
            );
}
