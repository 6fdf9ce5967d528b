<#
.SYNOPSIS
Times one job in this shell, which should be a fresh one, and prints the result as JSON.

.PARAMETER PrepareOnly
Only makes the job's input files, so that making them neither warms up the timed shell nor counts towards its memory.
#>
param([Parameter(Mandatory)] [string] $Name, [int] $Scale = 1, [int] $WarmRuns = 3, [switch] $PrepareOnly)

$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../out/AutoModels/AutoModels.psd1"
. "$PSScriptRoot/Inputs.ps1"
$job = (. "$PSScriptRoot/Jobs.ps1")[$Name]

$prepared = & $job.Prepare
if ($PrepareOnly) { return }

# The first use of the timing lines themselves takes about 5 ms, which is no part of the job.
$clock = [Diagnostics.Stopwatch]::StartNew()
ForEach-Object -InputObject $clock -Process { $null = $_.Elapsed.TotalSeconds }

$seconds = foreach ($run in 0..$WarmRuns) {
    $answer = $null
    [GC]::Collect()
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $answer = ForEach-Object -InputObject $prepared -Process $job.Run
    $clock.Elapsed.TotalSeconds
    $peak ??= [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64
}

@{
    First = @($seconds)[0]
    Warm = ($seconds | Select-Object -Skip 1 | Measure-Object -Minimum).Minimum
    Megabytes = $peak / 1e6
    Answer = $job.Check ? (& $job.Check $answer) : $answer
} | ConvertTo-Json -Compress
