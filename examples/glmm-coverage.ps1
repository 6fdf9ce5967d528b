<#
.SYNOPSIS
Draws data from known spatial GLMMs, fits them again, and counts how often the 95% limits cover the truth.

.PARAMETER Replicates
The number of data sets for each design.

.PARAMETER Quick
Runs two replicates.
#>
param([int] $Replicates = 100, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Replicates = 2 }

# Any patterned counts will do: they only give the first fit, whose estimates are the truth from then on.
$grid = New-SpatialGrid -Width 12 -Height 12 | Get-SpatialSite | ForEach-Object {
    $rain, $noise = [Math]::Sin(7 * $_.x * $_.y + $_.x), [Math]::Sin(1000 * ($_.x + 1) * ($_.y + 3))
    $link = 0.4 * $rain + 0.6 * [Math]::Sin($_.x / 1.5) + 0.6 * [Math]::Cos($_.y / 2) + 0.8 * $noise
    [pscustomobject]@{ x = $_.x; y = $_.y; rain = $rain; expected = 10; cases = [Math]::Round(10 * [Math]::Exp($link)); infected = [Math]::Round(30 / (1 + [Math]::Exp(-1.5 * $link))) }
} | ConvertTo-SpatialData

$designs = [ordered]@{
    'Lip cancer, field' = @{ Data = Import-SpatialData -Example lip-cancer; Model = @{ Formula = 'observed ~ offset(log(expected))'; Exposure = 'aff'; Effect = 'Field' } }
    'Poisson, BYM'      = @{ Data = $grid; Model = @{ Formula = 'cases ~ rain + offset(log(expected))'; Effect = 'Bym' } }
    'Binomial, field'   = @{ Data = $grid; Model = @{ Formula = 'infected ~ rain'; Trials = 30; Effect = 'Field' } }
}

$rows = foreach ($name in $designs.Keys) {
    $model = $designs[$name].Model
    $truth = $designs[$name].Data | Invoke-SpatialGlmmFit @model
    $draws = $truth | Invoke-ModelSimulation -Count $Replicates -Seed 1
    foreach ($method in 'Laplace', 'Bayes') {
        $chains = $method -eq 'Bayes' ? @{ Chains = 1; Iterations = 600; Seed = 1 } : @{}
        $fits = @($draws | Invoke-SpatialGlmmFit @model -Method $method @chains -WarningAction SilentlyContinue | Where-Object { $method -eq 'Bayes' -or $_.Converged })
        $estimates = @($fits.Coefficients) + @($fits.Parameters) | Group-Object Term -AsHashTable
        foreach ($known in @($truth.Coefficients) + @($truth.Parameters) | Where-Object Term -NotIn 'aff', 'HalfDistance', 'SpatialShare') {
            $found = $estimates[$known.Term]
            $covered = @($found | Where-Object { $null -ne $_.Lower -and $_.Lower -le $known.Estimate -and $known.Estimate -le $_.Upper })
            [pscustomobject]@{
                Design = $name; Method = $method; Fits = $fits.Count; Term = $known.Term; Truth = $known.Estimate
                Median = @($found.Estimate | Sort-Object)[[int][Math]::Floor($found.Count / 2)]; Coverage = 100 * $covered.Count / $fits.Count
            }
        }

        $sites = $fits | Get-ModelPrediction | ForEach-Object { [int]($_.Lower -le $_.TrueRate -and $_.TrueRate -le $_.Upper) } | Measure-Object -Average
        [pscustomobject]@{ Design = $name; Method = $method; Fits = $fits.Count; Term = "each site's rate"; Truth = $null; Median = $null; Coverage = 100 * $sites.Average }
    }
}

$rows | Format-Table Design, Method, Fits, Term, @{ Expression = 'Truth'; FormatString = 'G3' }, @{ Expression = 'Median'; FormatString = 'G3' },
    @{ Expression = 'Coverage'; FormatString = 'F1' } | Out-String -Stream
'The Monte Carlo error of a coverage near 95% is {0:F1} points.' -f (100 * [Math]::Sqrt(0.95 * 0.05 / $Replicates))
