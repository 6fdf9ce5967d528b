<#
.SYNOPSIS
Runs each job beside its peers, on the same inputs, and prints seconds, ratios and peak memory as a Markdown table.
It fails if an answer disagrees. Run it on an otherwise idle machine.

.PARAMETER Filter
Only the jobs whose name contains this text.

.PARAMETER NoLargerRun
Leaves out the runs at several times the size, which take most of the time.
#>
param([string] $Filter, [switch] $NoLargerRun)

$ErrorActionPreference = 'Stop'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
$env:AUTOMODELS_EXTERNAL_DATA ??= "$PSScriptRoot/../../../shared/data/external"
. "$PSScriptRoot/Inputs.ps1"
$jobs = . "$PSScriptRoot/Jobs.ps1"
$null = New-Item -ItemType Directory -Force $InputFolder

function Invoke-Shell([string[]] $Arguments) {
    dotnet "$PSHOME/pwsh.dll" -NoProfile -NonInteractive @Arguments
    if ($LASTEXITCODE) { throw "The shell failed on: $Arguments" }
}

function Measure-Ours([string] $Name, [int] $Scale, [int] $WarmRuns) {
    $arguments = '-File', "$PSScriptRoot/Measure-Job.ps1", $Name, '-Scale', $Scale, '-WarmRuns', $WarmRuns
    Invoke-Shell ($arguments + '-PrepareOnly')
    Invoke-Shell $arguments | ConvertFrom-Json
}

# Rows of Job, Peer, Seconds and Answer, or nothing when the peer is not installed.
function Measure-Peer([string] $Peer) {
    if ($Peer -notmatch '^\d') {
        if (Get-Command Rscript -ErrorAction Ignore) { Rscript "$PSScriptRoot/peers/r-peers.R" $InputFolder $Peer | ConvertFrom-Csv -Header Job, Peer, Seconds, Answer }
    }
    elseif (Get-Command cc -ErrorAction Ignore) {
        cc -O3 -march=native "$PSScriptRoot/peers/scalar-sampler.c" -lm -o "$InputFolder/scalar-sampler"
        $words = -split (& "$InputFolder/scalar-sampler" (-split $Peer))
        [pscustomobject]@{ Job = $null; Peer = "scalar C ($Peer)"; Seconds = $words[1]; Answer = $words[3] }
    }
}

function Format-Figure([Nullable[double]] $Value, [string] $Unit) { $null -eq $Value ? '' : ([double]$Value.ToString('G3')).ToString('0.###') + $Unit }

function Measure-Median([string] $Command) { (1..7 | ForEach-Object { (Measure-Command { Invoke-Shell '-Command', $Command }).TotalSeconds } | Sort-Object)[3] }

'| Job | Peer | Peer, s | First call, s | Warm, s | Peer / first | Peer / warm | Peak MB | Answers | Larger run |'
'|---|---|--:|--:|--:|--:|--:|--:|---|---|'
$peers, $disagreements = @{}, 0
foreach ($name in $jobs.Keys -like "*$Filter*") {
    $job = $jobs[$name]
    if ($job.NeedsExternalData -and -not (Test-Path -LiteralPath $env:AUTOMODELS_EXTERNAL_DATA)) { "| $name | skipped: its data are absent |"; continue }

    $peers[$job.Peer] ??= @(Measure-Peer $job.Peer)
    $peer = $peers[$job.Peer].Where{ -not $_.Job -or $_.Job -eq $name } | Sort-Object { [double]$_.Seconds } -Top 1
    $ours, $grown = (Measure-Ours $name 1 3), ($NoLargerRun ? $null : (Measure-Ours $name $job.Grown 0))
    $verdict = -not ($peer -and $job.Tolerance) ? "ours $(Format-Figure $ours.Answer)" :
        [Math]::Abs($ours.Answer / $peer.Answer - 1) -le $job.Tolerance ? 'agree' : "DIFFER: $($ours.Answer) and $($peer.Answer)"
    $disagreements += $verdict.StartsWith('DIFFER')
    $ratios = $ours.First, $ours.Warm | ForEach-Object { $peer ? (Format-Figure ($peer.Seconds / $_) '×') : '' }
    $cells = $name, ($peer.Peer ?? 'not installed'), (Format-Figure $peer.Seconds), (Format-Figure $ours.First), (Format-Figure $ours.Warm), $ratios[0], $ratios[1],
        [int]$ours.Megabytes, $verdict, ($grown ? "$($job.Grown)× the size: $(Format-Figure $grown.First) s, $([int]$grown.Megabytes) MB" : '')
    "| $($cells -join ' | ') |"
}

if ('start-up' -like "*$Filter*") {
    $bare = Measure-Median '$null'
    $fitted = Measure-Median "Import-Module '$PSScriptRoot/../../out/AutoModels/AutoModels.psd1'
        `$null = Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ east + north + alt^2 + pine + mires' -Neighbourhood (New-NeighbourhoodTemplate -Order 2)"
    "`nStarting the shell takes $(Format-Figure $bare) s. With importing the module and fitting the deer census it takes $(Format-Figure $fitted) s, or $(Format-Figure ($fitted / $bare)) times as long."
}
exit [int]($disagreements -gt 0)
