namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>Accepts a second spelling of one value of a parameter.</summary>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
internal sealed class AlsoSpelledAttribute(string value, string other) : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        string.Equals(inputData?.ToString(), other, StringComparison.OrdinalIgnoreCase) ? value : inputData!;
}
