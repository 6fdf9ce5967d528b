BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse = Import-SpatialData -Example meuse
    $formula = 'log(zinc) ~ dist + elev'
    $fit = $meuse | Invoke-GeostatisticalFit $formula -Method Reml
    $spherical = New-VariogramModel Spherical -Nugget 0.04 -PartialSill 0.59 -Range 874
    $square = New-SpatialGrid -Width 9 -Height 9

    # geoR stops early on a flat surface, so its log-likelihood is a floor.
    function Assert-MatchesGeoR($Fit, [string] $Case) {
        $reference = Get-Reference $Case
        Assert-Coefficient $Fit $reference -Relative 0.02
        $Fit.LogLikelihood | Should -BeGreaterThan ($reference.log_likelihood - 1e-7)
        Assert-Near $Fit.LogLikelihood $reference.log_likelihood
        Assert-Near $Fit.Parameters['Nugget'].Estimate $reference.nugget -Absolute 0.001
        Assert-Near $Fit.Parameters['PartialSill'].Estimate $reference.partial_sill 0.02
        Assert-Near $Fit.Parameters['Range'].Estimate $reference.range 0.02
        $Fit.Converged | Should -BeTrue
        $Fit.Warnings | Should -BeNullOrEmpty
    }
}

Describe 'Invoke-GeostatisticalFit against R' {
    It 'matches meuse-ml' { Assert-MatchesGeoR ($meuse | Invoke-GeostatisticalFit $formula) meuse-ml }

    It 'matches meuse-reml, with the errors of nlme' {
        Assert-MatchesGeoR $fit meuse-reml
        Assert-Coefficient $fit (Get-Reference meuse-reml-errors) se StandardError 1e-3
    }

    It 'matches meuse-ml-detrended, with a nugget of exactly 0' {
        $detrended = $meuse | Invoke-GlmFit $formula -Family Normal | Get-ModelPrediction | Invoke-GeostatisticalFit 'Residual ~ 1'
        Assert-MatchesGeoR $detrended meuse-ml-detrended
        $detrended.Parameters['Nugget'].Estimate | Should -Be 0
        $detrended.Parameters['Nugget'].Upper | Should -BeGreaterThan 0
    }

    It 'matches the leave-one-out error of meuse-ordinary' {
        $score = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ 1' -Variogram $spherical | Invoke-CrossValidation
        Assert-Near $score.Rmse (Get-Reference meuse-ordinary).cross_validation_rmse
    }

    It 'matches meuse-blocks' {
        $score = New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 300 | Invoke-GeostatisticalFit 'log(zinc) ~ sqrt(dist)' -Data $meuse | Invoke-CrossValidation -BlockColumn soil
        $reference = Get-Reference meuse-blocks
        Assert-Near $score.Rmse $reference.rmse
        Assert-Near $score.MeanSquaredZScore $reference.mean_squared_z
    }
}

Describe 'Hard cases' {
    It 'warns of a pure nugget, and gives the ordinary mean and variance' {
        $board = $square | Invoke-GeostatisticalFit 'cos(3.141592653589793 * (x + y)) ~ 1' -Method Reml -WarningAction Ignore
        $board.Warnings | Should -BeLike '*pure nugget*'
        $board.Parameters['PartialSill'].Estimate | Should -Be 0
        Assert-Near $board.Parameters['Nugget'].Estimate ((81 - 1 / 81) / 80)
        Assert-Near ($board | Invoke-Kriging)[0].Prediction (1 / 81)
    }

    It 'warns of a range far beyond the data, which has no upper limit' {
        $drift = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ 1' -Method Reml -WarningAction Ignore
        $drift.Warnings | Should -BeLike '*far beyond*'
        $drift | Export-SpatialFit "$TestDrive/drift.json"
        $drift, (Import-SpatialFit "$TestDrive/drift.json" -WarningAction Ignore) | ForEach-Object { $_.Parameters['Range'].Upper | Should -Be ([double]::PositiveInfinity) }
    }

    It 'says what to change when a Gaussian model fits without noise, and can still krige' {
        $smooth = $square | Invoke-GeostatisticalFit 'sin(x / 3 + y / 4) ~ 1' -Model Gaussian -WarningAction Ignore
        "$($smooth.Warnings)" | Should -BeLike '*singular*rougher*'
        Assert-Near ($smooth | Invoke-Kriging -NewData @(@{ x = 4.5; y = 2 })).Prediction ([Math]::Sin(2)) 1e-3
    }

    It 'finds a nugget from two samples at one location, and names rows that were entered twice' {
        $rows = @($meuse | Get-SpatialSite)
        $differing = $rows + @{ x = 181025; y = 333558; zinc = 900; dist = 0.0122243; elev = 6.983 } | Invoke-GeostatisticalFit $formula
        $differing.Parameters['Nugget'].Lower | Should -BeGreaterThan 0
        ($rows + $rows[1] | Invoke-GeostatisticalFit $formula -WarningAction Ignore).Warnings | Should -BeLike '*row 2 *row 156 *'
    }

    It 'charges for a covariance that another fit estimated' {
        $first = $meuse | Invoke-GeostatisticalFit $formula -Interval Wald
        $ranked = $first, ($meuse | Invoke-GeostatisticalFit $formula -Variogram $first) | Compare-SpatialFit
        Assert-Near $ranked[1].Delta 0 -Absolute 1e-6
    }

    It 'does not depend on units or origin' {
        $moved = $meuse | Get-SpatialSite | ForEach-Object { @{ x = 1e3 * $_.x + 5e9; y = 1e3 * $_.y; z = 1e-6 * [Math]::Log($_.zinc); dist = $_.dist; elev = $_.elev } } |
            Invoke-GeostatisticalFit 'z ~ dist + elev' -Method Reml
        Assert-Near $moved.Parameters['Range'].Estimate (1e3 * $fit.Parameters['Range'].Estimate) 1e-4
        Assert-Near $moved.Parameters['PartialSill'].Lower (1e-12 * $fit.Parameters['PartialSill'].Lower) 2e-3
    }

    It 'leaves unscored a sample whose level occurs nowhere else' {
        $lone = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ I(zinc > 1800)' -Variogram $spherical | Invoke-CrossValidation -WarningAction Ignore
        $lone.Predictions | Where-Object { $null -ne $_.Prediction } | Should -HaveCount 154
    }

    It 'refuses what cannot be fitted' {
        Assert-Refusal { $meuse | Invoke-GeostatisticalFit 'I(2 * dist) ~ dist' } ExactFit
        Assert-Refusal { $meuse | Get-SpatialSite | Select-Object -First 3 | Invoke-GeostatisticalFit 'zinc ~ 1' } TooFewSites
        Assert-Refusal { 1..9 | ForEach-Object { @{ x = 1; y = 1; z = $_ } } | Invoke-GeostatisticalFit 'z ~ 1' } TooFewSites 'one location'
        Assert-Refusal { $meuse | Invoke-GeostatisticalFit $formula -Smoothness 1 } ConflictingParameters '-Smoothness'
        Assert-Refusal { $meuse | Invoke-GeostatisticalFit $formula -Variogram $spherical -Method Reml } ConflictingParameters '-Method'
    }
}

Describe 'Drawing from a fit' {
    It 'undoes the logarithm, so that the same formula fits the draw' {
        $draw = $fit | Invoke-ModelSimulation -Seed 1
        $draw.Seed | Should -Be 1
        $again = ($draw | Invoke-GeostatisticalFit $formula -Variogram $fit).Coefficients['elev']
        $again.Estimate | Should -Not -Be $fit.Coefficients['elev'].Estimate
        Assert-Near $again.Estimate $fit.Coefficients['elev'].Estimate -Absolute (4 * $again.StandardError)
    }

    It 'warns once of a covariate in other units' {
        $null = $fit | Invoke-ModelSimulation -NewData @(@{ x = 181000; y = 333000; dist = 500; elev = 8 }) -Seed 1 -WarningVariable doubts -WarningAction SilentlyContinue
        @($doubts) -like "'dist' runs from*" | Should -HaveCount 1
    }

    It 'numbers its draws' {
        ($fit | Invoke-ModelSimulation -Seed 1 -Skip 2).GetColumn('zinc') | Should -Be ($fit | Invoke-ModelSimulation -Seed 1 -Count 3)[2].GetColumn('zinc')
    }

    It 'draws only the missing responses when conditional' {
        $organic = $meuse | Invoke-GeostatisticalFit 'om ~ dist' -Interval Wald -WarningAction Ignore
        $drawn, $observed = ($organic | Invoke-ModelSimulation -Conditional -Seed 1), $meuse | ForEach-Object { , $_.GetColumn('om') }
        0..154 | Where-Object { $drawn[$_] -ne $observed[$_] } | Should -Be 41, 42
    }

    It 'passes through the samples when there is no nugget' {
        $exact = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ dist' -Variogram (New-VariogramModel -PartialSill 0.3 -Range 300)
        Assert-Near ($exact | Invoke-ModelSimulation -Conditional -NewData $meuse -Seed 1).GetColumn('zinc')[7] $meuse.GetColumn('zinc')[7] 1e-10
    }

    It 'bootstraps to about the model''s own errors, on any number of threads' {
        $one, $two = 1, 2 | ForEach-Object { $fit | Invoke-ModelBootstrap -Count 60 -Seed 1 -ThrottleLimit $_ -WarningAction Ignore }
        Assert-Near $one.Coefficients['elev'].StandardError $fit.Coefficients['elev'].StandardError (4 / [Math]::Sqrt(2 * 59))
        $two.Replicates.Range | Should -Be $one.Replicates.Range
    }

    It 'refuses what has no meaning' {
        Assert-Refusal { $fit | Invoke-ModelSimulation -Sampler Gibbs } NotForThisModel
        Assert-Refusal { $spherical | Invoke-ModelSimulation } NoData '-NewData'
        Assert-Refusal { $spherical | Invoke-ModelSimulation -NewData $square -Conditional } NotForThisModel '-Variogram'
    }
}
