<#
.SYNOPSIS
Builds, tests and packages AutoModels. It needs only the .NET 10 SDK.

.PARAMETER Task
Build stages the module in out/AutoModels. Demo runs the red deer example. Test runs xUnit and Pester. Format lays
the C# out, and Lint checks that and the analyzers. Package writes a .nupkg to out. Install installs the module for the current user.
Benchmark times it beside the R packages and the C sampler that are present.

.PARAMETER Filter
For Test: only the xUnit classes and Pester files whose name or folder contains this text. For Benchmark: only those jobs.
#>
param(
    [ValidateSet('Build', 'Demo', 'Test', 'Format', 'Lint', 'Package', 'Install', 'Benchmark')] [string] $Task = 'Build',
    [string] $Filter
)

$ErrorActionPreference = 'Stop'
$solution = "$PSScriptRoot/AutoModels.PowerShell.sln"

function Invoke-Dotnet([string[]] $Arguments) {
    dotnet @Arguments
    if ($LASTEXITCODE) { throw "dotnet $($Arguments[0]) failed with exit code $LASTEXITCODE." }
}

# A loaded assembly cannot be replaced, so whatever imports the module runs in a child shell.
function Invoke-InChildShell([string] $Script, [string[]] $Arguments = @()) {
    Invoke-Dotnet (@("$PSHOME/pwsh.dll", '-NoProfile', '-NonInteractive', '-File', "$PSScriptRoot/$Script") + $Arguments)
}

function Build-Module([string] $Project = "$PSScriptRoot/src/AutoModels.PowerShell") {
    Invoke-Dotnet 'build', $Project, '--configuration', 'Release', '--nologo', '--verbosity', 'quiet'
    Invoke-InChildShell 'build/New-StagedModule.ps1' $PSScriptRoot
}

# A tool's folder in the NuGet cache. The test project's restore downloads it.
function Get-ToolFolder([string] $Package, [string] $VersionProperty) {
    $version = ([xml](Get-Content -LiteralPath "$PSScriptRoot/Directory.Packages.props" -Raw)).Project.PropertyGroup.$VersionProperty
    Join-Path (& "$PSScriptRoot/build/Get-PackageFolder.ps1") $Package $version tools
}

function Invoke-CSharpier([string] $Command) {
    Invoke-Dotnet 'restore', $solution, '--verbosity', 'quiet'
    Invoke-Dotnet "$(Get-ToolFolder csharpier.msbuild CSharpierVersion)/csharpier/net10.0/CSharpier.dll", $Command, "$PSScriptRoot/src", "$PSScriptRoot/tests", '--no-msbuild-check'
}

function Invoke-Lint {
    Invoke-CSharpier check
    Invoke-Dotnet 'format', 'style', $solution, '--verify-no-changes', '--severity', 'warn'

    # dotnet format passes over the analyzers that AnalysisLevel turns on, so the compiler runs those.
    Invoke-Dotnet 'build', $solution, '--configuration', 'Debug', '--nologo', '--verbosity', 'quiet', '--no-incremental', '-warnaserror', '-property:RunAnalyzersDuringBuild=true'
}

# A Pester file uses about one core, so a shell for each core takes files from one queue. Returns their total counts.
function Invoke-PesterShells {
    $queue = "$PSScriptRoot/out/pester"
    Remove-Item -LiteralPath $queue -Recurse -ErrorAction Ignore
    $null = New-Item -ItemType Directory $queue
    $shell = "$PSHOME/pwsh.dll", '-NoProfile', '-NonInteractive', '-File', "$PSScriptRoot/build/Invoke-PesterSuite.ps1", $PSScriptRoot
    $shell += "$(Get-ToolFolder pester PesterVersion)/Pester.psd1", '-Queue', $queue
    $shell += $Filter ? '-Filter', $Filter : @()
    $countsPaths = (1..[Math]::Min(4, [Environment]::ProcessorCount)).ForEach{ "$queue/counts-$_.json" }
    $countsPaths | ForEach-Object -Parallel { dotnet $using:shell -CountsPath $_ } | Out-Host

    $total = @{ Passed = 0; Failed = 0; Skipped = 0 }
    foreach ($path in $countsPaths) {
        # A shell that died left no counts, which is a failure.
        $counts = (Test-Path -LiteralPath $path) ? (Get-Content -LiteralPath $path -Raw | ConvertFrom-Json -AsHashtable) : @{ Failed = 1 }
        foreach ($name in $counts.Keys) { $total[$name] += $counts[$name] }
    }
    $total
}

function Invoke-Tests {
    Build-Module $solution
    $xunitPath = "$PSScriptRoot/out/xunit.xml"
    Remove-Item -LiteralPath $xunitPath -ErrorAction Ignore

    dotnet "$PSScriptRoot/out/artifacts/bin/AutoModels.Tests/release/AutoModels.Tests.dll" -noLogo -xml $xunitPath @($Filter ? '-class', "*$Filter*" : @())
    $xunitExitCode = $LASTEXITCODE
    $xunit = ([xml](Get-Content -LiteralPath $xunitPath -Raw)).assemblies.assembly

    $pester = Invoke-PesterShells
    $passed = [int]$xunit.passed + $pester.Passed
    $failed = [Math]::Max([int]$xunit.failed + [int]$xunit.errors, [int]($xunitExitCode -ne 0)) + $pester.Failed
    $skipped = [int]$xunit.skipped + $pester.Skipped
    if ($skipped) { "$skipped skipped" }
    "$passed passed, $failed failed"
    exit [int]($failed -gt 0 -or $passed -eq 0)
}

switch ($Task) {
    'Build' { Build-Module; "Built $(Join-Path $PSScriptRoot out AutoModels AutoModels.psd1)" }
    'Demo' { Build-Module; Invoke-InChildShell 'examples/red-deer.ps1' }
    'Test' { Invoke-Tests }
    'Format' { Invoke-CSharpier format }
    'Lint' { Invoke-Lint }
    'Package' { Build-Module; & "$PSScriptRoot/build/New-Package.ps1" "$PSScriptRoot/out/AutoModels" "$PSScriptRoot/out" }
    'Install' { Build-Module; & "$PSScriptRoot/build/Install-StagedModule.ps1" "$PSScriptRoot/out/AutoModels" }
    'Benchmark' { Build-Module; Invoke-InChildShell 'tests/Benchmarks/Invoke-Benchmark.ps1' @($Filter ? $Filter : @()) }
}
