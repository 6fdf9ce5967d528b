using System.Collections;
using System.Collections.Specialized;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>
/// Makes several neighbourhoods of a hashtable. Of a name, number or path it says how to make a neighbourhood, where
/// the binder would only say that it cannot convert one.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NeighbourhoodArgumentAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        PipelineItem.Unwrap(inputData) switch
        {
            IDictionary table => Named(table),
            IConvertible or FileInfo => throw new ArgumentTransformationMetadataException(
                $"'{inputData}' is not a neighbourhood. Make one with New-NeighbourhoodTemplate, "
                    + "where -Order 1 is a rook's and -Order 2 a queen's, "
                    + "or read a file with Import-NeighbourhoodWeight."
            ),
            IList { Count: > 1 } => throw new ArgumentTransformationMetadataException(
                "Several neighbourhoods need names. Give them in a hashtable, as in @{ Rows = $a; Columns = $b }."
            ),
            _ => inputData,
        };

    private static NamedNeighbourhoods Named(IDictionary table)
    {
        // A plain hashtable's order differs from one process to the next.
        IEnumerable<object> given = table.Keys.Cast<object>();
        object[] keys =
            table is IOrderedDictionary ? [.. given] : [.. given.OrderBy(NameOf, StringComparer.OrdinalIgnoreCase)];
        Neighbourhood PartAt(object key) =>
            PipelineItem.Unwrap(table[key]) as Neighbourhood
            ?? throw NamedNeighbourhoods.Invalid($"The value of '{NameOf(key)}' is not a neighbourhood.");
        try
        {
            return new(Array.ConvertAll(keys, NameOf), Array.ConvertAll(keys, PartAt));
        }
        catch (AutoModelsException error)
        {
            throw new ArgumentTransformationMetadataException(error.Message, error);
        }
    }

    private static string NameOf(object key) => LanguagePrimitives.ConvertTo<string>(key);
}
