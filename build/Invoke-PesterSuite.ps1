<#
.SYNOPSIS
Runs the Pester tests against the staged module, and writes the counts to a JSON file.

.PARAMETER Filter
Only the files whose folder or name contains this text, or one of several that commas part.

.PARAMETER Queue
A folder that several shells share. Each runs the files that it is the first to claim there.
#>
param(
    [Parameter(Mandatory)] [string] $Root,
    [Parameter(Mandatory)] [string] $PesterManifest,
    [Parameter(Mandatory)] [string] $CountsPath,
    [string] $Filter,
    [string] $Queue
)

Import-Module $PesterManifest -ErrorAction Stop
$counts = @{ Passed = 0; Failed = 0; Skipped = 0 }
$files = Get-ChildItem -LiteralPath "$Root/tests/Pester" -Recurse -Filter '*.Tests.ps1' |
    Where-Object { $name = "$($_.Directory.Name)/$($_.Name)"; $Filter.Split(',').Where({ $name -like "*$_*" }).Count }
foreach ($file in $files | Sort-Object { $_.Directory.Name -ne 'Module' }, { -$_.Length }) {
    if ($Queue) {
        try { [IO.File]::Open("$Queue/$($file.Directory.Name)-$($file.Name)", 'CreateNew').Dispose() } catch [IO.IOException] { continue }
    }

    $result = Invoke-Pester -Configuration @{ Run = @{ Path = $file.FullName; PassThru = $true }; Output = @{ Verbosity = 'None' } }
    $failures = @($result.Failed) + @($result.FailedBlocks) + @($result.FailedContainers)
    "[$($failures ? '-' : '+')] $($file.Directory.Name)/$($file.Name): $($result.PassedCount) passed in $([int]$result.Duration.TotalSeconds) s"
    foreach ($failure in $failures) {
        "    Failed: $($failure.ExpandedPath ?? $failure.Name)"
        $failure.ErrorRecord | ForEach-Object { "        $_"; "        $($_.DisplayStackTrace ?? $_.ScriptStackTrace)" }
    }

    $result.Skipped | ForEach-Object { "    Skipped: $($_.ExpandedPath)" }
    $counts.Passed += $result.PassedCount
    $counts.Failed += $failures.Count
    $counts.Skipped += $result.SkippedCount
}
$counts | ConvertTo-Json | Set-Content -LiteralPath $CountsPath
