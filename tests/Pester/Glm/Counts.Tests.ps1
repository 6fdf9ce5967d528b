BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $lip = Import-SpatialData -Example lip-cancer
    $rates, $linear = 'observed ~ offset(log(expected))', 'observed ~ aff + offset(log(expected))'
    $truncated = $lip | Invoke-GlmFit $linear -Family NegativeBinomial -ZeroTruncated

    function ConvertTo-CountTable([double[]] $Count) { $Count | ForEach-Object { [pscustomobject]@{ count = $_ } } | ConvertTo-SpatialData }
}

Describe 'A negative binomial or truncated GLM' {
    It 'matches MASS' {
        $fit, $reference = ($lip | Invoke-GlmFit $linear -Family NegativeBinomial), (Get-Reference lip-negbin)
        Assert-Coefficient $fit $reference
        Assert-Coefficient $fit $reference se StandardError
        Assert-Near $fit.Parameters['Theta'].Estimate $reference.theta
        Assert-Near $fit.Aic $reference.aic
        Assert-Near $fit.Deviance $reference.deviance
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'matches the definition for <Case>' -ForEach @(
        @{ Case = 'lip-negbin-truncated'; Options = @{ Formula = 'observed ~ aff + offset(log(expected))'; ZeroTruncated = $true } }
        @{ Case = 'lip-negbin-exposure'; Options = @{ Formula = 'observed ~ offset(log(expected))'; Exposure = 'aff' } }
    ) {
        $fit, $reference = ($lip | Invoke-GlmFit @Options -Family NegativeBinomial), (Get-Reference $Case)
        Assert-Coefficient $fit $reference -Relative 1e-4
        # R's errors are from the observed information, and ours from the expected.
        Assert-Coefficient $fit $reference se StandardError 0.15
        Assert-Near $fit.LogLikelihood $reference.log_likelihood
        $theta = $fit.Parameters['Theta']
        Assert-Near $theta.Estimate $reference.theta 1e-4
        Assert-Near $theta.Lower $reference.theta_lower 1e-3
        Assert-Near $theta.Upper $reference.theta_upper 1e-3
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'matches <Case>' -Skip:$NoExternalData -ForEach @(
        @{ Case = 'snouter-counts'; Options = @{ Family = 'NegativeBinomial' } }
        @{ Case = 'snouter-counts-hurdle-poisson'; Options = @{ ZeroTruncated = $true } }
        @{ Case = 'snouter-counts-hurdle-negbin'; Options = @{ Family = 'NegativeBinomial'; ZeroTruncated = $true } }
    ) {
        $fit, $reference = (Invoke-GlmFit 'snouter3.1 ~ rain' -Data "$ExternalData/snouterdata.txt" @Options), (Get-Reference $Case)
        Assert-Coefficient $fit $reference -Relative 1e-4
        $found = @{ theta = $fit.Parameters['Theta'].Estimate; log_likelihood = $fit.LogLikelihood; mean_where_present_row1 = ($fit | Get-ModelPrediction)[0].Prediction }
        foreach ($key in $reference.Keys -notlike '*:*') { Assert-Near $found[$key] $reference[$key] 1e-4 -Because $key }
    }

    It 'gives the Poisson fit when there is no overdispersion, and says so' {
        $even = ConvertTo-CountTable (1..30).ForEach{ 4 + $_ % 3 }
        $fit, $poisson = 'NegativeBinomial', 'Poisson' | ForEach-Object { $even | Invoke-GlmFit 'count ~ 1' -Family $_ }
        $fit.Parameters['Theta'].Estimate, $fit.Parameters['Theta'].Upper | Should -Be @([double]::PositiveInfinity, [double]::PositiveInfinity)
        Assert-Near $fit.LogLikelihood $poisson.LogLikelihood 1e-12
        Assert-Near $fit.Coefficients[0].StandardError $poisson.Coefficients[0].StandardError
        $fit.Warnings | Should -BeLike '*Theta is infinite*Poisson*'
        $fit | Export-SpatialFit "$TestDrive/even.json"
        (Import-SpatialFit "$TestDrive/even.json" | Get-ModelPrediction)[0].Prediction | Should -Be ($fit | Get-ModelPrediction)[0].Prediction
    }

    It 'keeps the mean count when Theta runs to 0' {
        $counts = @(1) * 40 + 2, 2, 2, 3, 5, 30, 200
        $fit = ConvertTo-CountTable $counts | Invoke-GlmFit 'count ~ 1' -Family NegativeBinomial -ZeroTruncated
        $fit.Warnings | Should -BeLike 'Theta runs to 0*'
        Assert-Near ($fit | Get-ModelPrediction)[0].Prediction ($counts | Measure-Object -Average).Average
    }

    It 'scores only the counts above 0, and draws no zeros' {
        $truncated.SiteCount | Should -Be 54
        ($truncated | Get-ModelPrediction).Where{ $_.observed -eq 0 }.Residual | Should -Be $null, $null
        ($truncated | Invoke-ModelSimulation -Count 20 -Seed 1).ForEach{ $_.GetColumn('observed') } | Should -Not -Contain 0
        @(($truncated | Invoke-CrossValidation -Blocks 4).Predictions.Where{ $null -ne $_.Residual }).Count | Should -Be 54
        Assert-Refusal { $truncated, ($lip | Invoke-GlmFit $linear -Family NegativeBinomial) | Compare-SpatialFit } DifferentObservations
    }

    It 'leaves out a level that has only zeros' {
        $fit = 'kind,count', 'a,0', 'a,0', 'b,1', 'b,3', 'b,2', 'c,4', 'c,7', 'c,5' | ConvertFrom-Csv | Invoke-GlmFit 'count ~ kind' -ZeroTruncated
        $fit.Coefficients.Term | Should -Be 'Intercept', 'kindc'
        Assert-Near ($fit | Get-ModelPrediction)[2].Prediction 2
    }

    It 'bootstraps to errors like its own, and keeps the profile limits of Theta' {
        $resampled = $truncated | Invoke-ModelBootstrap -Count 200 -Seed 1
        Assert-Near $resampled.Coefficients['aff'].StandardError $truncated.Coefficients['aff'].StandardError (4 / [Math]::Sqrt(400))
        $resampled.Parameters['Theta'].Upper | Should -Be $truncated.Parameters['Theta'].Upper
    }

    It 'refuses what has no meaning' {
        Assert-Refusal { $lip | Invoke-GlmFit $linear -Family QuasiPoisson -ZeroTruncated } ConflictingParameters '-ZeroTruncated'
        Assert-Refusal { $lip | Invoke-GlmFit $linear -Family NegativeBinomial -Link Identity } ConflictingParameters 'Log'
        Assert-Refusal { $lip | Invoke-GlmFit 'I(observed > 0) ~ aff' -ZeroTruncated } ConstantResponse 'is 1'
        Assert-Refusal { ConvertTo-CountTable 0, 0, 0 | Invoke-GlmFit 'count ~ 1' -ZeroTruncated } TooFewSites 'above 0'
        Assert-Refusal { $lip | Invoke-SpatialGlmmFit $linear -Family NegativeBinomial } UnsupportedFamily 'Independent'
    }
}

Describe 'Invoke-GlmFit by Bayes' {
    BeforeAll { $plain = $lip | Invoke-GlmFit $rates -Exposure aff -Method Bayes -Prior @{ Intercept = 'Flat'; aff = 'Normal(0, 2.378)' } -Seed 1 }

    It 'matches lip-glm-bayes' {
        $risk, $reference = $plain.Parameters['RelativeRisk'], (Get-Reference lip-glm-bayes)
        Assert-Near $risk.Estimate $reference['mean:relative_risk'] -Absolute (4 * $risk.MonteCarloError)
        Assert-Near $risk.StandardError $reference['sd:relative_risk'] (4 / [Math]::Sqrt($risk.EffectiveSampleSize))
    }

    It 'matches a grid for the negative binomial, with its WAIC' {
        $fit, $reference = ($lip | Invoke-GlmFit $rates -Family NegativeBinomial -Method Bayes -Prior @{ Intercept = 'Flat' } -Seed 1), (Get-Reference lip-negbin-bayes)
        foreach ($row in $fit.Coefficients[0], $fit.Parameters[0]) {
            Assert-Near $row.Estimate $reference["mean:$($row.Term)"] -Absolute (4 * $row.MonteCarloError)
            Assert-Near $row.StandardError $reference["sd:$($row.Term)"] (4 / [Math]::Sqrt($row.EffectiveSampleSize))
        }
        # The penalty is twice a sum of variances that is near 2, each known from about 2,500 draws.
        Assert-Near $fit.CriterionValue $reference.waic -Absolute (4 * 4 * [Math]::Sqrt(2 / 2500))
    }

    It 'matches the conjugate posterior of a normal regression, whatever the origin of a covariate' {
        $formula = 'log(expected) ~ I(1000 * north + 7000000)'
        $least = $lip | Invoke-GlmFit $formula -Family Normal
        $fit = $lip | Invoke-GlmFit $formula -Family Normal -Method Bayes -Prior @{ Coefficients = 'Flat'; Precision = 'Gamma(2, 1)' } -Seed 1
        $precision = $fit.Parameters['Precision']
        Assert-Near $precision.Estimate ((2 + 54 / 2) / (1 + $least.Deviance / 2)) -Absolute (4 * $precision.MonteCarloError)
        Assert-Near $fit.Coefficients[1].Estimate $least.Coefficients[1].Estimate -Absolute (4 * $fit.Coefficients[1].MonteCarloError)
    }

    It 'is ranked by WAIC beside a GLMM' {
        $ranking = $plain, ($lip | Invoke-SpatialGlmmFit $rates -Exposure aff -Effect Independent -Method Bayes -Iterations 200 -Seed 1) | Compare-SpatialFit
        $ranking.Criterion | Should -Be 'WAIC', 'WAIC'
        $ranking[1].Fit | Should -Be $plain
    }

    It 'predicts from its posterior, and draws its parameters' {
        $zero = $plain | Get-ModelPrediction -NewData ([pscustomobject]@{ aff = 0; expected = 1 })
        $intercept = $plain.Coefficients['Intercept']
        Assert-Near $zero.Lower ([Math]::Exp($intercept.Lower)) 0.02
        $large = [pscustomobject]@{ aff = 0; expected = 1e8 }
        $drawn = $plain | Invoke-ModelSimulation -NewData $large -Count 200 -Seed 1 | ForEach-Object { [Math]::Log($_.GetColumn('observed')[0]) } | Measure-Object -StandardDeviation
        Assert-Near $drawn.StandardDeviation $intercept.StandardError (4 / [Math]::Sqrt(400))
    }

    It 'cross-validates with its own priors, and ignores the thread count' {
        $one, $two = 1, 2 | ForEach-Object { $lip | Invoke-GlmFit $rates -Method Bayes -Prior @{ Intercept = 'Normal(1, 0.00001)' } -Seed 1 -ThrottleLimit $_ }
        $one.Coefficients[0] | Should -Be $two.Coefficients[0]
        $held = ($one | Invoke-CrossValidation -Blocks 2 -Seed 1).Predictions[0]
        Assert-Near $held.Prediction ([Math]::E * $lip.GetColumn('expected')[0]) 1e-4
    }

    It 'warns of a prior that cuts its posterior, and not of one that leaves room' {
        $cut, $roomy = 5, 100 | ForEach-Object { $lip | Invoke-GlmFit $rates -Exposure aff -Method Bayes -Prior @{ RelativeRisk = "Uniform(0, $_)" } -Seed 1 }
        $cut.Warnings -like '*RelativeRisk presses on the upper limit*' | Should -HaveCount 1
        $roomy.Warnings -like '*presses*' | Should -BeNullOrEmpty
        ($lip | Invoke-GlmFit $linear -Method Bayes -Prior @{ aff = 'Uniform(0, 3)' } -Seed 1).Warnings -like '*aff presses*' | Should -HaveCount 1
    }

    It 'warns when only the default prior bounds a relative risk' {
        $few = $lip | Select-SpatialData -Where 'expected < 3'
        ($few | Invoke-GlmFit $rates -Exposure aff -Family NegativeBinomial -Method Bayes -Seed 1).Warnings -like '*relative risk near 0*' | Should -HaveCount 1
        ($few | Invoke-SpatialGlmmFit $rates -Exposure aff -Effect Independent -Method Bayes -Seed 1).Warnings -like '*relative risk near 0*' | Should -HaveCount 1
        ($lip | Invoke-GlmFit $rates -Exposure aff -Family NegativeBinomial -Method Bayes -Seed 1).Warnings | Should -BeNullOrEmpty
    }

    It 'lets a prior settle separation' {
        $fit = $lip | Invoke-GlmFit 'I(aff > 0.08) ~ aff' -Method Bayes -Seed 1
        $fit.Converged | Should -BeTrue
        $fit.Warnings | Should -BeLike 'Separation*prior*'
        Assert-Refusal { $lip | Invoke-GlmFit 'I(aff > 0.08) ~ aff' -Method Bayes -Prior @{ aff = 'Flat' } } ImproperPrior
    }

    It 'refuses what has no meaning' {
        Assert-Refusal { $lip | Invoke-GlmFit $linear -Family QuasiPoisson -Method Bayes } ConflictingParameters 'NegativeBinomial'
        Assert-Refusal { $lip | Invoke-GlmFit $linear -Seed 1 } ConflictingParameters '-Seed'
        Assert-Refusal { $lip | Invoke-GlmFit $linear -Method Bayes -Prior @{ Theta = 'Gamma(1, 1)' } } InvalidPrior 'Theta'
        Assert-Refusal { $plain | Invoke-ModelBootstrap } NotForThisModel 'posterior'
    }
}

Describe 'A GLM or GLMM at new sites' {
    It 'warns of a term in other units, and not otherwise' {
        $percent = $lip | Get-SpatialSite | Select-Object east, north, expected, @{ Name = 'aff'; Expression = { 100 * $_.aff } } | ConvertTo-SpatialData
        foreach ($fit in ($lip | Invoke-GlmFit $linear), ($lip | Invoke-SpatialGlmmFit $linear)) {
            ($fit | Get-ModelPrediction -NewData $percent -AsTable).Warnings | Should -BeLike "'aff' runs from 0 to 24*from 0 to 0.24*"
            ($fit | Get-ModelPrediction -NewData $lip -AsTable).Warnings | Should -BeNullOrEmpty
        }
    }
}
