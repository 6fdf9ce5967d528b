<#
.SYNOPSIS
How often the 95% limits of a geostatistical fit cover the truth, on fields drawn at the Meuse sample sites.

.DESCRIPTION
Each field has the trend of log(zinc) on sqrt(dist), and an exponential covariance with nugget 0.05, partial sill 0.15 and
range 300. The result is one row for each method and kind of interval, with percentages.

.PARAMETER Quick
Draws three fields.
#>
param([int] $Fields = 300, [int] $Seed = 1, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$formula = 'log(zinc) ~ sqrt(dist)'
$truth = Import-SpatialData -Example meuse | Invoke-GeostatisticalFit $formula -Variogram (New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 300)
$draws = $truth | Invoke-ModelSimulation -Count ($Quick ? 3 : $Fields) -Seed $Seed

foreach ($method in 'MaximumLikelihood', 'Reml') {
    foreach ($interval in 'Profile', 'Wald') {
        $fits = $draws | Invoke-GeostatisticalFit $formula -Method $method -Interval $interval -WarningAction Ignore
        $result = [ordered]@{ Method = $method; Interval = $interval; Converged = 100 * @($fits | Where-Object Converged).Count / $fits.Count }
        foreach ($known in @($truth.Coefficients) + @($truth.Parameters)) {
            $rows = $fits | ForEach-Object { $_.Coefficients[$known.Term] ?? $_.Parameters[$known.Term] }
            $result[$known.Term] = 100 * @($rows | Where-Object { $_.Lower -le $known.Estimate -and $known.Estimate -le $_.Upper }).Count / $fits.Count
        }

        [pscustomobject]$result
    }
}
