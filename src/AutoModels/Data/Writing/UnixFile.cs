using System.Runtime.InteropServices;

namespace AutoModels.Data.Writing;

/// <summary>What Linux knows of a file and .NET does not tell.</summary>
/// <param name="AttributeBytes">The length of the names of its extended attributes, which hold any ACL.</param>
internal sealed unsafe partial record UnixFile(bool IsRegular, uint Links, uint Owner, uint Group, long AttributeBytes)
{
    // From statx(2), whose structure is the same on every processor.
    private const int CurrentFolder = -100,
        BasicFields = 0x7FF,
        StructureBytes = 256,
        TypeBits = 0xF000,
        RegularType = 0x8000;

    /// <summary>Null if there is no such file, or the system cannot say.</summary>
    public static UnixFile? Of(string path)
    {
        uint* status = stackalloc uint[StructureBytes / sizeof(uint)];
        try
        {
            if (!OperatingSystem.IsLinux() || Status(CurrentFolder, path, 0, BasicFields, status) != 0)
            {
                return null;
            }
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }

        bool isRegular = (*(ushort*)(status + 7) & TypeBits) == RegularType;
        return new(isRegular, Links: status[4], Owner: status[5], Group: status[6], ListAttributes(path, 0, 0));
    }

    /// <summary>Gives another file this one's owner and group, if the user may.</summary>
    public bool TryOwn(string path) => ChangeOwner(path, Owner, Group) == 0;

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Status(int folder, string path, int flags, uint fields, uint* status);

    [LibraryImport("libc", EntryPoint = "listxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint ListAttributes(string path, nint names, nuint size);

    [LibraryImport("libc", EntryPoint = "chown", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ChangeOwner(string path, uint owner, uint group);
}
