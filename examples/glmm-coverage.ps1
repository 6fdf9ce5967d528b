<#
.SYNOPSIS
Draws data from known spatial GLMMs, fits them again, and counts how often the 95% limits cover the truth.

.PARAMETER Replicates
The number of data sets for each design.

.PARAMETER Design
A wildcard for the designs to try.

.PARAMETER Quick
Runs two replicates.
#>
param([int] $Replicates = 400, [string] $Design = '*', [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"
if ($Quick) { $Replicates = 2 }

# Any patterned counts will do: they only give the first fit, whose estimates are the truth from then on.
$grid = New-SpatialGrid -Width 12 -Height 12 | Get-SpatialSite | ForEach-Object {
    $rain, $noise = [Math]::Sin(7 * $_.x * $_.y + $_.x), [Math]::Sin(1000 * ($_.x + 1) * ($_.y + 3))
    $link = 0.4 * $rain + 0.6 * [Math]::Sin($_.x / 1.5) + 0.6 * [Math]::Cos($_.y / 2) + 0.8 * $noise
    [pscustomobject]@{
        x = $_.x; y = $_.y; rain = $rain; expected = 10; cases = [Math]::Round(10 * [Math]::Exp($link))
        infected = [Math]::Round(30 / (1 + [Math]::Exp(-1.5 * $link))); rare = [Math]::Floor(0.7 * [Math]::Exp(1.7 * $link))
    }
} | ConvertTo-SpatialData

$designs = [ordered]@{
    'Lip cancer, field' = @{ Data = Import-SpatialData -Example lip-cancer; Model = @{ Formula = 'observed ~ offset(log(expected))'; Exposure = 'aff'; Effect = 'Field' } }
    'Poisson, BYM'      = @{ Data = $grid; Model = @{ Formula = 'cases ~ rain + offset(log(expected))'; Effect = 'Bym' } }
    'Binomial, field'   = @{ Data = $grid; Model = @{ Formula = 'infected ~ rain'; Trials = 30; Effect = 'Field' } }
    'Sparse counts'     = @{ Data = $grid; Model = @{ Formula = 'rare ~ rain'; Effect = 'Independent' } }
}

function Measure-CoveredSite([AutoModels.Data.SpatialData] $Table) {
    $lower, $truth, $upper = $Table.GetColumn('Lower'), $Table.GetColumn('TrueRate'), $Table.GetColumn('Upper')
    $covered = 0
    for ($site = 0; $site -lt $truth.Count; $site++) { $covered += $lower[$site] -le $truth[$site] -and $truth[$site] -le $upper[$site] }
    $covered / $truth.Count
}

$rows = foreach ($name in $designs.Keys -like $Design) {
    $model = $designs[$name].Model
    $truth = $designs[$name].Data | Invoke-SpatialGlmmFit @model
    $draws = $truth | Invoke-ModelSimulation -Count $Replicates -Seed 1
    foreach ($method in 'Laplace', 'Bayes') {
        $fits = @(for ($number = 0; $number -lt $Replicates; $number++) {
                $chains = $method -eq 'Bayes' ? @{ Chains = 1; Iterations = 600; Seed = $number + 1 } : @{}
                $draws[$number] | Invoke-SpatialGlmmFit @model -Method $method @chains -WarningAction SilentlyContinue |
                    Where-Object { $method -eq 'Bayes' -or $_.Converged }
            })
        $estimates = @($fits.Coefficients) + @($fits.Parameters) | Group-Object Term -AsHashTable
        foreach ($known in @($truth.Coefficients) + @($truth.Parameters) | Where-Object Term -NotIn 'aff', 'HalfDistance', 'SpatialShare') {
            $found = $estimates[$known.Term]
            $covered = @($found | Where-Object { $null -ne $_.Lower -and $_.Lower -le $known.Estimate -and $known.Estimate -le $_.Upper })
            [pscustomobject]@{
                Design = $name; Method = $method; Fits = $fits.Count; Term = $known.Term; Truth = $known.Estimate
                Median = @($found.Estimate | Sort-Object)[[int][Math]::Floor($found.Count / 2)]; Coverage = 100 * $covered.Count / $fits.Count
            }
        }

        $sites = $fits | Get-ModelPrediction -AsTable | ForEach-Object { Measure-CoveredSite $_ } | Measure-Object -Average
        [pscustomobject]@{ Design = $name; Method = $method; Fits = $fits.Count; Term = "each site's rate"; Coverage = 100 * $sites.Average }

        if ($model.Exposure -and $method -eq 'Bayes') {
            $risk = $truth.Parameters['RelativeRisk'].Estimate
            $warned, $quiet = $fits.Where({ $_.Warnings -like '*relative risk near 0*' }, 'Split')
            $groups = [ordered]@{
                'risk, if no warning'  = $quiet
                'risk, if warned'      = $warned
                'the same, by Laplace' = @($warned | ForEach-Object { $_.Data | Invoke-SpatialGlmmFit @model -WarningAction Ignore })
            }
            foreach ($term in $groups.Keys) {
                $found = @($groups[$term] | ForEach-Object { $_.Parameters['RelativeRisk'] })
                $covered = @($found | Where-Object { $null -ne $_.Lower -and $_.Lower -le $risk -and $risk -le $_.Upper })
                [pscustomobject]@{ Design = $name; Method = $method; Fits = $found.Count; Term = $term; Coverage = 100 * $covered.Count / [Math]::Max(1, $found.Count) }
            }
        }
    }
}

$rows | Format-Table Design, Method, Fits, Term, @{ Expression = 'Truth'; FormatString = 'G3' }, @{ Expression = 'Median'; FormatString = 'G3' },
    @{ Expression = 'Coverage'; FormatString = 'F1' } | Out-String -Stream
'The Monte Carlo error of a coverage near 95% is {0:F1} points.' -f (100 * [Math]::Sqrt(0.95 * 0.05 / $Replicates))
