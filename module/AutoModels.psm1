# The assemblies go into a load context of their own, so that another module's CsvHelper or MathNet is never met.
$library = [IO.Path]::Combine($PSScriptRoot, 'lib')
$contextName = "AutoModels $library"

# Parallel runspaces share one context, and so one set of types.
$gate = [Runtime.Loader.AssemblyLoadContext]::Default
[Threading.Monitor]::Enter($gate)
try {
    $context = $null
    foreach ($candidate in [Runtime.Loader.AssemblyLoadContext]::All) {
        if ($candidate.Name -eq $contextName) { $context = $candidate }
    }

    if (-not $context) {
        $context = [Runtime.Loader.AssemblyLoadContext]::new($contextName)
        foreach ($file in [IO.Directory]::GetFiles($library, '*.dll')) {
            $precompiled = [IO.Path]::Combine("$library-$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)", [IO.Path]::GetFileName($file))
            $null = $context.LoadFromAssemblyPath([IO.File]::Exists($precompiled) ? $precompiled : $file)
        }
    }
}
finally {
    [Threading.Monitor]::Exit($gate)
}

# Importing the engine, which has no cmdlets, lets scripts name its types.
$binaries = Import-Module -PassThru -Assembly $context.LoadFromAssemblyName('AutoModels'), $context.LoadFromAssemblyName('AutoModels.PowerShell')

# PowerShell skips an assembly that it remembers importing, which would leave Import-Module -Force with no cmdlets.
$ExecutionContext.SessionState.Module.OnRemove = { Remove-Module -ModuleInfo $binaries -Force }

# Calling Update-TypeData by name would first search for and load its whole module, which takes a fifth of this import.
$updateTypeData = [Management.Automation.CmdletInfo]::new('Update-TypeData', [type]'Microsoft.PowerShell.Commands.UpdateTypeDataCommand, Microsoft.PowerShell.Commands.Utility')
& $updateTypeData -Force -TypeData ([AutoModels.PowerShell.ModuleTypes]::Describe())
