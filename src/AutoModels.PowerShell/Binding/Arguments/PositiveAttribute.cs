namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>Requires a finite number above 0.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PositiveAttribute : ValidateEnumeratedArgumentsAttribute
{
    protected override void ValidateElement(object element)
    {
        if (LanguagePrimitives.ConvertTo<double>(element) is not (> 0 and < double.PositiveInfinity))
        {
            throw new ValidationMetadataException("The value must be a number above 0.");
        }
    }
}
