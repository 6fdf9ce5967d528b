using System.Collections.ObjectModel;
using System.Reflection;
using AutoModels.Data;
using AutoModels.Fitting;

namespace AutoModels.PowerShell.Tables;

/// <summary>
/// Lets a script read a table's columns and a fit's terms as properties: $table.alt, $fit.Coefficients.pine. A real
/// property wins. Only the real ones are listed, so exports and views of these objects do not grow.
/// </summary>
internal sealed class NamedItems : PSPropertyAdapter
{
    private const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;

    public override Collection<PSAdaptedProperty> GetProperties(object baseObject) =>
        [
            .. baseObject
                .GetType()
                .GetProperties()
                .Where(real => real.GetIndexParameters().Length == 0)
                .Select(real => new PSAdaptedProperty(real.Name, () => real.GetValue(baseObject))),
        ];

    public override PSAdaptedProperty? GetProperty(object baseObject, string propertyName) =>
        Reader(baseObject, propertyName) is { } read ? new(propertyName, read) : null;

    public override object? GetPropertyValue(PSAdaptedProperty adaptedProperty) =>
        ((Func<object?>)adaptedProperty.Tag)();

    public override string GetPropertyTypeName(PSAdaptedProperty adaptedProperty) => typeof(object).FullName!;

    public override bool IsGettable(PSAdaptedProperty adaptedProperty) => true;

    public override bool IsSettable(PSAdaptedProperty adaptedProperty) => false;

    public override void SetPropertyValue(PSAdaptedProperty adaptedProperty, object value) =>
        throw new SetValueException(
            $"'{adaptedProperty.Name}' cannot be changed. Add-SpatialColumn makes a table with a new column."
        );

    private static Func<object?>? Reader(object owner, string name) =>
        owner switch
        {
            _ when IsReal(owner, name) => null,
            CoefficientTable terms when typeof(Coefficient).GetProperty(name, AnyCase) is { } figure => () =>
                OfEach(terms, figure),
            CoefficientTable terms when terms[name] is { } term => () => term,
            SpatialData table when table.FindColumn(name) is not null => () => Column(table, name),
            _ => null,
        };

    // PowerShell gives every object a Count and a Length, by which scripts count their results.
    private static bool IsReal(object owner, string name) =>
        name.Equals("Count", StringComparison.OrdinalIgnoreCase)
        || (owner is SpatialData && name.Equals("Length", StringComparison.OrdinalIgnoreCase))
        || owner.GetType().GetMember(name, AnyCase).Length > 0;

    // As PowerShell reads a property of each item of a list, which it leaves to an adapter where there is one.
    private static object? OfEach(CoefficientTable terms, PropertyInfo figure) =>
        terms.Count > 1 ? terms.Select(figure.GetValue).ToArray() : terms.Select(figure.GetValue).FirstOrDefault();

    private static object?[] Column(SpatialData table, string name)
    {
        WholeTableFilter.WarnIfTesting(name);
        return table.GetColumn(name);
    }
}
