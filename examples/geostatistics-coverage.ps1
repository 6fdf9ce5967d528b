<#
.SYNOPSIS
How often the 95% limits of a geostatistical fit cover the truth, on fields drawn at the Meuse sample sites.

.DESCRIPTION
Each field has the trend of log(zinc) on sqrt(dist), and an exponential covariance with nugget 0.05, partial sill 0.15 and
range 300. The anisotropic fields have a range of 450 at 30 degrees, and a ratio of 0.4. The result is one row for each way of
fitting, with percentages. The Bayesian fits use one short chain each.

.PARAMETER Method
A wildcard for the ways of fitting to try.

.PARAMETER Quick
Draws two fields.
#>
param([int] $Fields = 400, [int] $Seed = 1, [string] $Method = '*', [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$formula = 'log(zinc) ~ sqrt(dist)'
$round = New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 300
$long = New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 450 -Angle 30 -Ratio 0.4
$ways = [ordered]@{
    'Maximum likelihood'       = $round, @{}
    'Maximum likelihood, Wald' = $round, @{ Interval = 'Wald' }
    'REML'                     = $round, @{ Method = 'Reml' }
    'REML, Wald'               = $round, @{ Method = 'Reml'; Interval = 'Wald' }
    'Vecchia, Wald'            = $round, @{ MaxNeighbours = 30; Interval = 'Wald' }
    'Anisotropic'              = $long, @{ Anisotropic = $true }
    'Bayes'                    = $round, @{ Method = 'Bayes'; Chains = 1; BurnIn = 150; Iterations = ($Quick ? 20 : 500); Seed = $Seed }
}

# An angle is an axis, so 30 and 210 degrees are the same.
function Test-Covered([AutoModels.Fitting.Coefficient] $Row, [double] $Truth) {
    $candidates = $Row.Term -eq 'Angle' ? (($Truth - 180), $Truth, ($Truth + 180)) : @($Truth)
    [bool]$candidates.Where{ $Row.Lower -le $_ -and $_ -le $Row.Upper }.Count
}

foreach ($way in $ways.Keys -like $Method) {
    $variogram, $options = $ways[$way]
    $truth = Import-SpatialData -Example meuse | Invoke-GeostatisticalFit $formula -Variogram $variogram
    $draws = $truth | Invoke-ModelSimulation -Count ($Quick ? 2 : $Fields) -Seed $Seed
    $fits = $draws | Invoke-GeostatisticalFit $formula @options -WarningAction Ignore
    $result = [ordered]@{ Method = $way; Converged = 100 * @($fits | Where-Object Converged).Count / $fits.Count }
    foreach ($known in @($truth.Coefficients) + @($truth.Parameters)) {
        $rows = $fits | ForEach-Object { $_.Coefficients[$known.Term] ?? $_.Parameters[$known.Term] }
        $result[$known.Term] = 100 * @($rows | Where-Object { Test-Covered $_ $known.Estimate }).Count / $fits.Count
    }

    [pscustomobject]$result
}
