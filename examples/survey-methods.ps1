<#
.SYNOPSIS
Rehearses 20% surveys on the red deer census, and compares the plain logistic model with the three autologistic methods.

.PARAMETER Samples
The number of surveys.

.PARAMETER Quick
Runs three surveys.
#>
param([int] $Samples = 100, [int] $Seed = 1, [switch] $Quick)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Samples = 3 }

$formula = 'obs ~ east + north + alt^2 + pine + mires'
$census = Import-SpatialData -Example red-deer
$queen = New-NeighbourhoodTemplate -Order 2
$occupied = ($census.GetColumn('obs') -eq 1).Count
$settings = [ordered]@{ Logistic = $null; SinglePass = @{ Iterations = 50 }; Gibbs = @{ Iterations = 500; BurnIn = 100 }; MeanField = @{} }

$results = foreach ($number in 1..$Samples) {
    $sample = $census | Get-SurveySample obs -Fraction 0.2 -Seed (100000 * $Seed + $number)
    foreach ($method in $settings.Keys) {
        $options = $settings[$method]
        $fit = $method -eq 'Logistic' ? ($sample | Invoke-GlmFit $formula -Family Logistic) :
            ($sample | Invoke-GibbsMple $formula -Neighbourhood $queen -Method $method -Seed $number @options)
        if (-not $fit.Converged) { continue }

        $all, $unsurveyed = $fit | Measure-MapAgreement -Truth $census
        $total = $fit.Parameters['OccupiedSites']
        [pscustomobject]@{
            Method = $method; Matching = $all.Matching; Auc = $unsurveyed.Auc; Brier = $unsurveyed.BrierScore
            Occupied = $all.TruePositives + $all.FalsePositives; OneMapSd = $total.ImputationSd ?? 0; MonteCarlo = $total.MonteCarloError ?? 0
            Autocovariate = $fit.Coefficients['Autocovariate'].Estimate ?? 0
        }
    }
}

function Get-Summary([object[]] $Rows, [string] $Name, [int] $Digits, [string] $Statistic = 'Average') {
    ($Rows | Measure-Object $Name -Average -StandardDeviation).$Statistic.ToString("F$Digits", [cultureinfo]::InvariantCulture)
}

"The map, from $Samples surveys of a fifth of the squares. Auc and Brier are for the unsurveyed squares."
$settings.Keys | ForEach-Object {
    $rows = @($results | Where-Object Method -EQ $_)
    [pscustomobject]@{
        Method = $_; Converged = $rows.Count; Matching = Get-Summary $rows Matching 3; Auc = Get-Summary $rows Auc 3; Brier = Get-Summary $rows Brier 4
        Autocovariate = Get-Summary $rows Autocovariate 2
    }
} | Format-Table | Out-String -Stream

"Occupied squares, of which the census found $occupied. SurveySd is the spread between surveys."
'OneMapSd is that between iterations of one survey, and MonteCarlo the error of their mean.'
$settings.Keys | ForEach-Object {
    $rows = @($results | Where-Object Method -EQ $_)
    [pscustomobject]@{
        Method = $_; Occupied = Get-Summary $rows Occupied 1; SurveySd = Get-Summary $rows Occupied 1 StandardDeviation
        OneMapSd = Get-Summary $rows OneMapSd 1; MonteCarlo = Get-Summary $rows MonteCarlo 2
    }
} | Format-Table | Out-String -Stream

'The autocovariate in the census is {0:F2}.' -f ($census | Invoke-AutoLogisticFit $formula -Neighbourhood $queen).Coefficients['Autocovariate'].Estimate
