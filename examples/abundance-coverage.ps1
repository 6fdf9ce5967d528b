<#
.SYNOPSIS
Surveys simulated landscapes, and counts how often the 95% limits of Measure-Abundance cover the true number of animals.

.DESCRIPTION
Presence is patchy, and the counts where the species is present are negative binomial with a mean that follows a covariate.
Each landscape is surveyed by a random fifth of its sites, and along every fifth row.

.PARAMETER Replicates
The number of landscapes.

.PARAMETER Quick
Runs two landscapes.
#>
param([int] $Replicates = 400, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Replicates = 2 }
$PSDefaultParameterValues = @{ '*:WarningAction' = 'Ignore' }

$grid = New-SpatialGrid 30 | Add-SpatialColumn cover 'sin(x / 3) * cos(y / 4)' | Add-SpatialColumn food 'sin(7 * x * y + x)'
$presence = $grid | New-AutoModel 'obs ~ cover' -Coefficient @{ Intercept = -1.8; cover = 0.6; Autocovariate = 0.65 }

# Any skewed counts will do: they only give the first fit, whose estimates are the truth from then on.
$herds = $grid | Get-SpatialSite |
    Select-Object *, @{ Name = 'herd'; Expression = { [Math]::Ceiling([Math]::Exp(1.3 + 0.6 * $_.food + 1.2 * [Math]::Sin(1000 * $_.x * $_.y))) } } |
    Invoke-GlmFit 'herd ~ food' -Family NegativeBinomial -ZeroTruncated

# 1 on every fifth row and missing elsewhere, so that multiplying by it hides a column.
$transects = $grid | Get-SpatialSite | Select-Object x, y, @{ Name = 'walked'; Expression = { $_.y % 5 -eq 2 ? 1 : $null } } | ConvertTo-SpatialData

$results = foreach ($number in 1..$Replicates) {
    $map = $presence | Invoke-ModelSimulation -Seed $number | Join-SpatialData -With $transects
    $census = $herds | Invoke-ModelSimulation -NewData $map -Seed ($Replicates + $number) | Add-SpatialColumn animals 'obs * herd'
    $truth = ($census.GetColumn('animals') | Measure-Object -Sum).Sum
    $surveys = [ordered]@{
        'Random fifth' = $census | Get-SurveySample -Response obs, animals -Fraction 0.2 -Seed $number | Add-SpatialColumn counted 'animals'
        'Transects'    = $census | Add-SpatialColumn counted 'animals * walked'
    }
    foreach ($design in $surveys.Keys) {
        $survey = $surveys[$design]
        $counts = $survey | Invoke-GlmFit 'counted ~ food' -Family NegativeBinomial -ZeroTruncated
        $fits = [ordered]@{
            Logistic = $survey | Invoke-GlmFit 'I(counted > 0) ~ cover'
            Gibbs    = $survey | Invoke-GibbsMple 'I(counted > 0) ~ cover' -Chains 1 -Iterations 100 -BurnIn 30 -Seed $number
        }
        foreach ($method in $fits.Keys | Where-Object { $fits[$_].Converged }) {
            $found = ($fits[$method] | Measure-Abundance -CountModel $counts -Count 20 -Seed $number).Abundance
            [pscustomobject]@{
                Design = $design; Method = $method; Covered = [int]($found.Lower -le $truth -and $truth -le $found.Upper)
                SquaredError = [Math]::Pow($found.Estimate - $truth, 2); StandardError = $found.StandardError
            }
        }
    }
}

$results | Group-Object Design, Method | ForEach-Object {
    $covered, $squared, $stated = ($_.Group | Measure-Object Covered, SquaredError, StandardError -Average).Average
    [pscustomobject]@{ Survey = $_.Name; Fits = $_.Count; Coverage = [Math]::Round(100 * $covered, 1); TrueError = [int][Math]::Sqrt($squared); StatedError = [int]$stated }
} | Format-Table | Out-String -Stream
'The Monte Carlo error of a coverage near 95% is {0:F1} points.' -f (100 * [Math]::Sqrt(0.95 * 0.05 / $Replicates))
