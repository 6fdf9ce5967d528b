<#
.SYNOPSIS
How far weighted means shrink a known effect of rain, in the simulated "snouter" data of Dormann et al. (2007).

.DESCRIPTION
The file has ten normal, ten binary and ten count responses on one grid. Each is fitted with valid sums and with weighted
means, at three radii, and the estimates for rain are averaged over the ten.

.PARAMETER Path
The file snouterdata.txt, from the supplement to that paper. It is not distributed with AutoModels.

.PARAMETER PassThru
Returns the rows, unrounded, in place of the printed table.

.PARAMETER Quick
Fits two responses of each family. Without -Path, it runs on a small stand-in that is simulated here.
#>
param([string] $Path, [switch] $PassThru, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$families = [ordered]@{ Normal = 1; Logistic = 2; Poisson = 3 }
$replicates = $Quick ? 1..2 : 1..10

function New-StandIn {
    $sites = New-SpatialGrid -Width 30 | Get-SpatialSite |
        Select-Object x, y, @{ Name = 'rain'; Expression = { 200 + 40 * $_.x + 15 * $_.y } }, @{ Name = 'djungle'; Expression = { (7 * $_.x + 11 * $_.y) % 20 } }
    foreach ($replicate in $replicates) {
        $sites = $sites |
            New-AutoModel "snouter1.$replicate ~ rain" -Family Normal -Parameterisation Centred -Variance 25 -Coefficient @{ Intercept = 80; rain = -0.015; Autocovariate = 0.245 } |
            Invoke-ModelSimulation -Seed $replicate | Get-SpatialSite |
            Select-Object *, @{ Name = "snouter2.$replicate"; Expression = { [int]($_."snouter1.$replicate" -gt 65) } },
            @{ Name = "snouter3.$replicate"; Expression = { [Math]::Round([Math]::Exp($_."snouter1.$replicate" / 30)) } }
    }

    $sites | ConvertTo-SpatialData
}

if (-not $Path -and -not $Quick) { throw 'Give -Path to snouterdata.txt, or use -Quick for a simulated stand-in.' }
if (-not $Path) { Write-Warning 'With no -Path, these are figures for a simulated stand-in, not for the snouter data.' }
$data = $Path ? (Import-SpatialData -LiteralPath $Path) : (New-StandIn)

# The Poisson fits warn that they are unconstrained, which the Note column also says.
$rows = foreach ($family in $families.Keys) {
    $formulas = $replicates | ForEach-Object { "snouter$($families[$family]).$_ ~ rain + djungle" }
    foreach ($radius in 1, 1.5, 2) {
        $rain = $data | Compare-WeightingScheme $formulas -Family $family -Neighbourhood (New-NeighbourhoodTemplate -Radius $radius) -WarningAction SilentlyContinue |
            Where-Object Term -EQ rain
        $valid, $averaged = ($rain | Measure-Object Valid, WeightedMean -Average).Average
        [pscustomobject]@{
            Family       = $family
            Radius       = $radius
            Valid        = $valid
            WeightedMean = $averaged
            Fold         = $valid / $averaged
            Note         = $rain[0].Note
        }
    }
}

if ($PassThru) { return $rows }
'The mean estimate for rain'
$rows | Format-Table Family, @{ Expression = 'Radius'; FormatString = 'G2' }, @{ Expression = 'Valid'; FormatString = 'F6' },
@{ Expression = 'WeightedMean'; FormatString = 'F6' }, @{ Expression = 'Fold'; FormatString = 'F1' }, Note | Out-String -Stream -Width 100
'Weighted means shrink the effect up to {0:F0}-fold.' -f ($rows | Measure-Object Fold -Maximum).Maximum
