# A script that is run with -WhatIf or -Confirm may be the one that loads the module.
$WhatIfPreference, $ConfirmPreference = $false, 'None'

$library = [IO.Path]::Combine($PSScriptRoot, 'lib')
$loader = [Runtime.Loader.AssemblyLoadContext]::new('AutoModels loader').LoadFromAssemblyPath([IO.Path]::Combine($library, 'AutoModels.Loader.dll'))

# Importing the engine, which has no cmdlets, lets scripts name its types.
$binaries = Import-Module -PassThru -Assembly $loader.GetType('AutoModels.Loader.ModuleContext')::Open($library)
$typeData = [AutoModels.PowerShell.ModuleTypes]::Describe()

$ExecutionContext.SessionState.Module.OnRemove = {
    # PowerShell skips an assembly that it remembers importing, which would leave Import-Module -Force with no cmdlets.
    Remove-Module -ModuleInfo $binaries -Force
    foreach ($name in $typeData.TypeName) { Remove-TypeData -TypeName $name -ErrorAction Ignore }
}

# Calling Update-TypeData by name would first search for and load its whole module, which takes a fifth of this import.
$updateTypeData = [Management.Automation.CmdletInfo]::new('Update-TypeData', [type]'Microsoft.PowerShell.Commands.UpdateTypeDataCommand, Microsoft.PowerShell.Commands.Utility')
& $updateTypeData -Force -TypeData $typeData
