BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $strip = Import-SpatialData "$Root/tests/reference/strip.csv"
    $model = @{ Formula = 'seen ~ habitat'; DetectionFormula = '~ wind'; WarningAction = 'SilentlyContinue' }
    $spatial = $strip | Invoke-OccupancyFit @model -Seed 1
    $plain = $strip | Invoke-OccupancyFit @model -Independent

    function Assert-Case([object] $Fit, [string] $Case, [double] $Errors, [double] $Relative) {
        $reference = Get-Reference $Case
        $keys = @($reference.Keys -like 'estimate:*').ForEach{ $_ -replace '^estimate:' }
        $keys | Should -HaveCount ($Fit.Coefficients.Count + $Fit.DetectionCoefficients.Count)
        foreach ($key in $keys) {
            $row = $key -like 'detection:*' ? $Fit.DetectionCoefficients[($key -replace '^detection:')] : $Fit.Coefficients[$key]
            Assert-Near $row.Estimate $reference["estimate:$key"] -Absolute ($Errors * $reference["se:$key"]) -Because $key
            Assert-Near $row.StandardError $reference["se:$key"] $Relative -Because $key
        }
        Assert-Near $Fit.LogLikelihood $reference.log_likelihood -Absolute (1e-4 + 4 * $Fit.LogLikelihoodError)
        $Fit.Warnings | Should -BeNullOrEmpty
    }

    function Get-Logistic([double] $Logit) { 1 / (1 + [Math]::Exp(-$Logit)) }
}

Describe 'The reference cases' {
    It 'match strip-occupancy' {
        Assert-Case $spatial strip-occupancy 0.1 0.1
        $total = $spatial.Parameters['OccupiedSites']
        Assert-Near $total.Estimate (Get-Reference strip-occupancy).occupied_sites -Absolute (0.1 * $total.StandardError)
    }

    It 'match ovenbird-occupancy, whose scattered sites need a choice' -Skip:$NoExternalData {
        $ovenbird = @{ Data = "$ExternalData/warblers.csv"; Formula = 'oven ~ elevation + elevation^2'; DetectionFormula = '~ day + hour' }
        Assert-Case (Invoke-OccupancyFit @ovenbird -Independent) ovenbird-occupancy 0.01 0.001
        Assert-Refusal { Invoke-OccupancyFit @ovenbird } OffLattice '-Independent', '-Neighbourhood'
    }
}

Describe 'An occupancy fit' {
    It 'predicts by Bayes''s rule when sites are independent' {
        $beta, $alpha = $plain.Coefficients.Estimate, $plain.DetectionCoefficients.Estimate
        foreach ($site in $plain | Get-ModelPrediction | Select-Object -First 40) {
            $occupancy, $miss = (Get-Logistic ($beta[0] + $beta[1] * $site.habitat)), 1.0
            (1..3).Where{ $null -ne $site."seen$_" }.ForEach{ $miss *= 1 - (Get-Logistic ($alpha[0] + $alpha[1] * $site."wind$_")) }
            Assert-Near $site.Occupancy $occupancy
            Assert-Near $site.MissProbability $miss
            Assert-Near $site.Prediction ($site.DetectionCount ? 1 : $occupancy * $miss / (1 - $occupancy + $occupancy * $miss))
        }
    }

    It 'maps unvisited sites, adds up to its total, and predicts the same for its own table as new data' {
        $map = $spatial | Get-ModelPrediction -AsTable
        $total = $spatial.Parameters['OccupiedSites']
        Assert-Near ($map.Prediction | Measure-Object -Sum).Sum $total.Estimate
        ($map.Surveyed -eq $false).Count | Should -Be (1500 - $spatial.SiteCount)
        $again = $spatial | Get-ModelPrediction -NewData $strip -Seed 2 -AsTable
        Assert-Near ($again.Prediction | Measure-Object -Sum).Sum $total.Estimate -Absolute (4 * $total.StandardError / [Math]::Sqrt(500))
    }

    It 'predicts at sites that have no visits, and warns of covariates in other units' {
        $sites = $strip | Select-SpatialData -Column x, y, habitat
        $map = $plain | Get-ModelPrediction -NewData $sites -AsTable
        $map.Prediction | Should -Be ($plain | Get-ModelPrediction -AsTable).Occupancy
        ($spatial | Get-ModelPrediction -NewData ($sites | Add-SpatialColumn habitat 'habitat * 100' -WarningAction Ignore) -Count 10 -AsTable -WarningAction Ignore).Warnings -like "*'habitat'*extrapolations*" |
            Should -HaveCount 1
    }

    It 'simulates the visits that were made, or the map given them' {
        $drawn = $spatial | Invoke-ModelSimulation -Seed 1
        $drawn.seen3.ForEach{ $null -eq $_ } | Should -Be $strip.seen3.ForEach{ $null -eq $_ }
        ($drawn | Get-SpatialSite).Where{ $_.seen1 -gt $_.TruePresence } | Should -HaveCount 0
        $given = $spatial | Invoke-ModelSimulation -Conditional -Seed 1
        $given.seen1 | Should -Be $strip.seen1
        ($given | Get-SpatialSite).Where{ $_.seen1 -gt $_.TruePresence } | Should -HaveCount 0
    }

    It 'is ranked by AIC, but not beside a fit to other observations' {
        ($plain, $spatial | Compare-SpatialFit)[0].Model | Should -BeLike '*autologistic*'
        Assert-Refusal { $plain, ($strip | Invoke-GlmFit 'seen1 ~ habitat') | Compare-SpatialFit } DifferentObservations
    }

    It 'bootstraps to its own errors' {
        $resampled = $plain | Invoke-ModelBootstrap -Count 150 -Seed 1 -WarningAction Ignore
        foreach ($part in 'Coefficients', 'DetectionCoefficients', 'Parameters') {
            Assert-Near $resampled.$part[0].StandardError $plain.$part[0].StandardError (4 / [Math]::Sqrt(300)) -Because $part
        }
    }

    It 'cross-validates the chance of a sighting, which neighbours improve' {
        $without, $with = $plain, $spatial | Invoke-CrossValidation -BlockSize 1 -Folds 4 -Seed 1
        $with.SiteCount | Should -Be $spatial.SiteCount
        $with.BrierScore | Should -BeLessThan $without.BrierScore
        Assert-Near $with.MeanError 0 -Absolute (4 * $with.Rmse / [Math]::Sqrt($with.SiteCount))
    }

    It 'is compared with the true map at the sites where the species was not seen' {
        $all, $unseen = $spatial | Measure-MapAgreement -Truth $strip -TruthColumn truth
        $all.SiteCount | Should -Be 1500
        $unseen.SiteCount | Should -Be (($spatial | Get-ModelPrediction -AsTable).DetectionCount -eq 0).Count
    }

    It 'has a posterior near its likelihood when sites are independent, and warns of a prior''s bound' {
        $half = $strip | Select-SpatialData -Where 'x <= 50'
        $peak = $half | Invoke-OccupancyFit @model -Independent
        $posterior = $half | Invoke-OccupancyFit @model -Independent -Method Bayes -Seed 1
        $posterior.Warnings | Should -BeNullOrEmpty
        foreach ($part in 'DetectionCoefficients', 'Parameters') {
            Assert-Near $posterior.$part[0].Estimate $peak.$part[0].Estimate -Absolute ($peak.$part[0].StandardError / 2)
        }
        ($half | Invoke-OccupancyFit @model -Independent -Method Bayes -Prior @{ 'detection:wind' = 'Uniform(-0.3, 1)' } -Iterations 300 -Seed 1).Warnings -like '*detection:wind presses on the lower*' |
            Should -HaveCount 1
    }
}

Describe 'The check of an occupancy model' {
    It 'passes the true model' {
        ($spatial | Test-GoodnessOfFit -Count 99 -Seed 1).IsAdequate | Should -Not -Contain $false
    }

    It 'finds neighbours that were ignored' {
        ($plain | Test-GoodnessOfFit -Count 199 -Seed 1 -WarningAction Ignore).Where{ -not $_.IsAdequate }.Statistic | Should -Be 'Likeness of neighbours'
        ($plain | Test-SpatialAutocorrelation -Permutations 39 -WarningAction Ignore).PValue | Should -BeLessThan 0.06
    }

    It 'checks independent sites that share a square, but not for neighbours' {
        $plots = 0..199 | ForEach-Object { [pscustomobject]@{ id = "p$_"; x = $_ % 10; y = [Math]::Floor($_ / 20) } } | ConvertTo-SpatialData -Id id
        $checks = $plots | New-OccupancyModel 'seen ~ 1' -Independent -Coefficient @{ Intercept = 0 } -DetectionCoefficient @{ Intercept = 0 } -VisitCount 3 |
            Invoke-ModelSimulation -Seed 1 | Invoke-OccupancyFit 'seen ~ 1' -Independent | Test-GoodnessOfFit -Count 19 -Seed 1 -WarningAction Ignore
        $checks.Statistic | Should -Contain 'Differences between visits'
        $checks.Statistic | Should -Not -Contain 'Likeness of neighbours'
    }

    It 'finds <Fault>' -ForEach @(
        @{ Fault = 'Spread of detections between sites'; Terms = '~ I(x > 10)'; Values = @{ Intercept = -1.5; 'x > 10' = 2.5 } }
        @{ Fault = 'Differences between visits'; Terms = '~ visit'; Values = @{ Intercept = -1; visit2 = 1; visit3 = 2; visit4 = 0 } }
    ) {
        $checks = New-SpatialGrid 20 |
            New-OccupancyModel 'seen ~ 1' -Independent -Coefficient @{ Intercept = 0.5 } -DetectionFormula $Terms -DetectionCoefficient $Values -VisitCount 4 |
            Invoke-ModelSimulation -Seed 1 | Invoke-OccupancyFit 'seen ~ 1' -Independent | Test-GoodnessOfFit -Count 199 -Seed 1 -WarningAction Ignore
        $checks.Where{ -not $_.IsAdequate }.Statistic | Should -Contain $Fault
    }
}

Describe 'New-OccupancyModel' {
    BeforeAll { $given = @{ Coefficient = @{ Intercept = 0 }; DetectionCoefficient = @{ Intercept = [Math]::Log(0.4 / 0.6) }; Independent = $true } }

    It 'draws occupancy and detection at their rates' {
        $sites = New-SpatialGrid 40 | New-OccupancyModel 'seen ~ 1' @given -VisitCount 2 | Invoke-ModelSimulation -Seed 1 | Get-SpatialSite
        $occupied = $sites.Where{ $_.TruePresence }
        Assert-Near $occupied.Count 800 -Absolute (4 * 20)
        Assert-Near ($occupied | Measure-Object seen2 -Average).Average 0.4 -Absolute (4 * [Math]::Sqrt(0.24 / 800))
    }

    It 'draws the same maps as New-AutoModel does' {
        $known = @{ Formula = 'seen ~ x'; Data = New-SpatialGrid 8; Parameterisation = 'Centred'; Coefficient = @{ Intercept = -1; x = 0.2; Autocovariate = 0.7 } }
        (New-OccupancyModel @known -DetectionCoefficient @{ Intercept = 0 } -VisitCount 2 | Invoke-ModelSimulation -Seed 3).TruePresence |
            Should -Be (New-AutoModel @known | Invoke-ModelSimulation -Seed 3).seen
    }

    It 'survives CLIXML' {
        $model = New-SpatialGrid 5 | New-OccupancyModel 'seen ~ 1' @given -VisitCount 2
        $model | Export-Clixml "$TestDrive/model.xml"
        (Import-Clixml "$TestDrive/model.xml" | Invoke-ModelSimulation -Seed 1).seen1 | Should -Be ($model | Invoke-ModelSimulation -Seed 1).seen1
    }

    It 'refuses a plan that is unclear' {
        $grid = New-SpatialGrid 5
        Assert-Refusal { $grid | New-OccupancyModel 'seen ~ 1' @given } NoVisits '-VisitCount', '-Visit'
        Assert-Refusal { $grid | New-OccupancyModel 'x ~ 1' @given -VisitCount 2 } ResponseInUse
        Assert-Refusal { $strip | New-OccupancyModel 'seen ~ 1' @given -VisitCount 2 } ConflictingParameters '3 columns'
        Assert-Refusal { $grid | New-OccupancyModel 'seen ~ 1' @given -VisitCount 2 -DetectionFormula '~ x' } MissingCoefficient '-DetectionCoefficient'
        Assert-Refusal { $grid | New-OccupancyModel 'seen ~ 1' @given -VisitCount 2 | Invoke-ModelSimulation -Conditional } NothingToCondition
    }
}
