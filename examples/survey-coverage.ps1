<#
.SYNOPSIS
Bias and interval coverage of the methods for partial surveys, on maps drawn from a known autologistic model.

.DESCRIPTION
Each map is a perfect draw on a square grid. A random sample of it is fitted by each method, Invoke-ModelBootstrap gives the
coefficients' intervals, and Measure-Abundance that of the map's own total. The result is one row for each fraction, method
and quantity. Coverage is a percentage of the maps that gave an interval, and Warned the percentage whose fit warned.

.PARAMETER Order
The neighbourhood. Both models have about three sites in ten occupied.

.PARAMETER OutputFolder
Where to keep every map's estimates, as survey-coverage.csv. By default nothing is written.

.PARAMETER Quick
Runs two maps with short bootstraps.
#>
param(
    [ValidateSet(1, 2)] [int] $Order = 1,
    [double[]] $Fraction = @(0.1, 0.2, 0.5),
    [ValidateSet('Gibbs', 'SinglePass', 'MeanField', 'Logistic')] [string[]] $Method = @('Gibbs', 'SinglePass', 'MeanField', 'Logistic'),
    [int] $Side = 30,
    [int] $Maps = 80,
    [int] $Replicates = 100,
    [int] $Seed = 1,
    [string] $OutputFolder,
    [switch] $Quick
)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Maps, $Replicates = 2, 10 }

$formula = 'obs ~ habitat'
$template = New-NeighbourhoodTemplate -Order $Order
$known = $Order -eq 1 ? @{ Intercept = -2; habitat = 1; Autocovariate = 0.8 } : @{ Intercept = -2; habitat = 1; Autocovariate = 0.4 }

# Patches of good habitat, a few sites across.
$landscape = New-SpatialGrid -Width $Side | Get-SpatialSite |
    Select-Object x, y, @{ Name = 'habitat'; Expression = { [Math]::Sin($_.x / 2) * [Math]::Cos($_.y / 3) } } | ConvertTo-SpatialData
$censuses = $landscape | New-AutoModel $formula -Neighbourhood $template -Coefficient $known | Invoke-ModelSimulation -Count $Maps -Seed $Seed

function Measure-Survey([AutoModels.Data.SpatialData] $Sample, [string] $Method, [hashtable] $Truth, [int] $Number) {
    $length = @{ Gibbs = @{ Chains = 2 }; SinglePass = @{ Iterations = 50 }; MeanField = @{} }[$Method]
    $fit = $Method -eq 'Logistic' ? ($Sample | Invoke-GlmFit $formula -Family Logistic -ErrorAction Ignore) :
        ($Sample | Invoke-GibbsMple $formula -Neighbourhood $template -Method $Method @length -Seed $Number -ErrorAction Ignore)
    if (-not $fit) { return }

    $rows = @(($fit | Measure-Abundance -Count $Replicates -Seed $Number -ErrorAction Ignore).OccupiedSites)
    if ($Method -ne 'Logistic') { $rows += ($fit | Invoke-ModelBootstrap -Count $Replicates -Seed $Number -ErrorAction Ignore).Coefficients }
    foreach ($row in $rows -ne $null) {
        $target = $Truth[$row.Term]
        [pscustomobject]@{
            Fraction = $share; Method = $Method; Quantity = $row.Term; Map = $Number; Truth = $target; Error = $row.Estimate - $target
            StandardError = $row.StandardError; Covered = $row.Lower -le $target -and $target -le $row.Upper
            Warned = $Method -ne 'Logistic' -and $fit.Warnings.Count -gt 0
        }
    }
}

$results = @()
for ($map = 0; $map -lt $Maps; $map++) {
    $truth = $known + @{ OccupiedSites = ($censuses[$map].GetColumn('obs') -eq 1).Count }
    $number = 100000 * $Seed + $map
    $results += foreach ($share in $Fraction) {
        $sample = $censuses[$map] | Get-SurveySample obs -Fraction $share -Seed $number
        foreach ($name in $Method) { Measure-Survey $sample $name $truth $number }
    }
    if ($OutputFolder) { $results | Export-Csv -LiteralPath (Join-Path $OutputFolder survey-coverage.csv) }
}

$results | Group-Object Fraction, Method, Quantity | ForEach-Object {
    $group = $_.Group
    $errors = $group.Error | Measure-Object -Average -StandardDeviation
    [pscustomobject]@{
        Fraction = $group[0].Fraction; Method = $group[0].Method; Quantity = $group[0].Quantity; Maps = $group.Count
        Bias = $errors.Average; Sd = $errors.StandardDeviation
        MeanSE = ($group.StandardError | Measure-Object -Average).Average
        Coverage = [int](100 * $group.Where{ $_.Covered }.Count / $group.Count); Warned = [int](100 * $group.Where{ $_.Warned }.Count / $group.Count)
    }
} | Format-Table Fraction, Method, Quantity, Maps, Bias, Sd, MeanSE, Coverage, Warned
