<#
.SYNOPSIS
Measures how often a point process finds an effect in covariates that have none, when its points are clustered.

.DESCRIPTION
Each pattern has about 300 points in a square kilometre. They are independent, or lie in normal clusters round hidden
parents (a Thomas process). The model has three covariates, none of which has any effect: a ramp across the plot, waves
400 m long, and noise that changes from each 20 m cell to the next. A sound test rejects each 5% of the time.
The table gives percentages.
#>
param([int] $Patterns = 400, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Patterns = 2 }

$random = [Random]::new(1)
$plot = New-HabitatMask -XRange 0, 1000 -YRange 0, 1000 -Spacing 20 | Get-SpatialSite | ForEach-Object {
    $waves = [Math]::Sin(($_.x + 0.3 * $_.y) / 64) + [Math]::Cos($_.y / 64)
    [pscustomobject]@{ x = $_.x; y = $_.y; ramp = $_.x / 1000; waves = $waves; noise = $random.NextDouble() }
} | ConvertTo-SpatialData

# Parents outside the plot have offspring inside it, so they are drawn over a wider square.
function New-Pattern([double] $Parents, [double] $Spread) {
    $side = 1000 + 8 * $Spread
    $wide = $Parents * $side * $side / 1e6
    $rows = for ($clock = -[Math]::Log($random.NextDouble()); $clock -lt $wide; $clock -= [Math]::Log($random.NextDouble())) {
        $east = $side * $random.NextDouble() - 4 * $Spread
        $north = $side * $random.NextDouble() - 4 * $Spread
        for ($born = -[Math]::Log($random.NextDouble()); $born -lt 300 / $Parents; $born -= [Math]::Log($random.NextDouble())) {
            $distance = $Spread * [Math]::Sqrt(-2 * [Math]::Log($random.NextDouble()))
            $angle = 2 * [Math]::PI * $random.NextDouble()
            $x = $east + $distance * [Math]::Cos($angle)
            $y = $north + $distance * [Math]::Sin($angle)
            if ($x -gt 0 -and $x -lt 1000 -and $y -gt 0 -and $y -lt 1000) { [pscustomobject]@{ x = $x; y = $y } }
        }
    }
    $rows | ConvertTo-SpatialData
}

$even = $plot | New-DensityModel -ExpectedN 300
$designs = [ordered]@{
    'Independent'             = { $even | Invoke-ModelSimulation -Seed $random.Next() }
    '150 clusters, SD 20 m'   = { New-Pattern 150 20 }
    '30 clusters, SD 10 m'    = { New-Pattern 30 10 }
    '30 clusters, SD 40 m'    = { New-Pattern 30 40 }
    '15 clusters, SD 100 m'   = { New-Pattern 15 100 }
}
$results = foreach ($design in $designs.Keys) {
    $fits = 1..$Patterns | ForEach-Object { & $designs[$design] } | Invoke-PointProcessFit '~ ramp + waves + noise' -Mask $plot
    $row = [ordered]@{ Design = $design; FoundClustered = 100 * $fits.Where{ $_.IsClustered }.Count / $Patterns }
    foreach ($term in 'ramp', 'waves', 'noise') {
        $rows = $fits | ForEach-Object { $_.Coefficients[$term] }
        $row[$term] = 100 * $rows.Where{ $_.PValue -lt 0.05 }.Count / $Patterns
        $row["$term, naive"] = 100 * $rows.Where{ [Math]::Abs($_.Estimate) -gt 1.96 * $_.NaiveStandardError }.Count / $Patterns
    }
    $totals = $fits | ForEach-Object { $_.Parameters['ExpectedN'] }
    $row.TotalCovered = 100 * $totals.Where{ $_.Lower -le 300 -and $_.Upper -ge 300 }.Count / $Patterns
    [pscustomobject]$row
}
$results | Format-Table -Property * | Out-String -Width 140
