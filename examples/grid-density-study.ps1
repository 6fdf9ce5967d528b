<#
.SYNOPSIS
Does a finer grid mend the bias of weighted means? Simulates a valid model on ever finer grids and fits both weighting schemes.

.DESCRIPTION
After Bardos, Guillera-Arroita and Wintle (2015). Maps are drawn from the traditional first-order model with intercept -1,
rain -0.002 and autocovariate 1.5, on a grid split by 1, 2 and 4. Rain is either as it is (Real) or shuffled among the cells
(Uncorrelated). For each scheme and radius it returns the mean effect of 1,000 units of rain, which is truly -2, and
that mean's standard error.

.PARAMETER Path
A grid with a column named rain, such as snouterdata.txt of Dormann et al. (2007). Without it, a made-up island is used.

.PARAMETER Count
The number of data sets for each grid and covariate.

.PARAMETER Quick
Runs two data sets on the two coarsest grids.
#>
param(
    [string] $Path,
    [int[]] $Factor = (1, 2, 4),
    [double[]] $Radius = (1, 1.5, 2),
    [ValidateRange(2, 100000)] [int] $Count = 10,
    [long] $Seed = 1,
    [switch] $Quick
)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Factor, $Count = (1, 2), 2 }

$island = $Path ? (Import-SpatialData -LiteralPath $Path | Get-SpatialSite) : (
    New-SpatialGrid -Width 44 -Height 34 | Get-SpatialSite |
        Where-Object { [Math]::Pow(($_.x - 21.5) / 22, 2) + [Math]::Pow(($_.y - 16.5) / 17, 2) -lt 0.9 + 0.1 * [Math]::Sin($_.x + $_.y) } |
        Select-Object x, y, @{ Name = 'rain'; Expression = { 300 + 30 * $_.x + 150 * [Math]::Sin($_.y / 5) } })
$coarse = $island | ConvertTo-SpatialData
$coarse = $island | Select-Object $coarse.XColumn, $coarse.YColumn, rain | ConvertTo-SpatialData
$truth = @{ Intercept = -1; rain = -0.002; Autocovariate = 1.5 }

function Get-ShuffledGrid([object] $Grid, [int] $ShuffleSeed) {
    $rain = $Grid.GetColumn('rain') | Get-Random -Shuffle -SetSeed $ShuffleSeed
    $sites = $Grid | Get-SpatialSite
    for ($site = 0; $site -lt $sites.Count; $site++) { $sites[$site].rain = $rain[$site] }
    $sites | ConvertTo-SpatialData
}

$series = $Seed
foreach ($parts in $Factor) {
    $fine = $coarse | Split-SpatialGrid -Factor $parts
    foreach ($covariate in 'Real', 'Uncorrelated') {
        $grid = $covariate -eq 'Real' ? $fine : (Get-ShuffledGrid $fine ($series % [int]::MaxValue))
        $maps = $grid | New-AutoModel 'obs ~ rain' -Coefficient $truth -WarningAction Ignore | Invoke-ModelSimulation -Count $Count -Seed ($series++)
        foreach ($reach in $Radius) {
            foreach ($scheme in 'Sum', 'WeightedMean') {
                $weights = $grid | New-NeighbourhoodWeight -Neighbourhood (New-NeighbourhoodTemplate -Radius $reach) -Scheme $scheme -WarningAction Ignore
                $fits = $maps | Invoke-AutoLogisticFit 'obs ~ rain' -Neighbourhood $weights -AllowInvalidWeights -WarningAction Ignore
                $rain = $fits.Where{ $_.Converged }.ForEach{ $_.Coefficients['rain'].Estimate } | Measure-Object -Average -StandardDeviation
                [pscustomobject]@{
                    Covariate     = $covariate
                    Factor        = $parts
                    Sites         = $grid.SiteCount
                    Radius        = $reach
                    Scheme        = $scheme
                    DataSets      = $rain.Count
                    RainPer1000   = [Math]::Round(1000 * $rain.Average, 3)
                    StandardError = [Math]::Round(1000 * $rain.StandardDeviation / [Math]::Sqrt($rain.Count), 3)
                }
            }
        }
    }
}
