BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $lip = Import-SpatialData -Example lip-cancer
    $villages = Import-SpatialData "$Root/tests/reference/glmm-villages.csv"
    $lipWeights = $lip | New-NeighbourhoodWeight -Distance 60
    $rates, $linear = 'observed ~ offset(log(expected))', 'observed ~ aff + offset(log(expected))'
    $field = $lip | Invoke-SpatialGlmmFit $rates -Exposure aff

    function Get-Row($Fit, [string] $Name) { $Fit.Coefficients[$Name] ?? $Fit.Parameters[$Name] }

    function Edit-Site($Table, [scriptblock] $Change) { $Table | Get-SpatialSite | ForEach-Object { $null = & $Change $_; $_ } | ConvertTo-SpatialData }

    function Assert-Maximum($Fit, [string] $Case) {
        $reference = Get-Reference $Case
        Assert-Near $Fit.LogLikelihood $reference.log_likelihood -Absolute 1e-5
        foreach ($key in $reference.Keys -like '*:*') {
            $kind, $name = $key -split ':'
            $property, $tolerance = @{ estimate = 'Estimate', 1e-4; se = 'StandardError', 1e-3; lower = 'Lower', 0.02; upper = 'Upper', 0.02 }[$kind]
            Assert-Near (Get-Row $Fit $name).$property $reference[$key] $tolerance -Absolute 1e-12 -Because $key
        }
    }

    # Means to four combined Monte Carlo errors, and SDs to a tenth. A site's draws are worth at least 500 independent ones.
    function Assert-Posterior($Fit, [string] $Case, [hashtable] $Names = @{}) {
        $reference, $sites = (Get-Reference $Case), ($Fit | Get-ModelPrediction)
        foreach ($name in $reference.Keys -like 'mean:*' -replace '^mean:') {
            $site = $name -match '^site(\d+)$' ? $sites[$Matches[1] - 1] : $null
            $row = $site ? @{ Estimate = $site.Prediction; StandardError = $site.StandardError; MonteCarloError = $site.StandardError / [Math]::Sqrt(500) } : (Get-Row $Fit ($Names[$name] ?? $name))
            Assert-Near $row.Estimate $reference["mean:$name"] -Absolute (4 * [double]::Hypot($row.MonteCarloError, $reference["mcse:$name"])) -Because "mean of $name"
            Assert-Near $row.StandardError $reference["sd:$name"] 0.1 -Because "SD of $name"
        }
    }
}

Describe 'Invoke-SpatialGlmmFit by Laplace' {
    It 'matches integration in R for independent effects' {
        Assert-Maximum ($lip | Invoke-SpatialGlmmFit $linear -Effect Independent) lip-independent
        Assert-Maximum ($villages | Invoke-SpatialGlmmFit 'infected ~ rain' -Trials tested -Effect Independent) villages-independent
    }

    It 'matches the dense definition for a field with an exposure' { Assert-Maximum $field lip-exposure-field }

    It 'matches the dense definition for BYM with islands and separate groups' {
        $fit = $lip | Invoke-SpatialGlmmFit $linear -Neighbourhood $lipWeights
        $fit.Neighbourhood.IslandCount | Should -BeGreaterThan 1
        Assert-Maximum $fit lip-bym
    }

    It 'takes a variance of 0 as an optimum, and warns' {
        $fit = $villages | Invoke-SpatialGlmmFit 'infected ~ rain' -Trials tested -Effect Independent, Field
        Assert-Near $fit.LogLikelihood (Get-Reference villages-both).log_likelihood -Absolute 1e-5
        $fit.Parameters['PartialSill'].Estimate | Should -Be 0
        $fit.Converged | Should -BeTrue
        $fit.Warnings | Should -BeLike 'PartialSill is estimated as 0*'
    }

    It 'is the GLM when the counts vary less than chance, with a profile limit on the variance' {
        $even = 1..30 | ForEach-Object { [pscustomobject]@{ count = 1000 } } | ConvertTo-SpatialData
        $fit = $even | Invoke-SpatialGlmmFit 'count ~ 1' -Effect Independent
        Assert-Near $fit.LogLikelihood ($even | Invoke-GlmFit 'count ~ 1' -Family Poisson).LogLikelihood 1e-9
        # The log-likelihood falls by 15 log(1 + 1000 v).
        Assert-Near $fit.Parameters['Nugget'].Upper (([Math]::Exp(1.9207 / 15) - 1) / 1000) 0.02
    }

    It 'has t limits on n degrees of freedom when large counts make the model a normal one' {
        $mean = (1..8 | ForEach-Object { [pscustomobject]@{ count = [Math]::Round(1e6 * [Math]::Exp([Math]::Sin($_))) } } | Invoke-SpatialGlmmFit 'count ~ 1' -Effect Independent).Coefficients[0]
        Assert-Near (($mean.Upper - $mean.Estimate) / $mean.StandardError) 2.306 1e-3
    }

    It 'does not call the false maximum of a rare binary response converged' {
        $fit = New-SpatialGrid -Width 10 -Height 10 | Get-SpatialSite | Invoke-SpatialGlmmFit 'I(sin(1000 * (x + 1) * (y + 3)) > 0.95) ~ 1'
        $fit.Converged | Should -BeFalse
        $fit.Warnings | Should -BeLike '*runs away*Bayes*'
        Assert-Refusal { $fit | Get-ModelPrediction } NotConverged
    }

    It 'does not depend on the origin or units of coordinates and covariates' {
        $moved = Edit-Site $lip { param($site) $site.east = 5e6 + 1000 * $site.east; $site.north = 7e6 + 1000 * $site.north }
        foreach ($options in @{}, @{ Method = 'Bayes'; Seed = 1; Iterations = 30; BurnIn = 0 }) {
            $near, $far = $lip, $moved | Invoke-SpatialGlmmFit "$linear + north" @options
            Assert-Near $far.Coefficients['north'].Estimate ($near.Coefficients['north'].Estimate / 1000) 1e-3
            Assert-Near $far.Parameters['Range'].Estimate (1000 * $near.Parameters['Range'].Estimate) 1e-3
        }
    }

    It 'fits a <_> field with two rows at one location' -ForEach 'Spherical', 'Gaussian', 'Matern' {
        $fit = @($lip | Get-SpatialSite) + @($lip | Get-SpatialSite)[0] | Invoke-SpatialGlmmFit $linear -Model $_
        $fit.Converged | Should -BeTrue
        $sites = $fit | Get-ModelPrediction
        Assert-Near $sites[-1].Prediction $sites[0].Prediction
    }
}

Describe 'Invoke-SpatialGlmmFit by Bayes' {
    BeforeAll { $jags = @{ Method = 'Bayes'; Seed = 1; Iterations = 4000; Prior = @{ Coefficients = 'Normal(0, 10)'; SpatialPrecision = 'Gamma(1, 0.1)'; IndependentPrecision = 'Gamma(1, 0.1)' } } }

    It 'matches lip-field' {
        $prior = @{ Intercept = 'Flat'; aff = 'Normal(0, 2.37826)'; SpatialPrecision = 'Gamma(1, 0.26)'; HalfDistance = 'LogNormal(3.107, 1.04794)' }
        $fit = $lip | Invoke-SpatialGlmmFit $rates -Exposure aff -Effect Field -Method Bayes -Prior $prior -Iterations 8000 -Seed 1
        Assert-Posterior $fit lip-field @{ relative_risk = 'RelativeRisk'; precision = 'SpatialPrecision'; half_distance = 'HalfDistance' }
    }

    It 'matches JAGS for Poisson BYM with islands, separate groups and a missing count' {
        $gapped = Edit-Site $lip { param($site) if ($site.county -eq 30) { $site.observed = $null } }
        Assert-Posterior ($gapped | Invoke-SpatialGlmmFit $linear -Neighbourhood $lipWeights @jags) lip-bym-bayes
    }

    It 'matches JAGS for binomial BYM' {
        Assert-Posterior ($villages | Invoke-SpatialGlmmFit 'infected ~ rain' -Trials tested -Neighbourhood ($villages | New-NeighbourhoodWeight -Distance 15) @jags) villages-bym-bayes
    }

    It 'matches weighted draws from the prior for a binary field with bounded priors' {
        $rows = $villages | Get-SpatialSite | Select-Object -First 11
        $rows[10].present = $null
        $prior = @{ Intercept = 'Normal(0, 1)'; rain = 'Uniform(0, 2)'; SpatialSd = 'HalfNormal(2)'; Range = 'Uniform(10, 60)' }
        Assert-Posterior ($rows | Invoke-SpatialGlmmFit 'present ~ rain' -Method Bayes -Prior $prior -Iterations 10000 -Seed 1) villages-binary-bayes
    }

    It 'runs to an effective size of 400, whatever the thread count' {
        $one, $two = 1, 2 | ForEach-Object { $lip | Invoke-SpatialGlmmFit $rates -Exposure aff -Effect Independent, Field -Method Bayes -Seed 2 -ThrottleLimit $_ }
        @($one.Coefficients) + @($one.Parameters) | ForEach-Object { $_.EffectiveSampleSize | Should -BeGreaterOrEqual 400 }
        $two.Parameters.Estimate | Should -Be $one.Parameters.Estimate
    }

    It 'takes a prior on RelativeRisk to mean the same as one on its logarithm' {
        $log, $risk = @{ aff = 'Normal(1, 0.5)' }, @{ RelativeRisk = 'LogNormal(1, 0.5)'; Coefficients = 'Flat' } |
            ForEach-Object { ($lip | Invoke-SpatialGlmmFit $rates -Exposure aff -Effect Independent -Method Bayes -Prior $_ -Seed 1).Coefficients['aff'] }
        Assert-Near $risk.Estimate $log.Estimate -Absolute (4 * [double]::Hypot($risk.MonteCarloError, $log.MonteCarloError))
    }
}

Describe 'What a spatial GLMM can do' {
    It 'gives an exceedance probability that agrees with its limits' {
        $site = ($field | Get-ModelPrediction)[20]
        Assert-Near ($field | Get-ModelPrediction -Threshold $site.Lower)[20].Exceedance 0.975
        Assert-Near $site.FittedCount ($site.Prediction * $site.expected)
        Assert-Near $site.Residual ($site.observed / $site.expected - $site.Prediction)
    }

    It 'predicts new sites without their expected counts, and leaves a gap for a missing covariate' {
        $own = ($field | Get-ModelPrediction)[0]
        $same, $far, $gap = $field | Get-ModelPrediction -NewData @(
            $own | Select-Object east, north, aff
            [pscustomobject]@{ east = 1e5; north = 1e5; aff = 0 }
            [pscustomobject]@{ east = 300; north = 700; aff = $null })
        Assert-Near $same.Prediction $own.Prediction
        Assert-Near $same.Upper $own.Upper
        $variance = $field.Parameters['PartialSill'].Estimate + [Math]::Pow($field.Coefficients['Intercept'].StandardError, 2)
        Assert-Near $far.Prediction ([Math]::Exp($field.Coefficients['Intercept'].Estimate + $variance / 2))
        $gap.Prediction | Should -BeNullOrEmpty
    }

    It 'draws data sets that depend on the seed and their number alone' {
        $draws = $field | Invoke-ModelSimulation -Count 3 -Seed 4
        ($field | Invoke-ModelSimulation -Skip 2 -Seed 4).GetColumn('observed') | Should -Be $draws[2].GetColumn('observed')
        $draws[1].GetColumn('observed') | Should -Not -Be $draws[2].GetColumn('observed')
    }

    It 'draws effects from the model, or given the data with -Conditional' {
        $free = $field | Invoke-ModelSimulation -Count 400 -Seed 1 | ForEach-Object { [Math]::Log($_.GetColumn('TrueRate')[48]) } | Measure-Object -AllStats
        $sd = [Math]::Sqrt($field.Parameters['PartialSill'].Estimate)
        Assert-Near $free.Average $field.Coefficients['Intercept'].Estimate -Absolute (4 * $sd / 20)
        Assert-Near $free.StandardDeviation $sd (4 / [Math]::Sqrt(800))
        $given = $field | Invoke-ModelSimulation -Count 400 -Seed 1 -Conditional | ForEach-Object { $_.GetColumn('TrueRate')[48] } | Measure-Object -AllStats
        Assert-Near $given.Average ($field | Get-ModelPrediction)[48].Prediction -Absolute (4 * $given.StandardDeviation / 20)
    }

    It 'bootstraps to errors like those of the curvature' {
        $fit = $lip | Invoke-SpatialGlmmFit $linear -Neighbourhood $lipWeights
        Assert-Near ($fit | Invoke-ModelBootstrap -Count 200 -Seed 1).Coefficients['aff'].StandardError $fit.Coefficients['aff'].StandardError (4 / [Math]::Sqrt(400))
    }

    It 'cross-validates by refitting without each fold' {
        $halved = $lip | Get-SpatialSite | Select-Object *, @{ Name = 'half'; Expression = { $_.county % 2 } } | ConvertTo-SpatialData
        $held = $halved | Invoke-SpatialGlmmFit $linear | Invoke-CrossValidation -BlockColumn half
        $refit = Edit-Site $halved { param($site) if ($site.half) { $site.observed = $null } } | Invoke-SpatialGlmmFit $linear
        Assert-Near $held.Predictions[2].Prediction ($refit | Get-ModelPrediction)[2].FittedCount
    }
}

Describe 'Invoke-SpatialGlmmFit refuses' {
    It '<Id> for <Says>' -ForEach @(
        @{ Id = 'ImproperPrior'; Says = "'aff'"; Options = @{ Exposure = 'aff'; Method = 'Bayes'; Prior = @{ aff = 'Flat' } } }
        @{ Id = 'ImproperPrior'; Says = 'levels off'; Options = @{ Exposure = 'aff'; Method = 'Bayes'; Prior = @{ Coefficients = 'Flat' } } }
        @{ Id = 'ImproperPrior'; Says = 'Range'; Options = @{ Method = 'Bayes'; Prior = @{ Range = 'Flat' } } }
        @{ Id = 'InvalidPrior'; Says = 'one quantity'; Options = @{ Method = 'Bayes'; Prior = @{ Range = 'Gamma(2, 1)'; HalfDistance = 'Gamma(2, 1)' } } }
        @{ Id = 'InvalidPrior'; Says = 'Nugget'; Options = @{ Method = 'Bayes'; Prior = @{ Nugget = 'Gamma(2, 1)' } } }
        @{ Id = 'InvalidPrior'; Says = 'always positive'; Options = @{ Method = 'Bayes'; Prior = @{ Range = 'Uniform(-2, -1)' } } }
        @{ Id = 'ConflictingParameters'; Says = '-Prior'; Options = @{ Prior = @{ Range = 'Gamma(2, 1)' } } }
        @{ Id = 'ConflictingParameters'; Says = 'alone'; Options = @{ Effect = 'Bym', 'Field' } }
        @{ Id = 'ConflictingParameters'; Says = '-Model'; Options = @{ Effect = 'Independent'; Model = 'Gaussian' } }
        @{ Id = 'UnsupportedFamily'; Says = 'Invoke-GeostatisticalFit'; Options = @{ Family = 'Gaussian' } }
        @{ Id = 'NoNeighbours'; Says = '-AdjacencyColumn'; Options = @{ Effect = 'Bym' } }
    ) {
        Assert-Refusal { $lip | Invoke-SpatialGlmmFit $rates @Options } $Id $Says
    }

    It 'weighted means' {
        $means = $lip | New-NeighbourhoodWeight -Distance 200 -Scheme WeightedMean
        Assert-Refusal { $lip | Invoke-SpatialGlmmFit $rates -Neighbourhood $means } AsymmetricWeights
    }

    It 'independent effects on a binary response' { Assert-Refusal { $villages | Invoke-SpatialGlmmFit 'present ~ rain' -Effect Independent } UnidentifiableEffect }

    It 'separation, unless a prior settles it' {
        Assert-Refusal { $villages | Invoke-SpatialGlmmFit 'I(rain > 0) ~ rain' } Separation 'Bayes'
        ($villages | Invoke-SpatialGlmmFit 'I(rain > 0) ~ rain' -Method Bayes -Iterations 100 -Seed 1).Warnings -like 'Separation*' | Should -HaveCount 1
    }

    It 'a threshold that no probability can pass' {
        Assert-Refusal { $villages | Invoke-SpatialGlmmFit 'infected ~ rain' -Trials tested | Get-ModelPrediction -Threshold 2 } InvalidThreshold
    }

    It 'a negative threshold' {
        Assert-Refusal { $lip | Invoke-SpatialGlmmFit $rates -Effect Independent | Get-ModelPrediction -Threshold -1 } InvalidThreshold 'negative'
    }
}

Describe 'A GLMM of areas' {
    It 'gives a rate, with no default threshold, when the offset is not an expected count' {
        $fit = $lip | Invoke-SpatialGlmmFit 'observed ~ aff + offset(log(1000 * expected))' -Effect Independent
        ($fit | Get-ModelPrediction -AsTable).ColumnNames | Should -Not -Contain Exceedance
        ($fit | Get-ModelPrediction -AsTable -Threshold 0.001).ColumnNames | Should -Contain Exceedance
        $fit | Show-SpatialMap | Out-String | Should -Match '^\s*Rate '
    }

    It 'is ranked with the name of its weights' {
        $fit = $lip | Invoke-SpatialGlmmFit $linear -Neighbourhood $lipWeights
        ($fit, $field | Compare-SpatialFit | Where-Object Model -Like '*BYM*').Neighbourhood | Should -Be $lipWeights.Description
    }
}

Describe 'A GLMM whose offset is a population' {
    It 'warns of a -Threshold that was meant for relative risks' {
        $fit = Import-SpatialData -Example lip-cancer | Invoke-SpatialGlmmFit 'observed ~ offset(log(10000 * expected))' -Effect Independent -WarningAction Ignore
        ($fit | Get-ModelPrediction -Threshold 2 -AsTable -WarningAction Ignore).Warnings | Should -BeLike '*rates and not relative risks*'
        ($fit | Get-ModelPrediction -Threshold 0.0002 -AsTable).Warnings | Should -BeNullOrEmpty
    }
}

Describe 'A GLMM field at new sites' {
    It 'warns if they are all far from the data' {
        $fit = Import-SpatialFit "$Root/tests/fixtures/format-1/glmm.json"
        ($fit | Get-ModelPrediction -NewData ('x,y,aff', '90000,90000,0.1' | ConvertFrom-Csv) -AsTable -WarningAction Ignore).Warnings | Should -BeLike '*far outside*'
        ($fit | Get-ModelPrediction -NewData ('x,y,aff', '200,800,0.1' | ConvertFrom-Csv) -AsTable).Warnings | Should -BeNullOrEmpty
    }
}
