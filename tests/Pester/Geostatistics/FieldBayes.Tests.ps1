BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse, $grid = 'meuse', 'meuse-grid' | ForEach-Object { Import-SpatialData -Example $_ }
    $some = $meuse | Select-SpatialData -Where 'y > 332000'
    $few = $grid | Get-SpatialSite | Select-Object -Index 0, 100, 999 | ConvertTo-SpatialData
    $formula = 'log(zinc) ~ sqrt(dist)'
    $bayes = @{ Method = 'Bayes'; Seed = 1 }
}

Describe 'Invoke-GeostatisticalFit -Method Bayes' {
    It 'has the posterior means that quadrature gives' {
        $prior = @{ Coefficients = 'Flat'; SpatialSd = 'Exponential(1)'; IndependentSd = 'Exponential(1)'; Range = 'LogNormal(5.7, 1)' }
        $fit = $meuse | Invoke-GeostatisticalFit $formula @bayes -Prior $prior
        $fit.Warnings | Should -BeNullOrEmpty
        $reference = Get-Reference meuse-bayes
        $rows = @{ 'sqrt(dist)' = $fit.Coefficients[1]; nugget = $fit.Parameters[0]; partial_sill = $fit.Parameters[1]; range = $fit.Parameters[2] }
        foreach ($name in $rows.Keys) { Assert-Near $rows[$name].Estimate $reference["mean:$name"] -Absolute (0.15 * $reference["sd:$name"]) -Because $name }
    }

    Context 'with a covariance that is all but known' {
        BeforeAll {
            $known = $some | Invoke-GeostatisticalFit $formula -Variogram (New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 300)
            $slope = $known.Coefficients[1]
            function Get-Fit([string] $Prior) {
                $some | Invoke-GeostatisticalFit $formula @bayes -Fixed @{ Nugget = 0.05; Range = 300 } -Prior @{ PartialSill = 'Gamma(15000, 100000)'; 'sqrt(dist)' = $Prior } -WarningAction Ignore
            }
        }

        It 'weighs a normal prior against the estimate' {
            $row = (Get-Fit 'Normal(-1, 0.3)').Coefficients[1]
            $precision = 1 / 0.09 + [Math]::Pow($slope.StandardError, -2)
            Assert-Near $row.Estimate ((-1 / 0.09 + $slope.Estimate * [Math]::Pow($slope.StandardError, -2)) / $precision) -Absolute (4 * $row.MonteCarloError)
            Assert-Near $row.StandardError ([Math]::Pow($precision, -0.5)) 0.04
        }

        It 'has half a normal curve under a prior that cuts it in the middle, and warns' {
            $fit = Get-Fit "Uniform($($slope.Estimate), 10)"
            Assert-Near $fit.Coefficients[1].Estimate ($slope.Estimate + $slope.StandardError * [Math]::Sqrt(2 / [Math]::PI)) -Absolute (4 * $fit.Coefficients[1].MonteCarloError)
            $fit.Warnings | Should -BeLike '*presses on the lower limit*'
        }

        It 'predicts as kriging does under the prior <_>' -ForEach 'Flat', 'Normal(0, 1000)' {
            $expected = $known | Invoke-Kriging -NewData $few -Threshold 500
            $actual = Get-Fit $_ | Invoke-Kriging -NewData $few -Threshold 500
            foreach ($site in 0..2) {
                Assert-Near $actual[$site].Prediction $expected[$site].Prediction -Absolute 0.04
                Assert-Near $actual[$site].Variance $expected[$site].Variance 0.05
                Assert-Near $actual[$site].Exceedance $expected[$site].Exceedance -Absolute 0.03
            }
        }
    }

    Context 'with the default priors' {
        BeforeAll { $fit = $some | Invoke-GeostatisticalFit $formula @bayes -WarningAction Ignore }

        It 'predicts with the mean and variance of its own conditional draws, after it is saved' {
            $fit | Export-SpatialFit "$TestDrive/bayes.json"
            $predicted = Import-SpatialFit "$TestDrive/bayes.json" | Get-ModelPrediction -NewData $few
            $draws = $fit | Invoke-ModelSimulation -Conditional -NewData $few -Count 1600 -Seed 2 | ForEach-Object { [Math]::Log($_.GetColumn('zinc')[2]) } | Measure-Object -AllStats
            Assert-Near $predicted[2].Prediction $draws.Average -Absolute (4 * $draws.StandardDeviation / 40)
            Assert-Near $predicted[2].StandardError $draws.StandardDeviation 0.08
        }

        It 'expects the correlation to halve anywhere from 1/400 of the longest distance to all of it' {
            $longest = ($some | Get-Variogram $formula -Cloud -Cutoff 1e5 | Measure-Object Distance -Maximum).Maximum
            $stated = $some | Invoke-GeostatisticalFit $formula @bayes -Prior @{ HalfDistance = "LogNormal($([Math]::Log($longest / 20)), 1.5)" } -WarningAction Ignore
            Assert-Near $stated.Parameters['Range'].Upper $fit.Parameters['Range'].Upper 1e-6
        }

        It 'gives the same answer in any units' {
            $scaled = $some | Add-SpatialColumn big '1000 * log(zinc)' | Invoke-GeostatisticalFit 'big ~ sqrt(dist)' @bayes -WarningAction Ignore
            Assert-Near ($scaled.Parameters['PartialSill'].Estimate / 1e6) $fit.Parameters['PartialSill'].Estimate -Absolute (6 * $fit.Parameters['PartialSill'].MonteCarloError)
        }

        It 'is ranked by WAIC with a regression that has no field' {
            $ranking = $fit, ($some | Invoke-GlmFit $formula -Family Normal @bayes) | Compare-SpatialFit -WarningAction Ignore
            $ranking.Criterion | Should -Be 'WAIC', 'WAIC'
        }
    }

    It 'samples a direction through the approximation' {
        $fit = $meuse | Invoke-GeostatisticalFit $formula @bayes -Anisotropic -MaxNeighbours 10 -Chains 2 -Iterations 400 -WarningAction Ignore
        Assert-Near $fit.Parameters['Angle'].Estimate (Get-Reference meuse-anisotropic).angle -Absolute $fit.Parameters['Angle'].StandardError
        $fit.Draws.Ratio.Where{ $_ -gt 1 } | Should -BeNullOrEmpty
        $fit.Warnings -like '*presses*' | Should -BeNullOrEmpty
        ($fit | Get-ModelPrediction -NewData $few -Count 10).StandardError | Should -HaveCount 3
    }

    It 'warns of a prior that cuts the range short' {
        ($some | Invoke-GeostatisticalFit $formula @bayes -Prior @{ Range = 'Uniform(1, 60)' } -WarningAction Ignore).Warnings -like '*Range presses on*' | Should -HaveCount 1
    }

    It 'refuses what it would ignore' {
        Assert-Refusal { $some | Invoke-GeostatisticalFit $formula -Chains 2 } ConflictingParameters '-Chains'
        Assert-Refusal { $some | Invoke-GeostatisticalFit $formula @bayes -Interval Wald } ConflictingParameters '-Interval'
        Assert-Refusal { $some | Invoke-GeostatisticalFit $formula @bayes -Prior @{ Range = 'Flat' } } ImproperPrior
        Assert-Refusal { $some | Invoke-GeostatisticalFit $formula @bayes -Fixed @{ Nugget = 1; PartialSill = 1; Range = 1 } } ConflictingParameters 'whole covariance'
    }
}
