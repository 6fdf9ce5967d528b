<#
.SYNOPSIS
Measures the bias and coverage of capture-recapture fits, in studies with a learned response and a trend.

.DESCRIPTION
Each study has 36 hair snags, checked on 6 occasions in each of 3 years. A snag that has caught an animal is likelier
to catch it again, and the population falls by a fifth each year. The true model is fitted, and so is one that lacks
the learned response.

.PARAMETER Checks
How many of the studies also go through Test-GoodnessOfFit, with both models.
#>
param([int] $Studies = 400, [int] $Checks = 50, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Studies, $Checks = 2, 0 }

$snags = New-SpatialGrid 6 -Spacing 1000
$mask = $snags | New-HabitatMask -Buffer 2800 -Spacing 450
$truth = $mask | New-DensityModel '~ trend' -Coefficient @{ trend = [Math]::Log(0.8) } -ExpectedN 110 -Trap $snags -Detector Proximity `
    -Sessions 3 -Occasions 6 -G0 0.08 -Sigma 650 -DetectionFormula '~ bk' -DetectionCoefficient @{ bk = 1.5 }
$histories = $truth | Invoke-ModelSimulation -Count $Studies -Seed 1
$targets = [ordered]@{ ExpectedN = $truth.ExpectedN; 'ExpectedN:1' = $truth.Parameters['ExpectedN:1'].Estimate; RateOfChange = 0.8; Sigma = 650; bk = 1.5 }

foreach ($detection in '~ bk', '~ 1') {
    $fits = $histories | Invoke-CaptureRecaptureFit '~ trend' -DetectionFormula $detection -Mask $mask -Detection HalfNormal -WarningAction Ignore
    "Detection $detection`: $($fits.Where{ $_.Converged }.Count) of $Studies fits converged."
    $targets.Keys | ForEach-Object {
        $term = $_
        $rows = @($fits | ForEach-Object { $_.Parameters[$term] ?? $_.DetectionCoefficients[$term] } | Where-Object { $_ })
        if (-not $rows) { return }
        $errors = $rows | ForEach-Object { 100 * ($_.Estimate / $targets[$term] - 1) } | Measure-Object -Average -StandardDeviation
        [pscustomobject]@{
            Term = $term; 'Bias %' = $errors.Average; 'SE of bias' = $errors.StandardDeviation / [Math]::Sqrt($Studies)
            'Coverage %' = 100 * $rows.Where{ $_.Lower -le $targets[$term] -and $targets[$term] -le $_.Upper }.Count / $Studies
        }
    } | Format-Table -AutoSize | Out-String

    $seed = 1
    $failed = $fits | Select-Object -First $Checks | Where-Object { ($_ | Test-GoodnessOfFit -Count 199 -Seed (++$seed) -WarningAction Ignore).IsAdequate -contains $false }
    "Test-GoodnessOfFit found fault with $(@($failed).Count) of $Checks.`n"
}
