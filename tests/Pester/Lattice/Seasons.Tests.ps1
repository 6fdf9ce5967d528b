BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $Lagged = 'sick ~ previous(sick) + neighbours(previous(sick))'
    $Truth = @{ Intercept = -2; 'previous(sick)' = 2; 'neighbours(previous(sick))' = 0.3; Autocovariate = 0.4 }
    $blank = foreach ($year in 2001..2005) {
        foreach ($n in 0..99) {
            [pscustomobject]@{ x = $n % 10; y = [Math]::Floor($n / 10); year = $year; rain = ($n * 7 + $year * 3) % 11; sick = [int]($n * $n % 7 -eq 1) }
        }
    }
    $Model = $blank | New-AutoModel $Lagged -Time year -Coefficient $Truth
    $Table = $Model | Invoke-ModelSimulation -Seed 1
    $Rows = $Table | Get-SpatialSite
    $Fit = $Table | Invoke-AutoLogisticFit $Lagged -Time year

    # The same estimates by a plain regression, with every lag and sum worked out here.
    function Invoke-ByHand([object[]] $Rows) {
        $at = @{}
        foreach ($row in $Rows) { $at["$($row.x),$($row.y),$($row.year)"] = $row.sick }
        $sum = { param($x, $y, $year) 0 + $at["$($x - 1),$y,$year"] + $at["$($x + 1),$y,$year"] + $at["$x,$($y - 1),$year"] + $at["$x,$($y + 1),$year"] }
        $Rows.Where{ $at.ContainsKey("$($_.x),$($_.y),$($_.year - 1)") }.ForEach{
            [pscustomobject]@{ sick = $_.sick; own = $at["$($_.x),$($_.y),$($_.year - 1)"]; near = & $sum $_.x $_.y ($_.year - 1); now = & $sum $_.x $_.y $_.year }
        } | Invoke-GlmFit 'sick ~ own + near + now' -Family Logistic
    }

    function Assert-SameEstimate($Actual, $Expected, [double] $Absolute = 1e-7) {
        $Actual.Coefficients.Count | Should -Be $Expected.Coefficients.Count
        foreach ($term in 0..($Expected.Coefficients.Count - 1)) {
            Assert-Near $Actual.Coefficients[$term].Estimate $Expected.Coefficients[$term].Estimate -Absolute $Absolute
        }
    }
}

Describe 'Fitting a map that changes' {
    It 'matches the reference for the vines' -Skip:$NoExternalData {
        $reference = Get-Reference vines
        $vines = Import-SpatialData "$ExternalData/vines.csv" | Invoke-AutoLogisticFit $Lagged -Time year
        Assert-Coefficient $vines $reference
        $vines.SiteCount | Should -Be $reference.sites
        Assert-Near $vines.Deviance $reference.deviance
        $vines.Warnings | Should -BeNullOrEmpty
    }

    It 'is the regression on the lags, for rows in any order' {
        Assert-SameEstimate $Fit (Invoke-ByHand $Rows)
        Assert-SameEstimate ($Rows | Get-Random -Shuffle -SetSeed 1 | Invoke-AutoLogisticFit $Lagged -Time year) $Fit
        $Fit.SiteCount, $Fit.TimeColumn | Should -Be 400, 'year'
        $Fit.Warnings | Should -BeNullOrEmpty
    }

    It 'gives persistence and colonisation in words' {
        $at = @{}
        $Rows.ForEach{ $at["$($_.x),$($_.y),$($_.year)"] = $_.sick }
        $occupied = $Rows.Where{ $at["$($_.x),$($_.y),$($_.year - 1)"] -eq 1 }
        $summary = $Fit.ToSummary() -replace '\s+', ' '
        $summary | Should -BeLike "*Persistence: An occupied site stays*$($occupied.Where{ $_.sick }.Count) times out of $($occupied.Count).*Colonisation: An empty site*"
    }

    It 'lets sites enter, leave and miss a season, with a template or with weights, and says so' {
        $ragged = $Rows.Where{ -not (($_.x -eq 0 -and $_.year -lt 2003) -or ($_.y -eq 9 -and $_.year -gt 2003) -or ($_.x -eq 5 -and $_.y -eq 5 -and $_.year -eq 2002)) }
        $weights = $Rows.Where{ $_.year -eq 2001 } | New-NeighbourhoodWeight -Distance 1.1
        foreach ($neighbourhood in (New-NeighbourhoodTemplate -Order 1), $weights) {
            $fit = $ragged | Invoke-AutoLogisticFit $Lagged -Time year -Neighbourhood $neighbourhood -WarningAction Ignore
            Assert-SameEstimate $fit (Invoke-ByHand $ragged)
            $fit.Warnings | Should -BeLike '11 rows have no row for the same site*not taken for absence*'
        }
        $centred = $ragged | Invoke-AutoLogisticFit $Lagged -Time year -Parameterisation Centred -WarningAction Ignore
        $centred.SiteCount | Should -Be $fit.SiteCount
        ($centred | Invoke-ModelBootstrap -Count 5 -Seed 1 -WarningAction Ignore).Coefficients['Autocovariate'].StandardError | Should -BeGreaterThan 0
        @($centred | Get-ModelPrediction -Ahead 1 -Count 10).Count | Should -Be 90
    }

    It 'starts again after a gap in the years, and says so' {
        $gapped = $Rows.Where{ $_.year -ne 2003 }
        $fit = $gapped | Invoke-AutoLogisticFit $Lagged -Time year -WarningAction Ignore
        Assert-SameEstimate $fit (Invoke-ByHand $gapped)
        $fit.Warnings | Should -BeLike '*gap between 2002 and 2004*'
    }

    It 'refuses a missing response by every method, and drops what rests on it if asked' {
        $holed = $Rows | Select-Object *
        $holed[255].sick = $null
        foreach ($method in 'PseudoLikelihood', 'MaximumLikelihood', 'Bayes') {
            Assert-Refusal { $holed | Invoke-AutoLogisticFit $Lagged -Time year -Method $method } MissingResponse '-DropMissing'
        }
        $dropped = $holed | Invoke-AutoLogisticFit $Lagged -Time year -DropMissing -WarningAction Ignore
        $dropped.SiteCount | Should -Be 390
        ($dropped | Invoke-ModelBootstrap -Count 5 -Seed 1 -WarningAction Ignore).Coefficients['Autocovariate'].StandardError | Should -BeGreaterThan 0

        $holed[455].sick = $null
        $forecast = $holed | Invoke-AutoLogisticFit $Lagged -Time year -DropMissing -WarningAction Ignore | Get-ModelPrediction -Ahead 1 -Count 10 -AsTable -WarningAction Ignore
        $forecast.Warnings | Should -BeLike '1 response is missing in 2005*'
    }

    It 'takes <Name> for seasons' -ForEach @(
        @{ Name = 'dates'; Label = { "2020-0$($_.year - 2000)-15" }; Next = '2020-06-15' }
        @{ Name = 'dates 16 days apart'; Label = { [datetime]::new(2020, 1, 1).AddDays(16 * ($_.year - 2001)).ToString('yyyy-MM-dd', [cultureinfo]::InvariantCulture) }; Next = '2020-03-21' }
        @{ Name = 'dates 30 days apart'; Label = { [datetime]::new(2020, 1, 1).AddDays(30 * ($_.year - 2001)).ToString('yyyy-MM-dd', [cultureinfo]::InvariantCulture) }; Next = '2020-05-30' }
        @{ Name = 'the same day of each year'; Label = { "$($_.year)-06-15" }; Next = '2006-06-15' }
        @{ Name = 'numbered names'; Label = { "S$($_.year - 1993)" }; Next = 'S13' }
        @{ Name = 'every other year'; Label = { 2 * $_.year }; Next = 4012 }
    ) {
        $other = $Rows | Select-Object x, y, sick, @{ n = 'season'; e = $Label } | Invoke-AutoLogisticFit $Lagged -Time season
        Assert-SameEstimate $other $Fit
        $other.Warnings | Should -BeNullOrEmpty
        ($other | Get-ModelPrediction -Ahead 1 -Total -Count 5).season | Should -Be $Next
    }

    It 'has no one number of occupied sites, and says how to get that of a season' {
        Assert-Refusal { $Fit | Measure-Abundance } NotForThisModel "'year'", 'Select-SpatialData', '-Ahead'
        $gappy = $Table | Get-SurveySample sick 0.98 -Seed 1 | Invoke-AutoLogisticFit $Lagged -Time year -DropMissing -WarningAction Ignore
        Assert-Refusal { $gappy | Measure-Abundance } NotForThisModel "'year'"

        $last = $Table | Select-SpatialData -Where 'year == 2005' | Invoke-AutoLogisticFit 'sick ~ 1' -WarningAction Ignore | Measure-Abundance
        $last.OccupiedSites.Estimate | Should -Be $Rows.Where{ $_.year -eq 2005 -and $_.sick }.Count
    }

    It 'says when the seasons are unevenly spaced' {
        $uneven = $Rows | Select-Object x, y, sick, @{ n = 'day'; e = { 10 * $_.year + 3 * ($_.year -eq 2005) } }
        ($uneven | Invoke-AutoLogisticFit $Lagged -Time day -WarningAction Ignore).Warnings | Should -BeLike '*not equally far apart*'
    }

    It 'follows areas by their ids' {
        $areas = $Rows | Select-Object @{ n = 'id'; e = { "A$($_.x)$($_.y)" } }, year, sick | ConvertTo-SpatialData -WarningAction Ignore
        $weights = $Rows.Where{ $_.year -eq 2001 } | Select-Object x, y, @{ n = 'id'; e = { "A$($_.x)$($_.y)" } } | New-NeighbourhoodWeight -Distance 1.1
        Assert-SameEstimate ($areas | Invoke-AutoLogisticFit $Lagged -Time year -Neighbourhood $weights) $Fit
    }

    It 'takes other spellings, deeper lags and a computed response' {
        Assert-SameEstimate ($Table | Invoke-AutoLogisticFit 'sick ~ previous(sick) + previous(neighbors(sick))' -Time year) $Fit
        $deep = $Table | Invoke-AutoLogisticFit 'sick ~ previous(previous(sick)) + previous(rain)' -Time year
        $deep.SiteCount | Should -Be 300
        $deep.Warnings | Should -BeNullOrEmpty

        $counts = $Rows | Select-Object x, y, year, @{ n = 'count'; e = { 5 * $_.sick } }
        $computed = $counts | Invoke-AutoLogisticFit 'I(count > 2) ~ previous(count > 2) + previous(neighbours(count > 2))' -Time year
        Assert-Near ($computed | Get-ModelPrediction -Ahead 3 -Total -Count 20)[2].Prediction ($Fit | Get-ModelPrediction -Ahead 3 -Total -Count 20)[2].Prediction
        Assert-Refusal { $counts | Invoke-AutoLogisticFit 'I(count > 2) ~ previous(count)' -Time year | Get-ModelPrediction -Ahead 1 } NotForThisModel 'previous(count)'
    }

    It 'ranks models with and without lags on the same rows' {
        $ranks = $Table | Invoke-AutoLogisticFit 'sick ~ factor(year)', $Lagged -Time year | Compare-SpatialFit
        $ranks.Formula | Should -Be $Lagged, 'sick ~ factor(year)'
    }

    It 'refuses what it cannot follow through time' {
        Assert-Refusal { $Table | Invoke-AutoLogisticFit 'sick ~ neighbours(Sick)' -Time year } InvalidFormula 'autocovariate'
        Assert-Refusal { $Table | Invoke-AutoLogisticFit 'sick ~ previous(scale(rain))' -Time year } InvalidFormula 'outside'
        Assert-Refusal { $Table | Invoke-AutoLogisticFit $Lagged -Replicate year } InvalidFormula '-Time'
        Assert-Refusal { $Table | Invoke-AutoLogisticFit $Lagged -Time year -Replicate year } ConflictingParameters
        Assert-Refusal { $Rows.Where{ $_.year -eq 2001 } | Invoke-AutoLogisticFit $Lagged -Time year } InvalidSeasons 'only one season'
        Assert-Refusal { $Rows | Select-Object x, y, sick, @{ n = 'when'; e = { $_.year -eq 2001 ? 'wet' : 'dry' } } | Invoke-AutoLogisticFit $Lagged -Time when } InvalidSeasons 'in order'
        Assert-Refusal { $Rows.Where{ $_.x -eq 2 * ($_.year - 2001) } | Invoke-AutoLogisticFit $Lagged -Time year } InvalidSeasons 'successive'
        Assert-Refusal { $Rows + $Rows[7] | Invoke-AutoLogisticFit $Lagged -Time year } DuplicateLocation 'row 8'
        Assert-Refusal { $Rows | Select-Object x, y, year | New-AutoModel $Lagged -Time year -Coefficient $Truth } MissingResponse 'first'
    }
}

Describe 'Drawing a map that changes' {
    It 'keeps the first season, and leaves no stale lags in a draw' {
        $Table.ColumnNames | Should -Be 'x', 'y', 'year', 'rain', 'sick'
        $Rows[0..99].sick | Should -Be $blank[0..99].sick
    }

    It 'bootstraps by refitting its own draws, lags and all' {
        $replicate = ($Fit | Invoke-ModelBootstrap -Count 3 -Seed 5 -WarningAction Ignore).Replicates[2]
        $refit = $Fit | Invoke-ModelSimulation -Skip 2 -Seed 5 | Invoke-AutoLogisticFit $Lagged -Time year
        foreach ($row in $refit.Coefficients) { Assert-Near $replicate.($row.Term) $row.Estimate -Absolute 0.002 }
    }

    It 'predicts each fitted row given its past and its neighbours' {
        $predicted = $Fit | Get-ModelPrediction -AsTable
        $predicted.Warnings | Should -BeNullOrEmpty
        $sites = $predicted | Get-SpatialSite
        $sites[0..99].Where{ $null -ne $_.Prediction } | Should -BeNullOrEmpty
        Assert-Near $sites[345].Prediction (Invoke-ByHand $Rows | Get-ModelPrediction)[245].Prediction
    }

    It 'takes covariates from -NewData, and says when they stay as they were' {
        $wet = $Table | Invoke-AutoLogisticFit "$Lagged + rain" -Time year
        $same = $wet | Get-ModelPrediction -Ahead 2 -Count 20 -AsTable -WarningAction Ignore
        $same.Warnings | Should -BeLike "*'rain' stays as in the last season, 2005*"

        $given = $wet | Get-ModelPrediction -Ahead 2 -Count 20 -AsTable -NewData ($Rows[499..400] | Select-Object x, y, rain)
        $given.Warnings | Should -BeNullOrEmpty
        $given.GetColumn('Prediction') | Should -Be $same.GetColumn('Prediction')

        $yearly = $wet | Get-ModelPrediction -Ahead 3 -Count 20 -AsTable -NewData @([pscustomobject]@{ year = 2007; rain = 4 }) -WarningAction Ignore
        $yearly.GetColumn('rain')[99, 100, 299] | Should -Be $Rows[499].rain, 4, 4
        $yearly.Warnings | Should -BeLike "*no 'rain' for 200 of*"
        Assert-Refusal { $wet | Get-ModelPrediction -Ahead 1 -NewData @([pscustomobject]@{ year = 1999; rain = 4 }) } InvalidSeasons '2006'
    }

    It 'warns of a lagged covariate that is far from those fitted' {
        $forecast = $Table | Invoke-AutoLogisticFit 'sick ~ previous(rain)' -Time year |
            Get-ModelPrediction -Ahead 2 -Count 5 -AsTable -NewData @([pscustomobject]@{ rain = 900 }) -WarningAction Ignore
        $forecast.Warnings | Should -BeLike "'rain' runs from 900*"
    }

    It 'forecasts alike on any number of threads, and after saving' {
        $Fit | Export-SpatialFit "$TestDrive/seasons.json"
        $saved = Import-SpatialFit "$TestDrive/seasons.json" | Get-ModelPrediction -Ahead 2 -Count 30
        $saved.Upper | Should -Be ($Fit | Get-ModelPrediction -Ahead 2 -Count 30).Upper
        $draws = 1, 2 | ForEach-Object { -join ($Fit | Invoke-ModelSimulation -Count 4 -Seed 1 -ThrottleLimit $_)[3].GetColumn('sick') }
        $draws[0] | Should -Be $draws[1]
    }

    It 'refuses a forecast that has no meaning' {
        Assert-Refusal { $Fit | Get-ModelPrediction -Total } ConflictingParameters '-Ahead'
        Assert-Refusal { $Table | Invoke-AutoLogisticFit 'sick ~ 1' -Replicate year | Get-ModelPrediction -Ahead 1 } NotForThisModel
        Assert-Refusal { $Fit | Invoke-ModelBootstrap -Count 1 -Seed 1 | Get-ModelPrediction -Ahead 1 } NoCovariance
    }

    It 'cross-validates each season by a forecast from those before' {
        $validation = $Fit | Invoke-CrossValidation
        $validation.SiteCount, $validation.FoldCount, $validation.Method | Should -Be 300, 3, 'each year from those before it'
        $validation.Warnings | Should -BeNullOrEmpty
        $held = ($validation.Table | Get-SpatialSite)[300..399]
        $forecast = $Rows[0..299] | Invoke-AutoLogisticFit $Lagged -Time year | Get-ModelPrediction -Ahead 1 -Seed 2
        foreach ($site in 0, 45, 78) { Assert-Near $held[$site].Prediction $forecast[$site].Prediction -Absolute (4 * [Math]::Sqrt(2) * $forecast[$site].MonteCarloError) }
    }
}

Describe 'Seasons against enumeration' {
    BeforeAll {
        # Many fields of two neighbouring sites, so that a season has four states.
        $pairs = foreach ($field in 0..59) { foreach ($year in 1..3) { 0, 1 | ForEach-Object { [pscustomobject]@{ x = $_; y = 0; field = $field; year = $year; sick = ($field -shr $_) -band 1 } } } }
        $Options = @{ Time = 'year'; Replicate = 'field' }
        $Pairs = $pairs | New-AutoModel $Lagged @Options -Coefficient @{ Intercept = -1.5; 'previous(sick)' = 1.5; 'neighbours(previous(sick))' = 0.5; Autocovariate = 1 } |
            Invoke-ModelSimulation -Seed 3
        $sick = $Pairs.GetColumn('sick')
        $States = foreach ($field in 0..59) { , @(0..2 | ForEach-Object { [int]($sick[6 * $field + 2 * $_] + 2 * $sick[6 * $field + 2 * $_ + 1]) }) }
        $PairFit = $Pairs | Invoke-AutoLogisticFit $Lagged @Options

        # The chance of each state, by the state before.
        function Get-Transition([double[]] $Theta) {
            foreach ($from in 0..3) {
                $a, $b = ($from -band 1), ($from -shr 1)
                $first, $second = ($Theta[0] + $Theta[1] * $a + $Theta[2] * $b), ($Theta[0] + $Theta[1] * $b + $Theta[2] * $a)
                $weights = 1, [Math]::Exp($first), [Math]::Exp($second), [Math]::Exp($first + $second + $Theta[3])
                $total = $weights[0] + $weights[1] + $weights[2] + $weights[3]
                , $weights.ForEach{ $_ / $total }
            }
        }
        function Get-TwoStep([double[]] $Theta, [int] $From) {
            $step = Get-Transition $Theta
            (0..3 | ForEach-Object { $step[$From][$_] * ($step[$_][1] + $step[$_][3]) } | Measure-Object -Sum).Sum
        }
        function Get-LogLikelihood([double[]] $Theta) {
            $step = Get-Transition $Theta
            ($States | ForEach-Object { [Math]::Log($step[$_[0]][$_[1]] * $step[$_[1]][$_[2]]) } | Measure-Object -Sum).Sum
        }
    }

    It 'forecasts two steps ahead' {
        $forecast = $PairFit | Get-ModelPrediction -Ahead 2 -Count 4000
        $forecast.Count | Should -Be 240
        foreach ($field in 0..11) {
            $row = $forecast[120 + 2 * $field]
            $row.year, $row.field, $row.x | Should -Be 5, $field, 0
            Assert-Near $row.Prediction (Get-TwoStep $PairFit.Coefficients.Estimate $States[$field][2]) -Absolute (4 * $row.MonteCarloError)
        }
        $total = $PairFit | Get-ModelPrediction -Ahead 2 -Count 4000 -Total
        Assert-Near $total[1].Prediction ($forecast[120..239] | Measure-Object Prediction -Sum).Sum
    }

    It 'has limits that hold the uncertainty of the coefficients' {
        $resampled = $PairFit | Invoke-ModelBootstrap -Count 300 -Seed 1 -WarningAction Ignore
        $chances = $resampled.Replicates | ForEach-Object { $replicate = $_; Get-TwoStep $PairFit.Coefficients.Term.ForEach{ $replicate.$_ } $States[0][2] }
        $spread = ($chances | Measure-Object -StandardDeviation).StandardDeviation

        # Each side's Monte Carlo error is about 4%.
        Assert-Near ($resampled | Get-ModelPrediction -Ahead 2 -Count 4000)[120].StandardError $spread 0.22

        # With known coefficients the 60 fields are independent, and each count has a variance of at most 1.
        $total = ($resampled | Get-ModelPrediction -Ahead 6 -Total)[5]
        $total.StandardError | Should -BeGreaterThan ([Math]::Sqrt(60))
        $total.Lower | Should -BeLessThan ($total.Prediction - 1.5 * $total.StandardError)
    }

    It 'maximises the likelihood, and Bayes agrees' {
        $likelihood = $Pairs | Invoke-AutoLogisticFit $Lagged @Options -Method MaximumLikelihood -Seed 1
        $best = Get-LogLikelihood $likelihood.Coefficients.Estimate
        Assert-Near $likelihood.LogLikelihood $best -Absolute (4 * $likelihood.LogLikelihoodError)
        foreach ($term in 0..3) {
            foreach ($side in -0.2, 0.2) {
                $moved = [double[]]$likelihood.Coefficients.Estimate
                $moved[$term] += $side * $likelihood.Coefficients[$term].StandardError
                Get-LogLikelihood $moved | Should -BeLessThan $best
            }
        }
        $bayes = $Pairs | Invoke-AutoLogisticFit $Lagged @Options -Method Bayes -Seed 1
        foreach ($row in $likelihood.Coefficients) { Assert-Near $bayes.Coefficients[$row.Term].Estimate $row.Estimate -Absolute (0.35 * $row.StandardError) }
        $forecasts = $likelihood, $bayes | Get-ModelPrediction -Ahead 1 -Total
        Assert-Near $forecasts[1].Prediction $forecasts[0].Prediction -Absolute (0.2 * $forecasts[0].StandardError)
    }
}
