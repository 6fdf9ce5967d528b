<#
.SYNOPSIS
How often do 95% intervals cover the truth? Simulates the centred autologistic model and fits each map by every method.

.DESCRIPTION
The defaults are the study of Hughes, Haran and Caragea (2011): a 30 by 30 lattice on the unit square, first-order neighbours,
log odds x + y with no intercept, and an autocovariate of 0.6. It returns one row for each method and term. Coverage is the
percentage of intervals that hold the true value, and IncludesZero the percentage that fail to show an effect. A fit with no
interval is counted in Failed, and as not covering.

.PARAMETER Dependence
The true coefficient of the autocovariate.

.PARAMETER Replicates
The number of separate lattices in each data set.

.PARAMETER Count
The number of data sets.

.PARAMETER BayesCount
The most data sets that are fitted by Bayes too, with the published priors.

.PARAMETER BootstrapCount
The refits in each bootstrap.

.PARAMETER Quick
Runs a few data sets, to show the layout.
#>
param(
    [ValidateRange(3, 10000)] [int] $Width = 30,
    [ValidateRange(3, 10000)] [int] $Height = $Width,
    [Alias('Eta')] [double] $Dependence = 0.6,
    [ValidateRange(1, 10000)] [int] $Replicates = 1,
    [ValidateRange(2, 1000000)] [int] $Count = 1000,
    [ValidateRange(0, 1000000)] [int] $BayesCount = 1000,
    [ValidateRange(20, 1000000)] [int] $BootstrapCount = 1000,
    [ValidateSet('Logistic', 'Sandwich', 'Bootstrap', 'MaximumLikelihood', 'Bayes')]
    [string[]] $Method = ('Logistic', 'Sandwich', 'Bootstrap', 'MaximumLikelihood', 'Bayes'),
    [long] $Seed = 1,
    [switch] $Quick
)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Count, $BayesCount, $BootstrapCount = 4, 2, 200 }

$formula = 'obs ~ x + y - 1'
$truth = [ordered]@{ x = 1; y = 1; Autocovariate = $Dependence }
$prior = @{ Coefficients = 'Normal(0, 10)'; Autocovariate = $Dependence -gt 0 -and $Dependence -lt 2 ? 'Uniform(0, 2)' : 'Normal(0, 10)' }
$centred = @{ Formula = $formula; Parameterisation = 'Centred'; Replicate = 'lattice'; WarningAction = 'Ignore' }
$sites = foreach ($lattice in 1..$Replicates) {
    foreach ($row in 0..($Height - 1)) {
        foreach ($column in 0..($Width - 1)) { [pscustomobject]@{ x = $column / ($Width - 1); y = $row / ($Height - 1); lattice = $lattice } }
    }
}

function Invoke-Method([string] $Name, [object] $Data, [long] $FitSeed) {
    switch ($Name) {
        'Logistic' { $Data | Invoke-GlmFit $formula -Family Logistic -WarningAction Ignore }
        'Sandwich' { $Data | Invoke-AutoLogisticFit @centred }
        'Bootstrap' { $Data | Invoke-AutoLogisticFit @centred | Invoke-ModelBootstrap -Count $BootstrapCount -Seed $FitSeed -WarningAction Ignore }
        'MaximumLikelihood' { $Data | Invoke-AutoLogisticFit @centred -Method MaximumLikelihood -Seed $FitSeed }
        'Bayes' { $Data | Invoke-AutoLogisticFit @centred -Method Bayes -Prior $prior -Seed $FitSeed }
    }
}

$model = $sites | New-AutoModel @centred -Coefficient $truth
foreach ($name in $Method) {
    $tried = $name -eq 'Bayes' ? [Math]::Min($BayesCount, $Count) : $Count
    if (-not $tried) { continue }

    # Each fit has a seed of its own, so that its draws are not the data.
    $fitSeed = $Seed
    $estimates = $model | Invoke-ModelSimulation -Count $tried -Seed $Seed | ForEach-Object {
        Write-Progress 'Coverage study' $name -PercentComplete (100 * ($fitSeed++ - $Seed) / $tried)
        try { (Invoke-Method $name $_ $fitSeed).Coefficients } catch { Write-Warning "$name, data set $($fitSeed - $Seed): $_" }
    }

    foreach ($term in $truth.Keys | Where-Object { $name -ne 'Logistic' -or $_ -ne 'Autocovariate' }) {
        $rows = @($estimates).Where{ $_.Term -eq $term -and $null -ne $_.Lower }
        $spread = $rows | Measure-Object Estimate -Average -StandardDeviation
        [pscustomobject]@{
            Method       = $name
            Term         = $term
            DataSets     = $tried
            Failed       = $tried - $rows.Count
            Bias         = $rows ? [Math]::Round($spread.Average - $truth[$term], 4) : $null
            Spread       = $rows ? [Math]::Round($spread.StandardDeviation, 4) : $null
            MeanError    = $rows ? [Math]::Round(($rows | Measure-Object StandardError -Average).Average, 4) : $null
            Coverage     = 100 * $rows.Where{ $_.Lower -le $truth[$term] -and $truth[$term] -le $_.Upper }.Count / $tried
            IncludesZero = 100 * $rows.Where{ $_.Lower -le 0 -and 0 -le $_.Upper }.Count / $tried
        }
    }
}
Write-Progress 'Coverage study' -Completed
