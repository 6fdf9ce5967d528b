<#
.SYNOPSIS
How often the 95% limits of a geostatistical fit cover the truth, and how wide they are, on fields drawn on the Meuse flood plain.

.DESCRIPTION
Each field has the trend of log(zinc) on sqrt(dist), and an exponential covariance with nugget 0.05, partial sill 0.15 and
range 300. The anisotropic fields have a range of 450 at 30 degrees, and a ratio of 0.4. They are sampled at the 155 Meuse sites, at
every other one of those, or at 518 cells of the grid. The result has a row for each way of fitting and each parameter. Coverage and Warned are
percentages. Width is the median of the upper limit less the lower, or for a partial sill, range or ratio of the upper over the lower.

.PARAMETER Method
A wildcard for the ways of fitting to try.

.PARAMETER Quick
Draws two fields.
#>
param([int] $Fields = 400, [int] $Seed = 1, [string] $Method = '*', [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

# The response only gives the first fit its trend, which is the truth from then on.
function Select-Every([string] $Example, [int] $Step) {
    $rows = Import-SpatialData -Example $Example | Get-SpatialSite
    0..($rows.Count - 1) | Where-Object { $_ % $Step -eq 0 } | ForEach-Object { $rows[$_] } |
        Select-Object x, y, dist | ConvertTo-SpatialData | Add-SpatialColumn zinc 'exp(7 - 2.6 * sqrt(dist))'
}

$formula = 'log(zinc) ~ sqrt(dist)'
$meuse, $few, $many = (Import-SpatialData -Example meuse), (Select-Every meuse 2), (Select-Every meuse-grid 6)
$round = New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 300
$long = New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 450 -Angle 30 -Ratio 0.4
$ways = [ordered]@{
    'Maximum likelihood'       = $meuse, $round, @{}
    'Maximum likelihood, Wald' = $meuse, $round, @{ Interval = 'Wald' }
    'REML'                     = $meuse, $round, @{ Method = 'Reml' }
    'REML, Wald'               = $meuse, $round, @{ Method = 'Reml'; Interval = 'Wald' }
    'Vecchia, Wald'            = $meuse, $round, @{ MaxNeighbours = 30; Interval = 'Wald' }
    'Many samples'             = $many, $round, @{}
    'Anisotropic'              = $meuse, $long, @{ Anisotropic = $true }
    'Anisotropic, Wald'        = $meuse, $long, @{ Anisotropic = $true; Interval = 'Wald' }
    'Anisotropic, few'         = $few, $long, @{ Anisotropic = $true }
    'Known angle, few'         = $few, $long, @{ Fixed = @{ Angle = 30 } }
    'Anisotropic, many'        = $many, $long, @{ Anisotropic = $true }
    'Bayes'                    = $meuse, $round, @{ Method = 'Bayes'; Chains = 1; Iterations = ($Quick ? 20 : 2000) }
}

# An angle is an axis, so 30 and 210 degrees are the same.
function Test-Covered([AutoModels.Fitting.Coefficient] $Row, [double] $Truth) {
    $candidates = $Row.Term -eq 'Angle' ? (($Truth - 180), $Truth, ($Truth + 180)) : @($Truth)
    [bool]$candidates.Where{ $null -ne $Row.Lower -and $Row.Lower -le $_ -and $_ -le $Row.Upper }.Count
}

function Get-Width([AutoModels.Fitting.Coefficient] $Row) {
    if ($null -eq $Row.Lower) { return [double]::PositiveInfinity }
    $Row.Term -in 'PartialSill', 'Range', 'Ratio' ? $Row.Upper / $Row.Lower : $Row.Upper - $Row.Lower
}

foreach ($way in $ways.Keys -like $Method) {
    $sites, $variogram, $options = $ways[$way]
    $truth = $sites | Invoke-GeostatisticalFit $formula -Variogram $variogram
    $draws = $truth | Invoke-ModelSimulation -Count ($Quick ? 2 : $Fields) -Seed $Seed
    $fits = for ($number = 0; $number -lt $draws.Count; $number++) {
        # Chains that shared a seed would share their Monte Carlo error, which would then not average out.
        $ownSeed = $options['Method'] -eq 'Bayes' ? @{ Seed = $Seed + $number + 1 } : @{}
        $draws[$number] | Invoke-GeostatisticalFit $formula @options @ownSeed -WarningAction Ignore
    }

    foreach ($known in @($truth.Coefficients) + @($truth.Parameters) | Where-Object Term -NotIn ($options['Fixed'] ?? @{}).Keys) {
        $rows = $fits | ForEach-Object { $_.Coefficients[$known.Term] ?? $_.Parameters[$known.Term] }
        [pscustomobject]@{
            Method = $way; Term = $known.Term
            Coverage = 100 * @($rows | Where-Object { Test-Covered $_ $known.Estimate }).Count / $fits.Count
            Width = @($rows | ForEach-Object { Get-Width $_ } | Sort-Object)[[int][Math]::Floor($fits.Count / 2)]
            Warned = 100 * @($fits | Where-Object Warnings).Count / $fits.Count
        }
    }
}
