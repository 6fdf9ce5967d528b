using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace AutoModels.Loader;

/// <summary>
/// The load context of the module's assemblies. It finds each library in the module's folder when it is first needed,
/// so another module's CsvHelper or SQLite is never met, and a job loads only what it uses.
/// </summary>
public sealed class ModuleContext : AssemblyLoadContext
{
    private const string ContextName = "AutoModels";

    // Where the latest import lies. Each import has its own copy of this class, so they share it by name.
    private const string FolderKey = "AutoModels.Library";

    private ModuleContext()
        : base(ContextName) { }

    private static string Library => (string)AppContext.GetData(FolderKey)!;

    /// <summary>The engine and the cmdlets. All runspaces share one context, and so one set of types.</summary>
    public static Assembly[] Open(string library)
    {
        lock (Default)
        {
            AssemblyLoadContext? context = Existing();
            if (context is not null)
            {
                RequireSameBuild(context, library);
            }

            AppContext.SetData(FolderKey, library);
            bool isFirst = context is null;
            context ??= new ModuleContext();
            Assembly cmdlets = context.LoadFromAssemblyName(new("AutoModels.PowerShell"));
            if (isFirst)
            {
                cmdlets.GetType("AutoModels.PowerShell.WarmUp")!.GetMethod("Start")!.Invoke(null, null);
            }

            return [context.LoadFromAssemblyName(new("AutoModels")), cmdlets];
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string precompiled = Path.Combine(
            $"{Library}-{RuntimeInformation.RuntimeIdentifier}",
            assemblyName.Name + ".dll"
        );
        string portable = Path.Combine(Library, assemblyName.Name + ".dll");
        if (!File.Exists(portable))
        {
            return null;
        }

        return LoadFromAssemblyPath(File.Exists(precompiled) ? precompiled : portable);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        (string system, string file) = NativeFile(unmanagedDllName);
        string processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        string path = Path.Combine(Library, "native", $"{system}-{processor}", file);
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }

    private static (string System, string File) NativeFile(string name)
    {
        if (OperatingSystem.IsWindows())
        {
            return ("win", $"{name}.dll");
        }

        return OperatingSystem.IsMacOS() ? ("osx", $"lib{name}.dylib") : ("linux", $"lib{name}.so");
    }

    private static AssemblyLoadContext? Existing()
    {
        foreach (AssemblyLoadContext context in All)
        {
            if (context.Name == ContextName)
            {
                return context;
            }
        }

        return null;
    }

    // PowerShell remembers a cmdlet's class by name, so two builds cannot serve in one process.
    private static void RequireSameBuild(AssemblyLoadContext context, string library)
    {
        foreach (string name in new[] { "AutoModels", "AutoModels.PowerShell" })
        {
            Assembly loaded = context.LoadFromAssemblyName(new(name));
            using var file = new PEReader(File.OpenRead(Path.Combine(library, name + ".dll")));
            MetadataReader metadata = file.GetMetadataReader();
            if (metadata.GetGuid(metadata.GetModuleDefinition().Mvid) != loaded.ManifestModule.ModuleVersionId)
            {
                throw new InvalidOperationException(
                    $"This shell has already loaded another build of AutoModels, from '{loaded.Location}'. "
                        + $"Restart the shell to use the one in '{library}'."
                );
            }
        }
    }
}
