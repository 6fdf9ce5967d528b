using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AutoModels.Numerics;

/// <summary>
/// Arrays with an entry for each site or link. The first write to each page of fresh memory stops for the kernel, which
/// was half the time of a million-site fit. So, as NumPy does, this asks Linux for pages of 2 MB.
/// </summary>
internal static unsafe partial class LargeArray
{
    private const int HugePageBytes = 1 << 21,
        UseHugePages = 14;

    /// <summary>The caller must write each entry before reading it.</summary>
    public static T[] Uninitialised<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= HugePageBytes && OperatingSystem.IsLinux())
        {
            fixed (T* start = array)
            {
                // Only advice, which changes no content. If it is refused, the array has ordinary pages.
                nint intoPage = (nint)start % Environment.SystemPageSize;
                _ = Advise((nint)start - intoPage, (nuint)(bytes + intoPage), UseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
