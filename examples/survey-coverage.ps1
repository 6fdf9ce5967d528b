<#
.SYNOPSIS
Bias and interval coverage of the methods for partial surveys and repeat visits, on maps drawn from a known model.

.DESCRIPTION
Each map is a perfect draw from an autologistic model on a square grid. A random sample of its sites is surveyed and fitted.
The result is one row for each method, share surveyed and quantity. Coverage is the percentage of the fitted maps whose 95%
interval held the truth, Open the percentage whose interval had an open end, and Warned the percentage whose fit warned.

.PARAMETER Method
MaximumLikelihood, Gibbs, SinglePass, MeanField and Logistic see the truth at each surveyed site. The last four get their
intervals from bootstraps, which are slow. Occupancy makes three visits, each of which sees the species with chance 0.4.
IgnoringDetection fits the same visits, but takes a site where nothing was seen for empty.

.PARAMETER Fraction
The shares of the sites that are surveyed, for the methods that see the truth.

.PARAMETER VisitedFraction
The same, for Occupancy and IgnoringDetection.

.PARAMETER Order
The neighbourhood. Both models have about three sites in ten occupied.

.PARAMETER OutputFolder
Where to keep every map's estimates, as survey-coverage.csv. By default nothing is written.

.PARAMETER Quick
Runs one small map, with short bootstraps.
#>
param(
    [ValidateSet(1, 2)] [int] $Order = 1,
    [double[]] $Fraction = @(0.2, 0.5),
    [double[]] $VisitedFraction = @(1),
    [ValidateSet('MaximumLikelihood', 'Occupancy', 'IgnoringDetection', 'Gibbs', 'SinglePass', 'MeanField', 'Logistic')]
    [string[]] $Method = @('MaximumLikelihood', 'Occupancy', 'IgnoringDetection'),
    [int] $Side = 30,
    [int] $Maps = 400,
    [int] $Replicates = 100,
    [int] $Seed = 1,
    [string] $OutputFolder,
    [switch] $Quick
)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Maps, $Side, $Replicates = 1, 20, 10 }

$template = New-NeighbourhoodTemplate -Order $Order
$known = @{ Intercept = -2; habitat = 1; Autocovariate = 0.8 / $Order }
$detection = @{ Intercept = [Math]::Log(0.4 / 0.6) }

# Patches of good habitat, a few sites across.
$landscape = New-SpatialGrid -Width $Side | Get-SpatialSite |
    Select-Object x, y, @{ Name = 'habitat'; Expression = { [Math]::Sin($_.x / 2) * [Math]::Cos($_.y / 3) } } | ConvertTo-SpatialData
$studies = $landscape |
    New-OccupancyModel 'seen ~ habitat' -Neighbourhood $template -Coefficient $known -DetectionCoefficient $detection -VisitCount 3 |
    Invoke-ModelSimulation -Count $Maps -Seed $Seed

# 'obs' is the truth at the surveyed sites. Adding 0 times it leaves the visits only at those sites too.
function Get-Sample([AutoModels.Data.SpatialData] $Study, [double] $Share, [int] $Number) {
    $sample = $Study | Add-SpatialColumn obs 'TruePresence' | Get-SurveySample obs -Fraction $Share -Seed $Number
    foreach ($visit in 1..3) { $sample = $sample | Add-SpatialColumn "found$visit" "seen$visit + 0 * obs" }
    $sample
}

# The fit, and its rows that have intervals.
function Get-Estimate([AutoModels.Data.SpatialData] $Sample, [string] $Name, [int] $Number) {
    $model = @{ Data = $Sample; Neighbourhood = $template; Seed = $Number }
    $length = @{ Gibbs = @{ Chains = 2 }; SinglePass = @{ Iterations = 50 }; MeanField = @{} }[$Name]
    $naive = 'I(found1 + found2 + found3 > 0) ~ habitat'
    $isCensus = $Sample.GetColumn('obs') -notcontains $null
    $fit = switch ($Name) {
        'MaximumLikelihood' { Invoke-AutoLogisticFit 'obs ~ habitat' @model -Method MaximumLikelihood }
        'Occupancy' { Invoke-OccupancyFit 'found ~ habitat' @model }
        'IgnoringDetection' { Invoke-AutoLogisticFit $naive @model -Method ($isCensus ? 'PseudoLikelihood' : 'MaximumLikelihood') }
        'Logistic' { $Sample | Invoke-GlmFit 'obs ~ habitat' -Family Logistic }
        default { Invoke-GibbsMple 'obs ~ habitat' @model -Method $Name @length }
    }

    $resampling = @{ Count = $Replicates; Seed = $Number; ErrorAction = 'Ignore' }
    $rows = switch -Regex ($Name) {
        'Gibbs|SinglePass|MeanField' { ($fit | Invoke-ModelBootstrap @resampling).Coefficients }
        'MaximumLikelihood|Occupancy|IgnoringDetection' { if ($fit.Converged) { $fit.Coefficients; $fit.DetectionCoefficients } }
    }
    $total = $fit.Parameters.Lower ? $fit.Parameters[0] : ($fit | Measure-Abundance @resampling).OccupiedSites
    @{ Fit = $fit; Rows = @($rows) + $total -ne $null }
}

function Measure-Survey([AutoModels.Data.SpatialData] $Study, [string] $Name, [double] $Share, [int] $Number) {
    $truth = $known + @{ OccupiedSites = ($Study.GetColumn('TruePresence') -eq 1).Count; Detection = $detection.Intercept }
    $estimate = Get-Estimate (Get-Sample $Study $Share $Number) $Name $Number
    foreach ($row in $estimate.Rows) {
        $quantity = $row -in $estimate.Fit.DetectionCoefficients ? 'Detection' : $row.Term
        $target = $truth[$quantity]
        [pscustomobject]@{
            Method = $Name; Fraction = $Share; Quantity = $quantity; Map = $Number; Error = $row.Estimate - $target
            StandardError = $row.StandardError; Open = $null -eq $row.Lower -or $null -eq $row.Upper
            Covered = ($row.Lower ?? $target) -le $target -and $target -le ($row.Upper ?? $target)
            Warned = $estimate.Fit.Warnings.Count -gt 0
        }
    }
}

$results = foreach ($map in 0..($Maps - 1)) {
    $rows = foreach ($name in $Method) {
        foreach ($share in $name -in 'Occupancy', 'IgnoringDetection' ? $VisitedFraction : $Fraction) {
            Measure-Survey $studies[$map] $name $share (100000 * $Seed + $map)
        }
    }
    if ($OutputFolder) { $rows | Export-Csv -LiteralPath (Join-Path $OutputFolder survey-coverage.csv) -Append:($map -gt 0) }
    $rows
}

$results | Group-Object Method, Fraction, Quantity | ForEach-Object {
    $group = $_.Group
    $errors = $group.Error | Measure-Object -Average -StandardDeviation
    $row = [ordered]@{
        Method = $group[0].Method; Fraction = $group[0].Fraction; Quantity = $group[0].Quantity; Maps = $group.Count
        Bias = $errors.Average; Sd = $errors.StandardDeviation
        MeanSE = (@($group.StandardError) -ne $null | Measure-Object -Average).Average
    }
    $row.Coverage, $row.Open, $row.Warned = 'Covered', 'Open', 'Warned' | ForEach-Object { [Math]::Round(100 * (@($group.$_) -eq $true).Count / $group.Count, 1) }
    [pscustomobject]$row
} | Format-Table Method, Fraction, Quantity, Maps, Bias, Sd, MeanSE, Coverage, Open, Warned
