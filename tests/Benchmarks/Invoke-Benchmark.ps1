<#
.SYNOPSIS
Runs each job beside its peers, on the same inputs, and prints seconds, ratios and peak memory as a Markdown table.
It fails if an answer disagrees. Run it on an otherwise idle machine.

.PARAMETER Filter
Only the jobs whose name contains this text, or one of several that commas part.

.PARAMETER Rounds
How often each job and its peer are timed, in turn. The table gives the medians.

.PARAMETER NoLargerRun
Leaves out the runs at several times the size.
#>
param([string] $Filter, [ValidateRange(1, 99)] [int] $Rounds = 3, [switch] $NoLargerRun)

$ErrorActionPreference = 'Stop'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
$env:AUTOMODELS_EXTERNAL_DATA ??= "$PSScriptRoot/../../../shared/data/external"
. "$PSScriptRoot/Inputs.ps1"
$jobs = . "$PSScriptRoot/Jobs.ps1"
foreach ($job in $jobs.Values) { $job.Peer = $job.Beside ? "ours: $($job.Beside)" : "$($job.Peer)" }
$null = New-Item -ItemType Directory -Force $InputFolder

function Invoke-Shell([string[]] $Arguments) {
    dotnet "$PSHOME/pwsh.dll" -NoProfile -NonInteractive @Arguments
    if ($LASTEXITCODE) { throw "The shell failed on: $Arguments" }
}

function Measure-Ours([string] $Name, [int] $Scale, [int] $WarmRuns, [switch] $InputsExist) {
    $arguments = '-File', "$PSScriptRoot/Measure-Job.ps1", $Name, '-Scale', $Scale, '-WarmRuns', $WarmRuns
    if (-not $InputsExist) { Invoke-Shell ($arguments + '-PrepareOnly') }
    Invoke-Shell $arguments | ConvertFrom-Json
}

# Rows of Job, Peer, Seconds and Answer, or nothing when the peer is not installed.
function Measure-Peer([string] $Peer) {
    if (-not $Peer) { return }
    if ($Peer -like 'ours: *') {
        $other = Measure-Ours $Peer.Substring('ours: '.Length) 1 0
        [pscustomobject]@{ Job = $null; Peer = $Peer; Seconds = $other.First; Answer = $other.Answer }
    }
    elseif ($Peer -notmatch '^\d') {
        if (Get-Command Rscript -ErrorAction Ignore) { Rscript "$PSScriptRoot/peers/r-peers.R" $InputFolder $Peer | ConvertFrom-Csv -Header Job, Peer, Seconds, Answer }
    }
    elseif (Get-Command cc -ErrorAction Ignore) {
        cc -O3 -march=native "$PSScriptRoot/peers/scalar-sampler.c" -lm -o "$InputFolder/scalar-sampler"
        $words = -split (& "$InputFolder/scalar-sampler" (-split $Peer))
        [pscustomobject]@{ Job = $null; Peer = "scalar C ($Peer)"; Seconds = $words[1]; Answer = $words[3] }
    }
}

function Test-Chosen([string] $Name) { [bool]$Filter.Split(',').Where({ $Name -like "*$_*" }).Count }

function Format-Figure([Nullable[double]] $Value, [string] $Unit) { $null -eq $Value ? '' : ([double]$Value.ToString('G3')).ToString('0.###') + $Unit }

function Get-Median([double[]] $Values) { if ($Values) { ($Values | Sort-Object)[[Math]::Floor($Values.Count / 2)] } }

function Get-Verdict([hashtable] $Job, [object[]] $Runs) {
    if (-not ($Runs[0].Peer -and $null -ne $Job.Tolerance)) { return "ours $(Format-Figure $Runs[0].Ours.Answer)" }
    $apart = $Runs.Where({ -not ([Math]::Abs($_.Ours.Answer / $_.Peer.Answer - 1) -le $Job.Tolerance) }, 'First')
    $apart ? "DIFFER: $($apart.Ours.Answer) and $($apart.Peer.Answer)" : 'agree'
}

function Format-Row([string] $Name, [object[]] $Runs) {
    $job = $jobs[$Name]
    $first, $warm, $peer = (Get-Median $Runs.Ours.First), (Get-Median $Runs.Ours.Warm), ($Runs[0].Peer ? (Get-Median $Runs.Peer.Seconds) : $null)
    $ratios = $peer ? ($Runs | ForEach-Object { $_.Peer.Seconds / $_.Ours.First } | Measure-Object -Minimum -Maximum) : $null
    $grown = $NoLargerRun -or -not $job.Grown ? $null : (Measure-Ours $Name $job.Grown 0)
    $cells = @(
        $Name, ($Runs[0].Peer.Peer ?? ($job.Peer ? 'not installed' : '')), (Format-Figure $peer), (Format-Figure $first), (Format-Figure $warm)
        $peer ? "$(Format-Figure ($peer / $first) '×') ($(Format-Figure $ratios.Minimum) to $(Format-Figure $ratios.Maximum))" : ''
        $peer ? (Format-Figure ($peer / $warm) '×') : ''
        [int](Get-Median $Runs.Ours.Megabytes), (Get-Verdict $job $Runs)
        $grown ? "$($job.Grown)× the size: $(Format-Figure $grown.First) s, $([int]$grown.Megabytes) MB" : ''
    )
    "| $($cells -join ' | ') |"
}

'| Job | Peer | Peer, s | First call, s | Warm, s | Peer / first | Peer / warm | Peak MB | Answers | Larger run |'
'|---|---|--:|--:|--:|--:|--:|--:|---|---|'
$disagreements, $chosen = 0, @($jobs.Keys.Where{ Test-Chosen $_ })
foreach ($peer in $chosen | ForEach-Object { $jobs[$_].Peer } | Select-Object -Unique) {
    $names = $chosen.Where{ $jobs[$_].Peer -eq $peer }
    if ($names.Where{ $jobs[$_].NeedsExternalData } -and -not (Test-Path -LiteralPath $env:AUTOMODELS_EXTERNAL_DATA)) { "| $names | skipped: its data are absent |"; continue }

    # Taking turns lets a slow spell of the machine fall on both sides.
    $runs = foreach ($round in 1..[Math]::Min($Rounds, $jobs[$names[0]].MostRounds ?? $Rounds)) {
        $theirs = @(Measure-Peer $peer)
        foreach ($name in $names) {
            $fastest = $theirs.Where{ -not $_.Job -or $_.Job -eq $name } | Sort-Object { [double]$_.Seconds } -Top 1
            [pscustomobject]@{ Name = $name; Peer = $fastest; Ours = Measure-Ours $name 1 ($jobs[$name].MostRounds ? 1 : 3) -InputsExist:($round -gt 1) }
        }
    }
    foreach ($name in $names) {
        ($row = Format-Row $name @($runs).Where{ $_.Name -eq $name })
        $disagreements += $row.Contains('DIFFER')
    }
}

if (Test-Chosen start-up) {
    $work = "Import-Module '$($PSScriptRoot.Replace("'", "''"))/../../out/AutoModels/AutoModels.psd1'
        `$null = Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ east + north + alt^2 + pine + mires' -Neighbourhood (New-NeighbourhoodTemplate -Order 2)"
    $runs = 1..(3 * $Rounds) | ForEach-Object { @{ Bare = Measure-Command { Invoke-Shell '-Command', '$null' }; Fitted = Measure-Command { Invoke-Shell '-Command', $work } } }
    $bare, $fitted = (Get-Median $runs.Bare.TotalSeconds), (Get-Median $runs.Fitted.TotalSeconds)
    "`nStarting the shell takes $(Format-Figure $bare) s. With importing the module and fitting the deer census it takes $(Format-Figure $fitted) s, or $(Format-Figure ($fitted / $bare)) times as long."
}
if (Test-Chosen stopping) {
    ''
    Invoke-Shell '-File', "$PSScriptRoot/Measure-Stopping.ps1"
}
exit [int]($disagreements -gt 0)
