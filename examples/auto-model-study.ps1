<#
.SYNOPSIS
Simulates from each auto-model family, and counts how often 95% intervals cover the truth and Moran's I rejects it.

.DESCRIPTION
Coverage should be near 95%. The residual test should reject near 5% of the true models. For comparison, the last column
treats the same residuals as an ordinary column of values, which is the wrong null.

.PARAMETER Count
The data sets for each model. Each residual test draws 99 maps.

.PARAMETER Width
The side of the square grid.

.PARAMETER Quick
Runs four data sets on a small grid.
#>
param([int] $Count = 200, [int] $Width = 20, [switch] $Quick)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
& "$PSScriptRoot/Import-AutoModels.ps1"

if ($Quick) { $Count, $Width = 4, 10 }
$grid = New-SpatialGrid -Width $Width -Spacing (1 / $Width)
$car = @{ Parameterisation = 'Centred' }
$exact = @{ Method = 'MaximumLikelihood' }
$settings = @(
    @{ Name = 'GLM, logistic'; Family = 'Logistic'; Truth = -2, 2, 0; Fit = 'Invoke-GlmFit' }
    @{ Name = 'Logistic'; Family = 'Logistic'; Truth = -1.5, 1, 0.5 }
    @{ Name = 'Binomial'; Family = 'Binomial'; Truth = -2, 1, 0.12; Shared = @{ Trials = 5 } }
    @{ Name = 'Poisson'; Family = 'Poisson'; Truth = 1.5, 1, -0.06 }
    @{ Name = 'Normal'; Family = 'Normal'; Truth = 1, 1, 0.15 }
    @{ Name = 'Normal, ML'; Family = 'Normal'; Truth = 1, 1, 0.15; Own = $exact }
    @{ Name = 'CAR'; Family = 'Normal'; Truth = 1, 1, 0.15; Shared = $car }
    @{ Name = 'CAR, ML'; Family = 'Normal'; Truth = 1, 1, 0.15; Shared = $car; Own = $exact }
    @{ Name = 'CAR, ML, 0.25'; Family = 'Normal'; Truth = 1, 1, 0.25; Shared = $car; Own = $exact }
)

function Get-Percent([object[]] $Outcomes) { $Outcomes.Count ? '{0:F1}' -f (100 * @($Outcomes -eq $true).Count / $Outcomes.Count) : '' }

function Test-Covered([object] $Row, [double] $Truth) { $Row.Lower -le $Truth -and $Truth -le $Row.Upper }

$settings | ForEach-Object {
    $intercept, $slope, $dependence = $_.Truth
    $shared, $own, $command = ($_.Shared ?? @{}), ($_.Own ?? @{}), ($_.Fit ?? "Invoke-Auto$($_.Family)Fit")
    $fits = $grid | New-AutoModel 'z ~ x' -Family $_.Family -Coefficient @{ Intercept = $intercept; x = $slope; Autocovariate = $dependence } @shared |
        Invoke-ModelSimulation -Count $Count -Seed 1 | & $command 'z ~ x' @shared @own
    $seed = 0
    $tests = $fits | ForEach-Object {
        $simulation = $_.Coefficients['Autocovariate'] ? @{ Permutations = 99; Seed = 1000 + $seed++ } : @{}
        $_ | Test-SpatialAutocorrelation -Lag 2 @simulation
    }
    [pscustomobject]@{
        Model         = $_.Name
        'Covers x'    = Get-Percent $fits.ForEach{ Test-Covered $_.Coefficients['x'] $slope }
        'Covers eta'  = Get-Percent $fits.Where{ $_.Coefficients['Autocovariate'] }.ForEach{ Test-Covered $_.Coefficients['Autocovariate'] $dependence }
        'Size, lag 1' = Get-Percent $tests.Where{ $_.Lag -eq 1 }.ForEach{ $_.PValue -le 0.05 }
        'Size, lag 2' = Get-Percent $tests.Where{ $_.Lag -eq 2 }.ForEach{ $_.PValue -le 0.05 }
        'Wrong null'  = Get-Percent ($fits | Get-ModelPrediction -AsTable | Test-SpatialAutocorrelation Residual).ForEach{ $_.PValue -le 0.05 }
    }
} | Format-Table | Out-String -Stream -Width 100
