using System.Management.Automation.Runspaces;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Fitting.Validation;
using AutoModels.Geostatistics;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Fitting;
using AutoModels.PowerShell.Storage;
using AutoModels.PowerShell.Tables;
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
        [typeof(SpatialData)] = ["Source", "Label", "SiteCount", "ColumnNames", "Crs", "Unit"],
        [typeof(Neighbourhood)] = ["Description"],
        [typeof(AutoModel)] = ["Formula", "Coefficients"],
        [typeof(OccupancyModel)] = ["Formula", "DetectionFormula", "Coefficients"],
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

    // The other results that keep warnings.
    private static readonly Type[] WarnedTypes =
    [
        typeof(NeighbourhoodWeight),
        typeof(SpatialAutocorrelation),
        typeof(CrossValidation),
        typeof(GoodnessOfFit),
        typeof(AbundanceEstimate),
        typeof(MapAgreement),
    ];

    public static TypeData[] Describe()
    {
        Dictionary<Type, TypeData> all = [];
        TypeData Of(Type type) => all.TryGetValue(type, out TypeData? known) ? known : all[type] = new(type);
        List<TypeData> received = [];
        foreach ((Type type, string[] readable) in PortableTypes)
        {
            MakePortable(Of(type), readable);
            received.Add(new($"Deserialized.{type.FullName}") { TargetTypeForDeserialization = type });
        }

        foreach (Type type in PortableTypes.Keys.Concat(WarnedTypes).Where(typeof(IHasWarnings).IsAssignableFrom))
        {
            AddProperty(Of(type), typeof(ListProperties), nameof(ListProperties.Warnings));
        }

        AddProperty(Of(typeof(SpatialData)), typeof(ListProperties), nameof(ListProperties.ColumnNames));
        AddProperty(Of(typeof(SpatialFit)), typeof(RowProperties), nameof(RowProperties.Draws));
        AddProperty(Of(typeof(SpatialFit)), typeof(RowProperties), nameof(RowProperties.Replicates));
        AddProperty(Of(typeof(SurveyFit)), typeof(RowProperties), nameof(RowProperties.Trace));
        AddProperty(Of(typeof(CrossValidation)), typeof(RowProperties), nameof(RowProperties.Predictions));
        Of(typeof(SpatialData)).TypeAdapter = typeof(NamedItems);
        Of(typeof(CoefficientTable)).TypeAdapter = typeof(NamedItems);
        return [.. all.Values, .. received];
    }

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

    private static void AddProperty(TypeData data, Type getters, string name) =>
        data.Members[name] = new CodePropertyData(name, getters.GetMethod(name));

    private static void MakePortable(TypeData data, string[] readable)
    {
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
    }
}
