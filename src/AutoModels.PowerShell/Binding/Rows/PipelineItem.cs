using System.Collections;
using System.Diagnostics.CodeAnalysis;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;

namespace AutoModels.PowerShell.Binding.Rows;

/// <summary>What comes down the pipeline, or is given to a parameter that takes several kinds of thing.</summary>
internal static class PipelineItem
{
    /// <summary>The .NET object behind a pipeline item. A custom object has none, and stays as it is.</summary>
    [return: NotNullIfNotNull(nameof(item))]
    public static object? Unwrap(object? item) =>
        item is not PSObject wrapped ? item
        : wrapped.BaseObject is PSCustomObject ? Storage.ArchiveConverter.Unpack(wrapped) ?? wrapped
        : wrapped.BaseObject;

    /// <summary>The fit that an unwrapped item is or, as a row of a ranking does, stands for. Else null.</summary>
    public static SpatialFit? AsFit(object item) =>
        item switch
        {
            SpatialFit fit => fit,
            RankedFit ranked => ranked.Fit,
            _ => null,
        };

    /// <summary>
    /// Whether an item is a record of named values, and not a plain value, a list or one of the module's own objects.
    /// </summary>
    public static bool IsRow(object item) =>
        Unwrap(item) switch
        {
            IDictionary or PSObject or ModelCoefficient => true,
            IEnumerable or IConvertible or FileSystemInfo => false,
            var other => !IsOurs(other),
        };

    /// <summary>Whether an unwrapped item is one of the module's own objects.</summary>
    public static bool IsOurs(object item) => item.GetType().Assembly == typeof(SpatialData).Assembly;

    /// <summary>The error for something that was piped and also given by name.</summary>
    /// <param name="what">To start a sentence: "A variogram".</param>
    public static AutoModelsException GivenTwice(string what, string parameter) =>
        Errors.Conflict($"{what} came both from the pipeline and from -{parameter}. Use one of them.");
}
