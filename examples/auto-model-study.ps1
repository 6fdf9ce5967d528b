<#
.SYNOPSIS
Simulates from each auto-model, and counts how often 95% intervals cover the truth.

.DESCRIPTION
It returns a row for each model and term. Coverage should be near 95%. Warned is the percentage of fits with a warning, and
CoveredOrWarned that of fits which either cover the truth or warn. Width is the intervals' mean width over that of a normal
interval from the estimates' own spread, which is 1 for an interval that is no wider than it need be.

.PARAMETER Count
The data sets for each model.

.PARAMETER Width
The side of the square grid.

.PARAMETER Model
A wildcard pattern for the models to run.

.PARAMETER Residuals
Counts instead how often Moran's I rejects the true model, from 99 maps a test. That should be near 5%. For comparison, the
last column treats the same residuals as an ordinary column of values, which is the wrong null.

.PARAMETER Quick
Runs three data sets on a small grid.
#>
param([int] $Count = 400, [int] $Width = 20, [string] $Model = '*', [switch] $Residuals, [switch] $Quick)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
& "$PSScriptRoot/Import-AutoModels.ps1"

if ($Quick) { $Count, $Width = 3, 10 }
$grid = New-SpatialGrid -Width $Width -Spacing (1 / $Width)
$years = foreach ($year in 1..5) {
    $grid | Get-SpatialSite | Select-Object x, y, @{ n = 'year'; e = { $year } }, @{ n = 'z'; e = { [int]($_.x -lt 0.25) } }
}
$car = @{ Parameterisation = 'Centred' }
$exact = @{ Method = 'MaximumLikelihood' }
$two = @{ Neighbourhood = @{ EastWest = New-NeighbourhoodTemplate -Direction EastWest; NorthSouth = New-NeighbourhoodTemplate -Direction NorthSouth } }
$settings = @(
    @{ Name = 'GLM, logistic'; Family = 'Logistic'; Truth = -2, 2, 0; Fit = 'Invoke-GlmFit' }
    @{ Name = 'Logistic'; Family = 'Logistic'; Truth = -1.5, 1, 0.5 }
    @{ Name = 'Binomial'; Family = 'Binomial'; Truth = -2, 1, 0.12; Shared = @{ Trials = 5 } }
    @{ Name = 'Poisson'; Family = 'Poisson'; Truth = 1.5, 1, -0.06 }
    @{ Name = 'Normal'; Family = 'Normal'; Truth = 1, 1, 0.15 }
    @{ Name = 'Normal, ML'; Family = 'Normal'; Truth = 1, 1, 0.15; Own = $exact }
    @{ Name = 'CAR'; Family = 'Normal'; Truth = 1, 1, 0.15; Shared = $car }
    @{ Name = 'CAR, ML'; Family = 'Normal'; Truth = 1, 1, 0.15; Shared = $car; Own = $exact }
    @{ Name = 'CAR, 0.25'; Family = 'Normal'; Truth = 1, 1, 0.25; Shared = $car }
    @{ Name = 'CAR, ML, 0.25'; Family = 'Normal'; Truth = 1, 1, 0.25; Shared = $car; Own = $exact }
    @{ Name = 'Directions, logistic'; Family = 'Logistic'; Truth = -1.5, 1, 0.8, 0.2; Shared = $two }
    @{ Name = 'Directions, CAR, ML'; Family = 'Normal'; Truth = 1, 1, 0.35, 0.15; Shared = $car + $two; Own = $exact }
    @{ Name = 'Seasons'; Family = 'Logistic'; Truth = -2.5, 2, 0.3, 0.4; Shared = @{ Time = 'year' }; Terms = 'previous(z)', 'neighbours(previous(z))' }
)

function Get-Percent([object[]] $Outcomes) { $Outcomes.Count ? [Math]::Round(100 * @($Outcomes -eq $true).Count / $Outcomes.Count, 1) : $null }

function Measure-Coverage([string] $Name, [object[]] $Fits, [string] $Term, [double] $Truth) {
    $rows = $Fits.ForEach{ $_.Coefficients[$Term] }
    $covered = $rows.ForEach{ $null -ne $_.Lower -and $_.Lower -le $Truth -and $Truth -le $_.Upper }
    $widths = $rows.Where{ $null -ne $_.Lower }.ForEach{ $_.Upper - $_.Lower }
    [pscustomobject]@{
        Model           = $Name
        Term            = $Term
        Coverage        = Get-Percent $covered
        Warned          = Get-Percent $Fits.ForEach{ $_.Warnings.Count -gt 0 }
        CoveredOrWarned = Get-Percent (0..($Fits.Count - 1)).ForEach{ $covered[$_] -or $Fits[$_].Warnings.Count -gt 0 }
        Width           = [Math]::Round(($widths | Measure-Object -Average).Average / 3.92 / ($rows | Measure-Object Estimate -StandardDeviation).StandardDeviation, 2)
    }
}

function Measure-Rejection([string] $Name, [object[]] $Fits) {
    $seed = 0
    $tests = $Fits | ForEach-Object {
        $simulation = $_.Neighbourhood ? @{ Permutations = 99; Seed = 1000 + $seed++ } : @{}
        $_ | Test-SpatialAutocorrelation -Lag 2 @simulation
    }
    [pscustomobject]@{
        Model     = $Name
        Lag1      = Get-Percent $tests.Where{ $_.Lag -eq 1 }.ForEach{ $_.PValue -le 0.05 }
        Lag2      = Get-Percent $tests.Where{ $_.Lag -eq 2 }.ForEach{ $_.PValue -le 0.05 }
        WrongNull = Get-Percent ($Fits | Get-ModelPrediction -AsTable | Test-SpatialAutocorrelation Residual).ForEach{ $_.PValue -le 0.05 }
    }
}

$settings.Where{ $_.Name -like $Model -and -not ($Residuals -and $_.Terms) } | ForEach-Object {
    $shared, $own, $command = ($_.Shared ?? @{}), ($_.Own ?? @{}), ($_.Fit ?? "Invoke-Auto$($_.Family)Fit")
    $terms = @($_.Terms ?? 'x')
    $formula = "z ~ $($terms -join ' + ')"
    $names = @('Intercept') + $terms + ($shared.Neighbourhood ? ('Autocovariate:EastWest', 'Autocovariate:NorthSouth') : 'Autocovariate')
    $truth = @{}
    for ($i = 0; $i -lt $names.Count; $i++) { $truth[$names[$i]] = $_.Truth[$i] }
    $fits = ($shared.Time ? $years : $grid) | New-AutoModel $formula -Family $_.Family -Coefficient $truth @shared |
        Invoke-ModelSimulation -Count $Count -Seed 1 | & $command $formula @shared @own
    if ($Residuals) { Measure-Rejection $_.Name $fits }
    else { foreach ($term in $fits[0].Coefficients.Term) { Measure-Coverage $_.Name $fits $term $truth[$term] } }
} | Format-Table -AutoSize | Out-String -Stream -Width 110
