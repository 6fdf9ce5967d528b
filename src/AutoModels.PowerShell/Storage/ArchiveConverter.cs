using System.IO.Compression;
using AutoModels.Storage;

namespace AutoModels.PowerShell.Storage;

/// <summary>
/// Carries the module's objects through jobs, remoting and CLIXML, which keep only properties. The type data adds one
/// hidden property that holds the whole object in the stored format, and this converter rebuilds the object from it.
/// </summary>
public sealed class ArchiveConverter : PSTypeConverter
{
    internal const string Property = "AutoModelsArchive";
    private const string Label = "AutoModelsLabel";

    /// <summary>The value of the type data's property, which an object that has been labelled does not need.</summary>
    public static byte[]? Pack(PSObject item) => item.Members[Label] is null ? Compress(item.BaseObject) : null;

    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) => Packed(sourceValue) is not null;

    public override object ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) =>
        Unpack(sourceValue) is { } item && destinationType.IsInstanceOfType(item)
            ? item
            : throw new PSInvalidCastException($"The object is not a {destinationType.Name}.");

    public override bool CanConvertFrom(object sourceValue, Type destinationType) =>
        CanConvertFrom(PSObject.AsPSObject(sourceValue), destinationType);

    public override object ConvertFrom(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => ConvertFrom(PSObject.AsPSObject(sourceValue), destinationType, formatProvider, ignoreCase);

    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    public override object ConvertTo(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => throw new NotSupportedException();

    /// <summary>
    /// The live object behind one that was received before the module was loaded, or null for any other object.
    /// </summary>
    internal static object? Unpack(PSObject received)
    {
        if (Packed(received) is not { } packed)
        {
            return null;
        }

        using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return Archive.Read(stream, "The received object", new()).Single();
    }

    /// <summary>
    /// Puts the property on the object itself, in a member set so that listings do not show it. A remote session is
    /// sent arguments without regard to this session's type data.
    /// </summary>
    internal static void Attach(PSObject item)
    {
        // Filled afterwards, because PowerShell goes through the members of a set that is added. This replaces any
        // earlier label.
        var label = new LabelSet();
        item.Members.Add(label, preValidated: true);
        label.Members.Add(new PackedOnDemand(item.BaseObject), preValidated: true);
    }

    private static byte[] Compress(object item)
    {
        using var packed = new MemoryStream();
        using (var compressor = new GZipStream(packed, CompressionLevel.Fastest))
        {
            Archive.Write(compressor, [item], new());
        }

        return packed.ToArray();
    }

    private static byte[]? Packed(PSObject item) =>
        item.BaseObject is PSCustomObject
        && item.TypeNames[0].StartsWith("Deserialized.AutoModels.", StringComparison.Ordinal)
        && ((item.Members[Label] as PSMemberSet)?.Properties ?? item.Properties)[Property]?.Value is { } value
            ? PSObject.AsPSObject(value).BaseObject as byte[]
            : null;

    private sealed class LabelSet() : PSMemberSet(Label)
    {
        // PowerShell copies a member as it adds it, which for a set takes as long as drawing a small map.
        public override PSMemberInfo Copy() => this;
    }

    private sealed class PackedOnDemand(object item) : PSNoteProperty(Property, null)
    {
        public override object Value => Compress(item);

        public override PSMemberInfo Copy() => new PackedOnDemand(item);
    }
}
