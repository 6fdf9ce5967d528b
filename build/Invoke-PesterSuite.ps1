<#
.SYNOPSIS
Runs the Pester tests against the staged module, and writes the counts to a JSON file.
#>
param(
    [Parameter(Mandatory)] [string] $Root,
    [Parameter(Mandatory)] [string] $PesterManifest,
    [Parameter(Mandatory)] [string] $CountsPath,
    [string] $Filter
)

Import-Module $PesterManifest -ErrorAction Stop
$counts = @{ Passed = 0; Failed = 0; Skipped = 0 }
$files = Get-ChildItem -LiteralPath "$Root/tests/Pester" -Recurse -Filter '*.Tests.ps1' | Where-Object FullName -Like "*Pester*$Filter*"
if ($files) {
    $result = Invoke-Pester -Configuration @{ Run = @{ Path = $files.FullName; PassThru = $true }; Output = @{ Verbosity = 'Normal' } }
    $result.Skipped | ForEach-Object { "Skipped: $($_.ExpandedPath)" }
    $counts = @{ Passed = $result.PassedCount; Failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount; Skipped = $result.SkippedCount }
}
$counts | ConvertTo-Json | Set-Content -LiteralPath $CountsPath
