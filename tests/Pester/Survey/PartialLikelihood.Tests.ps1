BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $known = @{ Intercept = -1.5; x = 0.04; Autocovariate = 0.5 }
    $census = New-SpatialGrid 24 | New-AutoModel 'obs ~ x' -Coefficient $known | Invoke-ModelSimulation -Seed 1
    $survey = $census | Get-SurveySample obs -Fraction 0.7 -Seed 1
    $likelihood = @{ Method = 'MaximumLikelihood'; Seed = 1; WarningAction = 'SilentlyContinue' }
    $fit = $survey | Invoke-AutoLogisticFit 'obs ~ x' @likelihood
}

Describe 'strip-partial' {
    It 'is matched by maximum likelihood' {
        $reference = Get-Reference strip-partial
        $strip = Import-SpatialData "$Root/tests/reference/strip.csv" | Invoke-AutoLogisticFit 'obs ~ habitat' @likelihood
        foreach ($row in $strip.Coefficients) {
            Assert-Near $row.Estimate $reference["estimate:$($row.Term)"] -Absolute (0.1 * $reference["se:$($row.Term)"])
        }
        Assert-Coefficient $strip $reference se StandardError 0.1
        Assert-Near $strip.LogLikelihood $reference.log_likelihood -Absolute (4 * $strip.LogLikelihoodError)
        $total = $strip.Parameters['OccupiedSites']
        Assert-Near $total.Estimate $reference.occupied_sites -Absolute (0.1 * $total.StandardError)
        $reference.true_sites | Should -BeGreaterThan $total.Lower
        $reference.true_sites | Should -BeLessThan $total.Upper
        $strip.Warnings | Should -BeNullOrEmpty
    }
}

Describe 'The likelihood of a partial survey' {
    It 'maps every site, and its total is that of the map' {
        $fit.Warnings | Should -BeNullOrEmpty
        $map = $fit | Get-ModelPrediction
        $map.Where{ $_.Surveyed }.Count | Should -Be $fit.SiteCount
        Assert-Near ($map | Measure-Object { $_.Surveyed ? $_.obs : $_.Prediction } -Sum).Sum $fit.Parameters['OccupiedSites'].Estimate
    }

    It 'is the same on any number of threads' {
        $one, $three = 1, 3 | ForEach-Object { $survey | Invoke-AutoLogisticFit 'obs ~ x' @likelihood -ThrottleLimit $_ }
        $three.Coefficients.Lower | Should -Be $one.Coefficients.Lower
        $three.Parameters.Estimate | Should -Be $one.Parameters.Estimate
        $three.LogLikelihood | Should -Be $one.LogLikelihood
    }

    It 'is ranked beside the plain logistic fit' {
        $ranks = ($survey | Invoke-GlmFit 'obs ~ x' -Family Logistic -WarningAction Ignore), $fit | Compare-SpatialFit
        $ranks.Criterion | Should -Be 'AIC', 'AIC'
        $ranks[0].Model | Should -BeLike 'Autologistic*'
    }

    It 'bootstraps to its own errors, and keeps the profile limits of the dependence' {
        $resampled = $fit | Invoke-ModelBootstrap -Count 40 -Seed 1 -WarningAction Ignore
        foreach ($pair in @($resampled.Coefficients[2], $fit.Coefficients[2]), @($resampled.Parameters[0], $fit.Parameters[0])) {
            Assert-Near $pair[0].StandardError $pair[1].StandardError (4 / [Math]::Sqrt(80))
        }
        $resampled.Coefficients['Autocovariate'].Lower | Should -Be $fit.Coefficients['Autocovariate'].Lower
    }

    It 'is cross-validated without the responses that it predicts' {
        $scores = $fit | Invoke-CrossValidation -Blocks 4
        $scores.SiteCount | Should -Be $fit.SiteCount
        $held = $scores.Predictions.Where{ $_.Fold -eq 1 }
        $flipped = $scores.Predictions | Select-Object x, y, @{ n = 'obs'; e = { $_.Fold -eq 1 -and $null -ne $_.obs ? 1 - $_.obs : $_.obs } } |
            Invoke-AutoLogisticFit 'obs ~ x' @likelihood | Invoke-CrossValidation -Blocks 4
        $flipped.Predictions.Where{ $_.Fold -eq 1 }.Prediction | Should -Be $held.Prediction
    }

    It 'says so, with an open limit, when no surveyed sites are near each other' {
        $sites = $census | Get-SpatialSite
        $sites.Where{ $_.x % 4 -or $_.y % 4 }.ForEach{ $_.obs = $null }
        $thin = $sites | Invoke-AutoLogisticFit 'obs ~ 1' @likelihood
        $thin.Warnings -like "*too little about 'Autocovariate'*profile limits*" | Should -HaveCount 1
        $thin.Coefficients['Autocovariate'].Lower | Should -BeNullOrEmpty
        $thin.Parameters['OccupiedSites'].StandardError | Should -BeGreaterThan 0
    }

    It 'does not converge when a term separates the surveyed sites' {
        $separated = $survey | Get-SpatialSite | Select-Object *, @{ n = 'tell'; e = { [int]($_.obs -eq 1 -and $_.x % 4 -eq 0) } } |
            Invoke-AutoLogisticFit 'obs ~ tell' @likelihood
        $separated.Converged | Should -BeFalse
        $separated.Warnings -like '*separates presences from absences*' | Should -HaveCount 1
    }

    It 'is where Invoke-GibbsMple sends a reader for errors' {
        ($survey | Invoke-GibbsMple 'obs ~ x' -Iterations 20 -Seed 1 -WarningAction Ignore).StandardErrorMethod | Should -BeLike '*-Method MaximumLikelihood*'
    }
}

Describe 'The red deer sample' {
    It 'has skewed limits for the dependence, and a default posterior that agrees with the likelihood' {
        $model = @{ Data = Import-SpatialData -Example red-deer-sample; Neighbourhood = New-NeighbourhoodTemplate -Order 2 }
        $peak = Invoke-AutoLogisticFit $FullDeerFormula @model @likelihood
        $peak.Warnings -like "*too little about 'Autocovariate'*" | Should -HaveCount 1
        $row = $peak.Coefficients['Autocovariate']
        $row.Estimate - $row.Lower | Should -BeGreaterThan (2 * ($row.Upper - $row.Estimate))

        $posterior = Invoke-AutoLogisticFit $FullDeerFormula @model -Method Bayes -Iterations 700 -BurnIn 100 -Seed 1 -WarningAction Ignore
        Assert-Near $posterior.Coefficients['Autocovariate'].Estimate $row.Estimate -Absolute $row.StandardError
    }
}
