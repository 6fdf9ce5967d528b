<#
.SYNOPSIS
Adds precompiled copies of the assemblies that every job runs, for this platform. Compiling them is otherwise a quarter of a short job.
The loader takes the portable assemblies on any other platform, so a failure here costs only that time.
#>
param([Parameter(Mandatory)] [string] $ModuleFolder)

$restored = dotnet restore "$PSScriptRoot/Precompiler.csproj" --verbosity quiet
if ($LASTEXITCODE) { return Write-Warning "The module is not precompiled, because the compiler could not be fetched: $restored" }

$assets = (Get-Content -LiteralPath "$PSScriptRoot/../out/artifacts/obj/Precompiler/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable).project
$package = @($assets.frameworks.Values)[0].downloadDependencies.Where{ $_.name -like '*Crossgen2*' }[0]
$compiler = Join-Path $assets.restore.packagesPath $package.name.ToLowerInvariant() ($package.version -replace '[\[\]]|,.*') tools ($IsWindows ? 'crossgen2.exe' : 'crossgen2')

$target = [IO.Directory]::CreateDirectory("$ModuleFolder/lib-$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)").FullName
$references = "$ModuleFolder/lib/*.dll", "$([Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory())*.dll", "$PSHOME/System.Management.Automation.dll"
try {
    foreach ($name in 'AutoModels.dll', 'AutoModels.PowerShell.dll', 'CsvHelper.dll') {
        $messages = & $compiler "$ModuleFolder/lib/$name" --out "$target/$name" --optimize $references.ForEach{ "--reference:$_" }
        if ($LASTEXITCODE) { throw "$messages" }
    }
}
catch {
    Remove-Item -LiteralPath $target -Recurse
    return Write-Warning "The module is not precompiled, because the compiler failed: $_"
}

# Get-Help looks beside the assembly.
Copy-Item -LiteralPath "$ModuleFolder/lib/en-US" -Destination $target -Recurse
