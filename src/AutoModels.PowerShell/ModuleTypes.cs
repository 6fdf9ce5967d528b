using System.Management.Automation.Runspaces;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Fitting.Validation;
using AutoModels.Geostatistics;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Fitting;
using AutoModels.PowerShell.Storage;
using AutoModels.Survey;

namespace AutoModels.PowerShell;

/// <summary>
/// The module's type data, which the loader applies. It cannot be a types file: PowerShell may read one on a pool
/// thread, which cannot see types in the module's own load context.
/// </summary>
public static class ModuleTypes
{
    // The types that survive jobs, remoting and CLIXML, with the properties that a session without the module can still
    // read.
    private static readonly Dictionary<Type, string[]> PortableTypes = new()
    {
        [typeof(SpatialData)] = ["Source", "Label", "SiteCount", "ColumnNames"],
        [typeof(Neighbourhood)] = ["Description"],
        [typeof(AutoModel)] = ["Formula", "Coefficients"],
        [typeof(VariogramModel)] = ["Model", "Nugget", "PartialSill", "Range"],
        [typeof(DensityModel)] = ["Formula"],
        [typeof(CaptureHistory)] = ["Source"],
        [typeof(SpatialFit)] =
        [
            "Model",
            "Formula",
            "Label",
            "Method",
            "SiteCount",
            "Coefficients",
            "Parameters",
            "Converged",
            "IsValid",
            "Warnings",
            "Seed",
            "LogLikelihood",
            "LogPseudoLikelihood",
        ],
    };

    public static TypeData[] Describe() =>
        [
            .. PortableTypes.SelectMany(type => Portable(type.Key, type.Value)),
            WithRows(new(typeof(SurveyFit)), nameof(RowProperties.Trace)),
            WithRows(new(typeof(CrossValidation)), nameof(RowProperties.Predictions)),
        ];

    /// <summary>Readies a cmdlet's output for being sent to another machine.</summary>
    internal static object ReadyToSend(object result)
    {
        if (result is PSObject || !IsPortable(result.GetType()))
        {
            return result;
        }

        var wrapped = PSObject.AsPSObject(result);
        ArchiveConverter.Attach(wrapped);
        return wrapped;
    }

    private static bool IsPortable(Type? type) =>
        type is not null && (PortableTypes.ContainsKey(type) || IsPortable(type.BaseType));

    private static TypeData WithRows(TypeData data, params string[] properties)
    {
        foreach (string name in properties)
        {
            data.Members[name] = new CodePropertyData(name, typeof(RowProperties).GetMethod(name));
        }

        return data;
    }

    private static TypeData[] Portable(Type type, string[] readable)
    {
        TypeData data = WithRows(
            new(type),
            type == typeof(SpatialFit) ? [nameof(RowProperties.Draws), nameof(RowProperties.Replicates)] : []
        );

        // Code, not script: a job's arguments are serialised on a thread that cannot run script.
        var pack = typeof(ArchiveConverter).GetMethod(nameof(ArchiveConverter.Pack));
        data.Members[ArchiveConverter.Property] = new CodePropertyData(ArchiveConverter.Property, pack)
        {
            IsHidden = true,
        };
        data.SerializationMethod = "SpecificProperties";
        data.SerializationDepth = 2;
        data.PropertySerializationSet = new([.. readable, ArchiveConverter.Property]);
        data.TypeConverter = typeof(ArchiveConverter);
        return [data, new($"Deserialized.{data.TypeName}") { TargetTypeForDeserialization = type }];
    }
}
