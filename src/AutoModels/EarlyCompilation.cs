using System.Reflection;
using System.Runtime.CompilerServices;

namespace AutoModels;

/// <summary>In a fresh shell, compiling is most of a short job. A spare core can compile its later steps while the first ones run.</summary>
internal static class EarlyCompilation
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Compiles the types' methods in the background, in order. Those that are compiled already cost next to nothing.</summary>
    public static void Start(params Type[] types) => Task.Run(() =>
    {
        foreach (Type type in types)
        {
            foreach (MethodBase method in (MethodBase[])[.. type.GetConstructors(Declared), .. type.GetMethods(Declared)])
            {
                // A method that is marked for inlining is seldom needed by itself.
                if (!method.ContainsGenericParameters && (method.MethodImplementationFlags & MethodImplAttributes.AggressiveInlining) == 0)
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    });
}
