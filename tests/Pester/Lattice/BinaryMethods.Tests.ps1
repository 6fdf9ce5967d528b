BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $deer = Import-SpatialData -Example red-deer
    $small = New-SpatialGrid 16 | New-AutoModel 'obs ~ x' -Parameterisation Centred -Coefficient @{ Intercept = -1; x = 0.1; Autocovariate = 0.5 } |
        Invoke-ModelSimulation -Seed 1
}

Describe 'The centred and symmetric parameterisations' {
    It 'matches deer-centred' {
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine' -Parameterization Centered
        Assert-Coefficient $fit (Get-Reference deer-centred)
        Assert-Near $fit.LogPseudoLikelihood (Get-Reference deer-centred).log_pseudolikelihood
        $fit.StandardErrorMethod | Should -BeLike 'sandwich*'
    }

    It 'finds the centred maximum under weighted means, as nlminb does in R' {
        $means = $deer | New-NeighbourhoodWeight -Scheme WeightedMean
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine' -Parameterisation Centred -Neighbourhood $means -AllowInvalidWeights
        $fit.Converged | Should -BeTrue
        $expected = -1.450705, -1.606062e-6, 1.527359e-3, 2.857018
        0..3 | ForEach-Object { Assert-Near $fit.Coefficients[$_].Estimate $expected[$_] }
    }

    It 'matches hydrocotyle-symmetric' -Skip:$NoExternalData {
        $fit = Import-SpatialData "$ExternalData/hydrocotyle.csv" | Invoke-AutoLogisticFit 'obs ~ altitude + temperature' -Parameterisation Symmetric
        $reference = Get-Reference hydrocotyle-symmetric
        Assert-Coefficient $fit $reference
        Assert-Coefficient $fit $reference naive_se NaiveStandardError
        Assert-Coefficient $fit $reference sandwich_se StandardError
        Assert-Near $fit.Deviance $reference.deviance
    }

    It 'finds the best of the three maxima of hydrocotyle-centred, and names the others' -Skip:$NoExternalData {
        $fit = Import-SpatialData "$ExternalData/hydrocotyle.csv" | Invoke-AutoLogisticFit 'obs ~ altitude' -Parameterisation Centred
        Assert-Coefficient $fit (Get-Reference hydrocotyle-centred)
        Assert-Near $fit.LogPseudoLikelihood (Get-Reference hydrocotyle-centred).log_pseudolikelihood
        $fit.Warnings -like '*3 maxima*-854.65*-890.34*' | Should -HaveCount 1
    }

    It 'predicts the probabilities that the <_> pseudo-likelihood is made of' -ForEach 'Centred', 'Symmetric' {
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine' -Parameterisation $_
        $sum = $fit | Get-ModelPrediction | Measure-Object { [Math]::Log($_.obs ? $_.Prediction : 1 - $_.Prediction) } -Sum
        Assert-Near $sum.Sum $fit.LogPseudoLikelihood 1e-10
    }

    It 'gives two copies of a lattice the same centred estimates, with errors smaller by the root of 2' {
        $once = $small | Invoke-AutoLogisticFit 'obs ~ x' -Parameterisation Centred
        $twice = 2001, 2002 | ForEach-Object { $small | Get-SpatialSite | Add-Member year $_ -PassThru } |
            Invoke-AutoLogisticFit 'obs ~ x' -Parameterisation Centred -Replicate year
        foreach ($term in 0..2) {
            Assert-Near $twice.Coefficients[$term].Estimate $once.Coefficients[$term].Estimate
            Assert-Near ($twice.Coefficients[$term].StandardError * [Math]::Sqrt(2)) $once.Coefficients[$term].StandardError
        }
    }

    It 'reports separation by <Method>, <Parameterisation>' -ForEach @(
        @{ Method = 'PseudoLikelihood'; Parameterisation = 'Centred' }
        @{ Method = 'MaximumLikelihood'; Parameterisation = 'Traditional' }
    ) {
        $fit = $small | Get-SpatialSite | Select-Object *, @{ n = 'tell'; e = { [int]($_.obs -and $_.x % 4 -eq 0) } } |
            Invoke-AutoLogisticFit 'obs ~ tell' -Method $Method -Parameterisation $Parameterisation -Seed 1
        $fit.Converged | Should -BeFalse
        $fit.Coefficients['tell'].StandardError | Should -BeNullOrEmpty
        Assert-Refusal { $fit | Invoke-ModelBootstrap } NotConverged
    }
}

Describe 'endive-exact' -Skip:$NoExternalData {
    BeforeAll {
        $endive = Import-Csv "$ExternalData/endive.txt" -Delimiter "`t" | ForEach-Object { [pscustomobject]@{ x = $_.col; y = $_.row; disease = [int]($_.disease -eq 'Y') } } |
            ConvertTo-SpatialData
        $reference = Get-Reference endive-exact
    }

    It 'is matched by pseudo-likelihood' { Assert-Coefficient ($endive | Invoke-AutoLogisticFit 'disease ~ 1') $reference mple }

    It 'is matched by maximum likelihood' {
        $fit = $endive | Invoke-AutoLogisticFit 'disease ~ 1' -Method MaximumLikelihood -Seed 1
        foreach ($row in $fit.Coefficients) {
            Assert-Near $row.Estimate $reference["mle:$($row.Term)"] -Absolute (4 * $row.MonteCarloError)
            $row.MonteCarloError | Should -BeLessThan (0.02 * $row.StandardError)
        }
        Assert-Coefficient $fit $reference mle_se StandardError 0.03
        Assert-Near $fit.LogLikelihood $reference.log_likelihood -Absolute (4 * $fit.LogLikelihoodError)
        $fit.LogPseudoLikelihood | Should -BeNullOrEmpty
    }

    It 'is matched by Bayes with the <Algorithm> algorithm' -ForEach @(@{ Algorithm = 'Exchange'; Iterations = 8000 }, @{ Algorithm = 'Moller'; Iterations = 14000 }) {
        $prior = @{ Intercept = 'Normal(0, 10)'; Autocovariate = 'Uniform(0, 2)' }
        $fit = $endive | Invoke-AutoLogisticFit 'disease ~ 1' -Method Bayes -Algorithm $Algorithm -Prior $prior -Iterations $Iterations -Seed 1
        foreach ($row in $fit.Coefficients) {
            $row.EffectiveSampleSize | Should -BeGreaterThan 1600
            Assert-Near $row.Estimate $reference["posterior_mean:$($row.Term)"] -Absolute (0.1 * $reference["posterior_sd:$($row.Term)"])
        }
        Assert-Coefficient $fit $reference posterior_sd StandardError 0.07
    }
}

Describe 'Maximum likelihood and Bayes' {
    It 'gives <_> the same result on any number of threads' -ForEach 'MaximumLikelihood', 'Bayes' {
        $method = $_
        $one, $three = 1, 3 | ForEach-Object { $small | Invoke-AutoLogisticFit 'obs ~ x' -Parameterisation Centred -Method $method -Seed 5 -ThrottleLimit $_ }
        $three.Coefficients.Estimate | Should -Be $one.Coefficients.Estimate
        $three.LogLikelihood | Should -Be $one.LogLikelihood
        $one.IsApproximate | Should -BeFalse
    }

    It 'runs until the effective size is 400, keeps the draws, and has priors that ignore units and origin' {
        $fit = $small | Invoke-AutoLogisticFit 'obs ~ x' -Method Bayes -Seed 1
        $fit.Coefficients | ForEach-Object { $_.EffectiveSampleSize | Should -BeGreaterOrEqual 400 }
        $fit.Warnings | Should -BeNullOrEmpty
        Assert-Near ($fit.Draws | Measure-Object x -Average).Average $fit.Coefficients['x'].Estimate
        $rescaled = $small | Invoke-AutoLogisticFit 'obs ~ I(1000 * x + 50000)' -Method Bayes -Seed 1
        Assert-Near (1000 * $rescaled.Coefficients[1].Estimate) $fit.Coefficients['x'].Estimate -Absolute (6 * $fit.Coefficients['x'].MonteCarloError)
    }

    It 'warns of short chains, and keeps within a prior that excludes the estimate' {
        $fit = $small | Invoke-AutoLogisticFit 'obs ~ x' -Method Bayes -Chains 2 -Iterations 100 -Prior @{ Autocovariate = 'Uniform(-1, -0.2)' } -Seed 1
        $fit.Draws | Should -HaveCount 200
        ($fit.Draws | Measure-Object Autocovariate -Maximum).Maximum | Should -BeLessThan -0.2
        $fit.Warnings -like '*effective sample size*' | Should -HaveCount 1
    }

    It 'maps and counts a partial survey' {
        $sites = $small | Get-SpatialSite
        $sites.Where{ ($_.x + 2 * $_.y) % 3 -eq 0 }.ForEach{ $_.obs = $null }
        $fit = $sites | Invoke-AutoLogisticFit 'obs ~ x' -Method Bayes -Seed 1
        $map = $fit | Get-ModelPrediction
        $map.Where{ -not $_.Surveyed }.Count | Should -Be $sites.Where{ $null -eq $_.obs }.Count
        $total = $fit.Parameters['OccupiedSites']
        Assert-Near ($map | Measure-Object { $_.Surveyed ? $_.obs : $_.Prediction } -Sum).Sum $total.Estimate -Absolute (4 * $total.MonteCarloError)
        Assert-Refusal { $sites | Invoke-AutoLogisticFit 'obs ~ x' } MissingResponse '-Method MaximumLikelihood'
    }

    It 'warns when a sparse survey leaves the autocovariate against its default bound' {
        $sites = $small | Get-SpatialSite
        $sites.Where{ $_.x % 3 -or $_.y % 3 }.ForEach{ $_.obs = $null }
        ($sites | Invoke-AutoLogisticFit 'obs ~ 1' -Method Bayes -Iterations 300 -BurnIn 100 -Sampler Gibbs -Sweeps 10 -Seed 1).Warnings -like '*Autocovariate presses on*Uniform(*' |
            Should -HaveCount 1
    }

    It 'warns when vague priors that are given for many terms pull the autocovariate of a sparse survey down' {
        $fit = $small | Get-SurveySample obs -Fraction 0.3 -Seed 1 | Invoke-AutoLogisticFit 'obs ~ x * y + x^2 + y^2' -Method Bayes -Prior @{ Coefficients = 'Normal(0, 100)'; Autocovariate = 'Uniform(-1, 1.5)' } -Seed 1
        $fit.Warnings -like "Do not trust 'Autocovariate'*pull it down*-Parameterisation Centred*" | Should -HaveCount 1
    }

    It 'marks <_> from Gibbs draws as approximate' -ForEach 'MaximumLikelihood', 'Bayes' {
        $fit = $small | Invoke-AutoLogisticFit 'obs ~ x' -Method $_ -Sampler Gibbs -Sweeps 10 -Seed 1
        $fit.IsApproximate | Should -BeTrue
        $fit.Warnings -like '*approximate*10 Gibbs sweeps*' | Should -HaveCount 1
    }

    It 'refuses <Name> where it would be ignored' -ForEach @(
        @{ Name = '-Chains'; Given = @{ Chains = 2 } }
        @{ Name = '-Sampler'; Given = @{ Sampler = 'Gibbs' } }
        @{ Name = '-Prior'; Given = @{ Method = 'MaximumLikelihood'; Prior = @{ x = 'Flat' } } }
        @{ Name = '-Sweeps'; Given = @{ Method = 'Bayes'; Sweeps = 10 } }
        @{ Name = '-Firth'; Given = @{ Method = 'Bayes'; Firth = $true } }
        @{ Name = '-Firth'; Given = @{ Parameterisation = 'Centred'; Firth = $true } }
    ) {
        Assert-Refusal { $small | Invoke-AutoLogisticFit 'obs ~ x' @Given } ConflictingParameters $Name
    }

    It 'refuses asymmetric weights, which have no likelihood' {
        $means = $small | New-NeighbourhoodWeight -Scheme WeightedMean
        Assert-Refusal { $small | Invoke-AutoLogisticFit 'obs ~ x' -Neighbourhood $means -AllowInvalidWeights -Method Bayes } InvalidModel
    }
}

Describe 'The default priors' {
    It 'do not flatten a curve in a covariate that is far from 0' {
        $far = New-SpatialGrid 25 | New-AutoModel 'obs ~ I((x - 12)^2)' -Coefficient @{ Intercept = 0; '(x - 12)^2' = -0.02; Autocovariate = 0.2 } |
            Invoke-ModelSimulation -Seed 1 | Get-SpatialSite | ForEach-Object { $_.x += 3000; $_ } | ConvertTo-SpatialData
        $likelihood, $posterior = 'MaximumLikelihood', 'Bayes' | ForEach-Object { ($far | Invoke-AutoLogisticFit 'obs ~ x + x^2' -Method $_ -Seed 1).Coefficients['x^2'] }

        # With vague priors and 625 sites the two differ by little more than four Monte Carlo errors, a fifth of a standard error.
        Assert-Near $posterior.Estimate $likelihood.Estimate -Absolute ($likelihood.StandardError / 3)
    }
}
