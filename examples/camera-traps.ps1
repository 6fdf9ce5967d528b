<#
.SYNOPSIS
A camera survey of a forest cat: simulates it, fits it by likelihood and by Bayes, and maps it.

.PARAMETER Quick
Runs shorter chains.

.PARAMETER Studies
Repeats the survey this many times instead, and reports the bias of N and the coverage of its interval.
#>
param([switch] $Quick, [int] $Studies)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

# 64 cameras, 1 km apart, run for 10 weeks. Forest cover varies smoothly, and a lake lies to the north-east.
$cameras = New-SpatialGrid 8 -Spacing 1000
$mask = $cameras | New-HabitatMask -Buffer 3200 -Spacing 400 | Get-SpatialSite |
    Where-Object { [Math]::Pow($_.x - 8600, 2) + [Math]::Pow($_.y - 5000, 2) -gt 1200 * 1200 } |
    Select-Object x, y, @{ Name = 'forest'; Expression = { [Math]::Sin($_.x / 1700) + [Math]::Cos($_.y / 2100) } } | ConvertTo-SpatialData
$truth = New-DensityModel '~ forest' -Mask $mask -Coefficient @{ forest = 0.7 } -ExpectedN 90 -Trap $cameras -Detector Count -Occasions 10 `
    -Lambda0 0.15 -Sigma @{ F = 500; M = 750 } -Proportion @{ F = 0.6 } -UnknownSex 0.15
$model = @{ Formula = '~ forest'; Mask = $mask; SigmaBy = 'sex' }

if ($Studies) {
    $outcomes = $truth | Invoke-ModelSimulation -Count $Studies -Seed 1 | ForEach-Object -Begin { $number = 0 } -Process {
        $study = $_
        foreach ($method in @{ Method = 'MaximumLikelihood' }, @{ Method = 'Bayes'; Chains = 2; BurnIn = 100; Iterations = 700; Seed = ++$number }) {
            $fit = $study | Invoke-CaptureRecaptureFit @model @method -WarningAction Ignore
            foreach ($target in @{ Term = 'RealisedN'; True = $study.TrueN[0] }, @{ Term = 'ExpectedN'; True = $truth.ExpectedN }) {
                $row = $fit.Parameters[$target.Term]
                [pscustomobject]@{
                    Method = $fit.Method; Term = $target.Term; Converged = $fit.Converged
                    Error = 100 * ($row.Estimate / $target.True - 1); Covered = $row.Lower -le $target.True -and $target.True -le $row.Upper
                }
            }
        }
    }

    return $outcomes | Group-Object Term, Method | ForEach-Object {
        $errors = $_.Group | Measure-Object Error -Average -StandardDeviation
        [pscustomobject]@{
            Term = $_.Values[0]; Method = $_.Values[1]; Converged = $_.Group.Where{ $_.Converged }.Count
            'Bias %' = [Math]::Round($errors.Average, 1); 'SE of bias' = [Math]::Round($errors.StandardDeviation / [Math]::Sqrt($_.Count), 1)
            'Coverage %' = 100 * $_.Group.Where{ $_.Covered }.Count / $_.Count
        }
    } | Format-Table
}

'1. The truth, and one survey drawn from it.'
$study = $truth | Invoke-ModelSimulation -Seed 1
$truth | Out-String -Stream
$study | Out-String -Stream

'2. By maximum likelihood.'
$fit = $study | Invoke-CaptureRecaptureFit @model
$fit | Out-String -Stream

'3. Do the forest and the sexes earn their parameters?'
@($study | Invoke-CaptureRecaptureFit '~ 1', '~ forest' -Mask $mask) + $fit | Compare-SpatialFit | Out-String -Stream

'4. By Bayes.'
$bayes = $study | Invoke-CaptureRecaptureFit @model -Method Bayes -Iterations ($Quick ? 500 : 2000) -Seed 1
$bayes | Out-String -Stream
foreach ($each in $fit, $bayes) {
    $total = $each.Parameters['RealisedN']
    '{0}: {1:N0} cats ({2:N0} to {3:N0}). There were {4}.' -f $each.Method, $total.Estimate, $total.Lower, $total.Upper, $study.TrueN[0]
}

"`n5. Where the habitat says that cats should be.`n"
$fit | Show-SpatialMap

"`n6. Where these cats lived, the unseen ones included.`n"
$fit | Show-SpatialMap RealisedDensity
