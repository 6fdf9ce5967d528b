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
/// The module's type data, which the loader applies. It cannot be a types file: PowerShell may read one on a pool thread,
/// which cannot see types in the module's own load context.
/// </summary>
public static class ModuleTypes
{
    public static TypeData[] Describe() =>
    [
        .. Portable(new(typeof(SpatialData)), "Source", "SiteCount", "ColumnNames"),
        .. Portable(new(typeof(Neighbourhood)), "Description"),
        .. Portable(new(typeof(AutoModel)), "Formula", "Coefficients"),
        .. Portable(new(typeof(VariogramModel)), "Model", "Nugget", "PartialSill", "Range"),
        .. Portable(new(typeof(DensityModel)), "Formula"),
        .. Portable(new(typeof(CaptureHistory)), "Source"),
        .. Portable(
            WithRows(typeof(SpatialFit), nameof(RowProperties.Draws), nameof(RowProperties.Replicates)),
            "Model", "Formula", "Method", "SiteCount", "Coefficients", "Parameters", "Converged", "IsValid", "Warnings", "Seed", "LogLikelihood", "LogPseudoLikelihood"),
        WithRows(typeof(SurveyFit), nameof(RowProperties.Trace)),
        WithRows(typeof(CrossValidation), nameof(RowProperties.Predictions)),
    ];

    private static TypeData WithRows(Type type, params string[] properties)
    {
        var data = new TypeData(type);
        foreach (string name in properties)
        {
            data.Members[name] = new CodePropertyData(name, typeof(RowProperties).GetMethod(name));
        }

        return data;
    }

    /// <summary>Makes a type survive jobs, remoting and CLIXML.</summary>
    /// <param name="readable">The properties that a session without the module can still read.</param>
    private static TypeData[] Portable(TypeData data, params string[] readable)
    {
        // Code, not script: a job's arguments are serialised on a thread that cannot run script.
        data.Members[ArchiveConverter.Property] = new CodePropertyData(ArchiveConverter.Property, typeof(ArchiveConverter).GetMethod(nameof(ArchiveConverter.Pack))) { IsHidden = true };
        data.SerializationMethod = "SpecificProperties";
        data.SerializationDepth = 2;
        data.PropertySerializationSet = new([.. readable, ArchiveConverter.Property]);
        data.TypeConverter = typeof(ArchiveConverter);
        return [data, new($"Deserialized.{data.TypeName}") { TargetTypeForDeserialization = typeof(SpatialData).Assembly.GetType(data.TypeName) }];
    }
}
