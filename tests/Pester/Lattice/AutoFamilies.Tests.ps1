BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $deer = Import-SpatialData -Example red-deer
    $grid = New-SpatialGrid -Width 20 -Spacing 0.05

    function New-Draw([string] $Family, [double[]] $Truth, [hashtable] $More = @{}) {
        $grid | New-AutoModel 'z ~ x' -Family $Family -Coefficient @{ Intercept = $Truth[0]; x = $Truth[1]; Autocovariate = $Truth[2] } @More | Invoke-ModelSimulation -Seed 7
    }
}

Describe 'The snouter cases' -Skip:$NoExternalData {
    BeforeAll { $snouter = Import-SpatialData "$ExternalData/snouterdata.txt" }

    It 'matches snouter-normal' {
        $fit, $reference = ($snouter | Invoke-AutoNormalFit 'snouter1.1 ~ rain + djungle'), (Get-Reference snouter-normal)
        Assert-Coefficient $fit $reference
        Assert-Coefficient $fit $reference naive_se NaiveStandardError
        Assert-Coefficient $fit $reference sandwich_se StandardError
        Assert-Near $fit.Deviance $reference.deviance
        Assert-Near (1 - $fit.Coefficients['Autocovariate'].Estimate / $fit.ValidRange.Upper) $reference.smallest_eigenvalue
    }

    It 'matches snouter-car' {
        $fit = $snouter | Invoke-AutoNormalFit 'snouter1.1 ~ rain + djungle' -Parameterisation Centred -Method MaximumLikelihood -Neighbourhood (New-NeighbourhoodTemplate -Radius 2)
        $reference = Get-Reference snouter-car
        Assert-Coefficient $fit $reference -Relative 1e-4
        Assert-Near $fit.Parameters['Variance'].Estimate $reference.variance 1e-4
        Assert-Near $fit.LogLikelihood $reference.log_likelihood -Absolute 1e-4
        Assert-Near $fit.ValidRange.Lower $reference.lower_bound 1e-7
        Assert-Near $fit.ValidRange.Upper $reference.upper_bound 1e-7
    }

    It 'matches snouter-poisson-constrained at order <_>' -ForEach 1, 2 {
        Assert-Coefficient ($snouter | Invoke-AutoPoissonFit 'snouter3.1 ~ rain + djungle' -Neighbourhood (New-NeighbourhoodTemplate -Order $_)) (Get-Reference snouter-poisson-constrained)
    }

    It 'matches snouter-mean-rain, through its example' {
        $rows, $reference = (& "$Root/examples/snouter.ps1" -Path "$ExternalData/snouterdata.txt" -PassThru), (Get-Reference snouter-mean-rain)
        $rows.Count | Should -Be 9
        foreach ($row in $rows) {
            Assert-Near $row.Valid $reference["$($row.Family):$($row.Radius):sum"]
            Assert-Near $row.WeightedMean $reference["$($row.Family):$($row.Radius):weighted-mean"]
        }
    }
}

Describe 'Every family' -ForEach @(
    @{ Family = 'Binomial'; Truth = -2, 1, 0.1; More = @{ Trials = 5 }; Own = @{} }
    @{ Family = 'Poisson'; Truth = 1.5, 1, -0.06; More = @{}; Own = @{} }
    @{ Family = 'Normal'; Truth = 1, 1, 0.15; More = @{}; Own = @{} }
    @{ Family = 'Normal'; Truth = 1, 1, -0.15; More = @{ Parameterisation = 'Centred' }; Own = @{} }
    @{ Family = 'Normal'; Truth = 1, 1, 0.15; More = @{ Parameterisation = 'Centred' }; Own = @{ Method = 'MaximumLikelihood' } }
) {
    BeforeAll {
        $fitter, $data = "Invoke-Auto${Family}Fit", (New-Draw $Family $Truth $More)
        $fit = $data | & $fitter 'z ~ x' @More @Own
    }

    It '<Family> recovers its coefficients, with errors that the bootstrap confirms' {
        $fit.IsValid -and $fit.Converged -and -not $fit.ConstraintBinds | Should -BeTrue
        $fit.ToSummary() | Should -BeLike '*Validity:*holds*'
        $bootstrap = $fit | Invoke-ModelBootstrap -Count 200 -Seed 2
        foreach ($term in 0..2) {
            Assert-Near $fit.Coefficients[$term].Estimate $Truth[$term] -Absolute (4 * $fit.Coefficients[$term].StandardError)
            Assert-Near $bootstrap.Coefficients[$term].StandardError $fit.Coefficients[$term].StandardError (4 / [Math]::Sqrt(400))
        }

        ($fit | Invoke-ModelBootstrap -Count 2 -Skip 5 -Seed 2 -ThrottleLimit 1).Replicates.x | Should -Be $bootstrap.Replicates[5, 6].x
    }

    It '<Family> predicts given the neighbours, and by simulation at new sites' {
        $rows = $fit | Get-ModelPrediction
        $intercept, $slope, $dependence = $fit.Coefficients.Estimate
        $centring = $More.Parameterisation ? 2 * $intercept + 0.05 * $slope : 0
        $predictor = $intercept + $dependence * ($rows[1].z + $rows[20].z - $centring)
        Assert-Near $rows[0].Prediction ($Family -eq 'Normal' ? $predictor : $Family -eq 'Poisson' ? [Math]::Exp($predictor) : 5 / (1 + [Math]::Exp(-$predictor))) 1e-10

        $spread = $rows | Measure-Object z -Average -StandardDeviation
        $marginal = $fit | Get-ModelPrediction -NewData $grid -Count 20 | Measure-Object Prediction -Average
        Assert-Near $marginal.Average $spread.Average -Absolute (4 * $spread.StandardDeviation / [Math]::Sqrt(400))
    }

    It '<Family> has the guards of every auto-model' {
        $means = $data | New-NeighbourhoodWeight -Scheme WeightedMean
        Assert-Refusal { $data | & $fitter 'z ~ x' -Neighbourhood $means @More } AsymmetricWeights
        $invalid = $data | & $fitter 'z ~ x' -Neighbourhood $means -AllowInvalidWeights @More
        $invalid.IsValid | Should -BeFalse
        $invalid.Coefficients['x'].StandardError | Should -BeNullOrEmpty
        Assert-Refusal { $invalid | Invoke-ModelSimulation } InvalidModel

        $rows = $data | Get-SpatialSite
        $rows[210].z = $null
        Assert-Refusal { $rows | & $fitter 'z ~ x' @More } MissingResponse
        $dropped = $rows | & $fitter 'z ~ x' -DropMissing @More
        $dropped.SiteCount | Should -Be 395
        ($dropped | Test-SpatialAutocorrelation -Permutations 9).SiteCount | Should -Be 395
    }
}

Describe 'Invoke-AutoBinomialFit' {
    It 'is the autologistic fit with one trial, and its simulated errors match the closed form' {
        $fit = $deer | Invoke-AutoBinomialFit $FullDeerFormula -Trials 1 -Neighbourhood (New-NeighbourhoodTemplate -Order 2)
        $reference = Get-Reference deer-order2
        Assert-Coefficient $fit $reference
        Assert-Near (-2 * $fit.LogPseudoLikelihood) $reference.deviance

        # The closed form is given the observed map and the simulation averages over maps, so they agree only to sampling error.
        Assert-Coefficient $fit $reference sandwich_se StandardError 0.15
    }
}

Describe 'Invoke-AutoPoissonFit' {
    BeforeAll { $clustered = New-Draw Binomial (-3, 0, 0.12) @{ Trials = 20 } }

    It 'is the plain GLM when counts cluster, and says what to use' {
        $fit = $clustered | Invoke-AutoPoissonFit 'z ~ x'
        $fit.IsValid -and $fit.ConstraintBinds | Should -BeTrue
        $fit.Coefficients['Autocovariate'].Estimate | Should -Be 0
        Assert-Near $fit.Coefficients['x'].StandardError ($clustered | Invoke-GlmFit 'z ~ x' -Family Poisson).Coefficients['x'].StandardError
        "$($fit.Warnings)" | Should -BeLike '*competition*Invoke-SpatialGlmmFit*'
    }

    It 'gives the invalid fit with -Unconstrained' {
        $fit = $clustered | Invoke-AutoPoissonFit 'z ~ x' -Unconstrained
        $fit.IsValid | Should -BeFalse
        $fit.Coefficients['Autocovariate'].Estimate | Should -BeGreaterThan 0
        Assert-Refusal { $fit | Invoke-ModelBootstrap } InvalidModel
    }

    It 'is the GLM on the autocovariate at an interior optimum' {
        $data = New-Draw Poisson (1.5, 1, -0.06)
        $fit, $glm = ($data | Invoke-AutoPoissonFit 'z ~ x'), ($data | Get-Autocovariate z | Invoke-GlmFit 'z ~ x + Autocovariate' -Family Poisson)
        Assert-Near $fit.Coefficients['Autocovariate'].Estimate $glm.Coefficients['Autocovariate'].Estimate 1e-9
        Assert-Near $fit.LogPseudoLikelihood $glm.LogLikelihood 1e-9
    }
}

Describe 'Invoke-AutoNormalFit' {
    It 'holds a <_> estimate inside the valid range of a rectangle' -ForEach 'Traditional', 'Centred' {
        $smooth = $grid | Get-SpatialSite |
            Select-Object x, y, @{ Name = 'z'; Expression = { [Math]::Sin(4 * [Math]::PI * (20 * $_.x + 1) / 21) * [Math]::Sin(4 * [Math]::PI * (20 * $_.y + 1) / 21) } }
        $fit = $smooth | Invoke-AutoNormalFit 'z ~ 1' -Parameterisation $_
        Assert-Near $fit.ValidRange.Upper (0.25 / [Math]::Cos([Math]::PI / 21)) 1e-8
        $fit.IsValid -and $fit.ConstraintBinds | Should -BeTrue
        $fit.Coefficients['Autocovariate'].Estimate | Should -BeLessThan $fit.ValidRange.Upper
        "$($fit.Warnings)" | Should -BeLike '*constraint binds*'
    }

    It 'accepts weighted means only when the variances balance them' {
        $data = New-Draw Normal (1, 1, 0.15) | Get-SpatialSite | Select-Object *, @{ Name = 'one'; Expression = { 1 } } | Get-Autocovariate one |
            Select-Object x, y, z, one, @{ Name = 'v'; Expression = { [Math]::Round(1 / $_.Autocovariate, 7) } } | ConvertTo-SpatialData
        $means = $data | New-NeighbourhoodWeight -Scheme WeightedMean
        $fit = $data | Invoke-AutoNormalFit 'z ~ x' -Neighbourhood $means -VarianceColumn v -Parameterisation Centred -Method MaximumLikelihood
        $fit.IsValid | Should -BeTrue
        Assert-Near $fit.ValidRange.Upper 1 1e-6
        ($fit | Invoke-ModelBootstrap -Count 3 -Seed 1).Replicates.Count | Should -Be 3
        Assert-Refusal { $data | Invoke-AutoNormalFit 'z ~ x' -Neighbourhood $means -VarianceColumn one } AsymmetricWeights
        Assert-Refusal { $data | Invoke-AutoNormalFit 'z ~ x' -VarianceColumn x } InvalidVariance
    }

    It 'gives the same CAR fit whatever the units and origin of the response' {
        $plain, $moved = $deer | Invoke-AutoNormalFit 'pine ~ alt', 'I(1e9 + 1000 * pine) ~ alt' -Parameterisation Centred -Method MaximumLikelihood
        Assert-Near $moved.Coefficients['alt'].Estimate (1000 * $plain.Coefficients['alt'].Estimate) 1e-6
        Assert-Near $moved.Coefficients['Autocovariate'].Estimate $plain.Coefficients['Autocovariate'].Estimate 1e-8
    }

    It 'predicts held-out blocks better than a GLM when dependence is strong' {
        $data = New-Draw Normal (1, 1, 0.25) @{ Parameterisation = 'Centred' }
        $car, $glm = ($data | Invoke-AutoNormalFit 'z ~ x' -Parameterisation Centred), ($data | Invoke-GlmFit 'z ~ x') | Invoke-CrossValidation -BlockSize 0.1 -Folds 10 -Seed 1
        $car.Rmse | Should -BeLessThan $glm.Rmse
    }
}

Describe 'New-AutoModel' {
    It 'refuses with <Id>: <Run>' -ForEach @(
        @{ Id = 'InvalidModel'; Run = { New-Draw Poisson (1, 0, 0.01) } }
        @{ Id = 'InvalidModel'; Run = { New-Draw Normal (1, 0, 0.2529) } }
        @{ Id = 'ConflictingParameters'; Run = { New-Draw Binomial (1, 0, 0) } }
        @{ Id = 'ConflictingParameters'; Run = { New-Draw Poisson (1, 0, 0) @{ Variance = 2 } } }
        @{ Id = 'ConflictingParameters'; Run = { New-Draw Normal (1, 0, 0) @{ Parameterisation = 'Symmetric' } } }
    ) { Assert-Refusal $Run $Id }

    It 'draws a normal model just inside its bound, where the diagonal is not dominant' {
        (New-Draw Normal (1, 0, 0.2528)).SiteCount | Should -Be 400
    }

    It 'says that Gibbs draws are approximate, and when the chains do not meet' {
        "$((New-Draw Poisson (1, 0, -0.1)).Warnings)" | Should -BeLike '*approximate*met after*'
        "$((New-Draw Binomial (-8, 0, 1) @{ Trials = 5 }).Warnings)" | Should -BeLike '*NOT met*'
    }
}

Describe 'A CAR fit by pseudo-likelihood' {
    It 'warns within two standard errors of the end of its range: <Warns> at <Dependence>' -ForEach @(@{ Dependence = 0.22; Warns = 1 }, @{ Dependence = 0; Warns = 0 }) {
        $model = @{ Family = 'Normal'; Parameterisation = 'Centred'; Coefficient = @{ Intercept = 0; Autocovariate = $Dependence } }
        $fit = New-SpatialGrid 15 | New-AutoModel 'z ~ 1' @model | Invoke-ModelSimulation -Seed 1 |
            Invoke-AutoNormalFit 'z ~ 1' -Parameterisation Centred -WarningAction Ignore
        @($fit.Warnings -like '*within two standard errors*') | Should -HaveCount $Warns
    }
}
