BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $lip = Import-SpatialData -Example lip-cancer
    $linear = 'observed ~ aff + offset(log(expected))'
    $field = $lip | Invoke-SpatialGlmmFit $linear

    # Poisson-lognormal counts, most of which are 0.
    $random = [Random]::new(1)
    $sparse = New-SpatialGrid 20 | Get-SpatialSite | ForEach-Object {
        $mean = [Math]::Exp(-1 + [Math]::Sqrt(-2 * [Math]::Log($random.NextDouble())) * [Math]::Cos(2 * [Math]::PI * $random.NextDouble()))
        for (($count = 0), ($time = -[Math]::Log($random.NextDouble())); $time -lt $mean; $count++) { $time -= [Math]::Log($random.NextDouble()) }
        [pscustomobject]@{ x = $_.x; y = $_.y; count = $count }
    } | ConvertTo-SpatialData
    $independent = $sparse | Invoke-SpatialGlmmFit 'count ~ 1' -Effect Independent
}

Describe 'Independent effects on sparse counts' {
    It 'have the exact likelihood, and no warning' {
        $intercept, $sd = $independent.Coefficients[0].Estimate, [Math]::Sqrt($independent.Parameters['Nugget'].Estimate)
        $exact = 0
        foreach ($group in $sparse.GetColumn('count') | Group-Object) {
            $count, $chance = $group.Group[0], 0
            for ($z = -9; $z -le 9; $z += 0.02) { $chance += 0.02 * [Math]::Exp($count * ($intercept + $sd * $z) - [Math]::Exp($intercept + $sd * $z) - $z * $z / 2) }
            for ($k = 2; $k -le $count; $k++) { $chance /= $k }
            $exact += $group.Count * [Math]::Log($chance / [Math]::Sqrt(2 * [Math]::PI))
        }
        Assert-Near $independent.LogLikelihood $exact 1e-9
        $independent.Warnings | Should -BeNullOrEmpty
        $null = $independent, ($sparse | Invoke-GlmFit 'count ~ 1' -Family Poisson) | Compare-SpatialFit -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'do not lose to the error of a spatial fit without a word' {
        $bym = $sparse | Invoke-SpatialGlmmFit 'count ~ 1' -Effect Bym
        $ranking = $independent, $bym | Compare-SpatialFit -WarningVariable warnings
        $ranking[0].Approximation | Should -Be 'the Laplace approximation'
        "$warnings" | Should -BeLike '*BYM*Laplace*exact*favours the first by roughly*Bayes*'
    }

    It 'leave a ranking of large counts quiet' {
        $null = $field, ($lip | Invoke-SpatialGlmmFit $linear -Effect Independent), ($lip | Invoke-GlmFit $linear) | Compare-SpatialFit -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'are known to be approximate in a fit that an earlier version saved' {
        $saved = Import-SpatialFit "$Root/tests/fixtures/format-1/glmm-independent.json"
        $null = $saved, ($saved.Data | Invoke-GlmFit 'k ~ soil' -Trials n) | Compare-SpatialFit -WarningVariable warnings
        "$warnings" | Should -BeLike '*Laplace*'
    }
}

Describe 'A sparse field' {
    BeforeAll { $targets = 'east,north,aff', '300,850,0', '301,850,0.1', '250,600,0.2', '162.1894,834.7496,0.1' | ConvertFrom-Csv | ConvertTo-SpatialData }

    It 'is the dense one when every site is a neighbour' {
        $full = $lip | Invoke-SpatialGlmmFit $linear -MaxNeighbours 100
        Assert-Near $full.LogLikelihood $field.LogLikelihood -Absolute 1e-4
        Assert-Near $full.Parameters['Range'].Upper $field.Parameters['Range'].Upper 1e-3
        Assert-Near ($full | Get-ModelPrediction)[9].Upper ($field | Get-ModelPrediction)[9].Upper 1e-4
        $ours, $exact = $full, $field | Get-ModelPrediction -NewData $targets -AsTable
        foreach ($row in 0..3) { Assert-Near $ours.GetColumn('Upper')[$row] $exact.GetColumn('Upper')[$row] 1e-3 }
    }

    It 'does not depend on the order of the rows, and shares one value among those at a location' {
        $rows = @($lip | Get-SpatialSite) + @($lip | Get-SpatialSite)[0..4]
        $forward, $backward = $rows, $rows[60..0] | ForEach-Object { $_ | Invoke-SpatialGlmmFit $linear -MaxNeighbours 6 }
        Assert-Near $backward.LogLikelihood $forward.LogLikelihood 1e-9
        $sites = $forward | Get-ModelPrediction
        Assert-Near $sites[56].Prediction $sites[0].Prediction 1e-9
    }

    It 'is not ranked against an exact likelihood without a word' {
        $near = $lip | Invoke-SpatialGlmmFit $linear -MaxNeighbours 10
        $null = $near, $field | Compare-SpatialFit -WarningVariable warnings
        "$warnings" | Should -BeLike '*Vecchia*10 neighbours*'
        $null = $near, ($lip | Invoke-SpatialGlmmFit 'observed ~ offset(log(expected))' -MaxNeighbours 10) | Compare-SpatialFit -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'gives the dense posterior too' {
        $options = @{ Method = 'Bayes'; Seed = 1; Iterations = 250; BurnIn = 100 }
        $dense, $near = @{}, @{ MaxNeighbours = 55 } | ForEach-Object { $lip | Invoke-SpatialGlmmFit $linear @options @_ }
        $ours, $exact = $near, $dense | ForEach-Object { ($_ | Get-ModelPrediction -NewData $targets)[0] }
        Assert-Near $ours.Prediction $exact.Prediction -Absolute (4 * $exact.StandardError * [Math]::Sqrt(2 / 300))
        Assert-Near $ours.StandardError $exact.StandardError (4 * [Math]::Sqrt(2 / 300))
        $null = $near, $dense | Compare-SpatialFit -WarningVariable warnings
        "$warnings" | Should -BeLike '*Vecchia*55 neighbours*'
    }

    It 'takes over past 3,000 sites, and recovers the model that drew them' {
        $draw = $field | Invoke-ModelSimulation -NewData (New-SpatialGrid 56 -Spacing 12 | Add-SpatialColumn aff '0.1 + 0.1 * sin(x * y)' | Add-SpatialColumn expected '5') -Seed 1
        $fit = $draw | Invoke-SpatialGlmmFit $linear -MaxNeighbours 6
        $fit.Warnings | Should -BeNullOrEmpty
        foreach ($truth in $field.Coefficients['aff'], $field.Parameters['PartialSill'], $field.Parameters['Range']) {
            $found = $fit.Coefficients[$truth.Term] ?? $fit.Parameters[$truth.Term]
            Assert-Near $found.Estimate $truth.Estimate -Absolute (4 * $found.StandardError) -Because $truth.Term
        }
        ($draw | Invoke-SpatialGlmmFit $linear -Fixed @{ Range = 50; PartialSill = 0.3 }).ToSummary() | Should -BeLike '*Vecchia*12 neighbours*'
    }
}

Describe 'Invoke-SpatialGlmmFit -Fixed' {
    It 'gives the same maximum at the estimate, with one parameter fewer' {
        $held = $lip | Invoke-SpatialGlmmFit $linear -Fixed @{ HalfDistance = $field.Parameters['HalfDistance'].Estimate }
        Assert-Near $held.Aic ($field.Aic - 2) 1e-8
        $held.Parameters['Range'].StandardError | Should -BeNullOrEmpty
    }

    It 'loses 1.92 at a profile limit' {
        $held = $lip | Invoke-SpatialGlmmFit $linear -Fixed @{ PartialSill = $field.Parameters['PartialSill'].Lower }
        Assert-Near ($field.LogLikelihood - $held.LogLikelihood) 1.9207 0.01
    }

    It 'gives the spatial share limits while either variance is free, and none when both are held' {
        $both = @{ Formula = $linear; Effect = 'Independent', 'Field' }
        $rows = ($lip | Invoke-SpatialGlmmFit @both -Fixed @{ PartialSill = 0.05; Range = 100 }).Parameters
        $share, $nugget = $rows['SpatialShare'], $rows['Nugget']
        Assert-Near $share.StandardError ($nugget.StandardError * 0.05 / [Math]::Pow(0.05 + $nugget.Estimate, 2)) 1e-4
        $held = $lip | Invoke-SpatialGlmmFit @both -Fixed @{ PartialSill = 0.3; Nugget = 0.1 } -Method Bayes -Iterations 20 -BurnIn 10 -Seed 1
        Assert-Near $held.Parameters['SpatialShare'].Estimate 0.75
        $held.Parameters['SpatialShare'].Lower | Should -BeNullOrEmpty
    }

    It 'is the GLM when the only variance is held at 0, by either method' {
        Assert-Near ($lip | Invoke-SpatialGlmmFit $linear -Effect Independent -Fixed @{ Nugget = 0 }).Aic ($lip | Invoke-GlmFit $linear).Aic 1e-9
        $mixed = ($lip | Invoke-SpatialGlmmFit $linear -Effect Independent -Fixed @{ Nugget = 0 } -Method Bayes -Seed 1).Coefficients['aff']
        $plain = ($lip | Invoke-GlmFit $linear -Method Bayes -Seed 1).Coefficients['aff']
        Assert-Near $mixed.Estimate $plain.Estimate -Absolute (4 * [double]::Hypot($mixed.MonteCarloError, $plain.MonteCarloError))
    }

    It 'refuses <Says>' -ForEach @(
        @{ Fixed = @{ Nugget = 1 }; Says = 'only' }
        @{ Fixed = @{ Range = 0 }; Says = 'above 0' }
        @{ Fixed = @{ PartialSill = 'large' }; Says = 'a number' }
        @{ Fixed = @{ Range = 9; HalfDistance = 9 }; Says = 'one quantity' }
    ) { Assert-Refusal { $lip | Invoke-SpatialGlmmFit $linear -Fixed $Fixed } InvalidFixed $Says }
}

Describe 'A field of few sites' {
    It 'says that the limits of its variance and range are short' {
        $field.Warnings | Should -BeLike '*too low*Bayes*'
        ($sparse | Select-SpatialData -Where 'y < 7' | Invoke-SpatialGlmmFit 'count ~ 1').Warnings -like '*too low*' | Should -BeNullOrEmpty
    }
}

Describe 'A BYM model' {
    It 'refuses several neighbourhoods' {
        $two = @{ a = New-NeighbourhoodTemplate -Direction EastWest; b = New-NeighbourhoodTemplate -Direction NorthSouth }
        Assert-Refusal { $sparse | Invoke-SpatialGlmmFit 'count ~ 1' -Neighbourhood $two } SeveralNeighbourhoods
    }
}
