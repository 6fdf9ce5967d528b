BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse, $grid = 'meuse', 'meuse-grid' | ForEach-Object { Import-SpatialData -Example $_ }
    $formula = 'log(zinc) ~ sqrt(dist)'
    $short = New-VariogramModel -PartialSill 0.15 -Range 100 -Nugget 0.01
    $long = New-VariogramModel Spherical -PartialSill 0.45 -Range 1000 -Nugget 0.02
    $quickly = @{ Interval = 'Wald' }
}

Describe 'Kriging with a given covariance' {
    It 'matches gstat on <Case>' -ForEach @(
        @{ Case = 'meuse-anisotropic-kriging'; Curve = { New-VariogramModel -PartialSill 0.6 -Range 600 -Nugget 0.04 -Angle 30 -Ratio 0.4 }; Options = @{} }
        @{ Case = 'meuse-nested'; Curve = { $short + $long }; Options = @{} }
        @{ Case = 'meuse-block'; Curve = { New-VariogramModel Spherical -PartialSill 0.59 -Range 874 -Nugget 0.04 }; Options = @{ BlockSide = 200 } }
    ) {
        $map = $meuse | Invoke-Kriging 'log(zinc) ~ 1' -Variogram (& $Curve) -NewData $grid -AsTable @Options
        $map.Warnings | Should -BeNullOrEmpty
        $reference = Get-Reference $Case
        foreach ($key in $reference.Keys) {
            $column, $row = $key -split ':'
            $values = [double[]]$map.GetColumn($column)
            Assert-Near ($row -eq 'mean' ? [Linq.Enumerable]::Average($values) : $values[$row - 1]) $reference[$key] -Because $key
        }
    }

    It 'gives the same from all but one neighbour, with direction and nesting' {
        $few = $meuse | Get-SpatialSite | Select-Object -First 41 | ConvertTo-SpatialData
        $curve = (New-VariogramModel Spherical -PartialSill 0.4 -Range 300 -Angle 200 -Ratio 0.3) + $short
        $target = @(@{ x = 181100; y = 333500 })
        $farthest = $few | Get-SpatialSite | Sort-Object { [double]::Hypot($_.x - 181100, $_.y - 333500) } | Select-Object -SkipLast 1
        $local = $few | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $curve -NewData $target -MaxNeighbours 40
        Assert-Near $local.Prediction ($farthest | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $curve -NewData $target).Prediction 1e-9
    }
}

Describe 'New-VariogramModel' {
    It 'has its longest range along the angle' {
        $curve = New-VariogramModel -PartialSill 2 -Range 10 -Angle 210 -Ratio 0.25
        $curve.Angle | Should -Be 30
        Assert-Near $curve.Semivariance(10, 30) (2 - 2 / [Math]::E)
        Assert-Near $curve.Semivariance(2.5, 120) (2 - 2 / [Math]::E)
        $curve.Parameters.Term | Should -Be 'Nugget', 'PartialSill', 'Range', 'Angle', 'Ratio'
    }

    It 'adds curves, and keeps the sum in a file' {
        $short + $long | Export-Clixml "$TestDrive/nested.clixml"
        $sum = Import-Clixml "$TestDrive/nested.clixml"
        Assert-Near $sum.Semivariance(150) ($short.Semivariance(150) + $long.Semivariance(150))
        $sum.Structures.Range | Should -Be 100, 1000
        $sum.Parameters.Term | Should -Be 'Nugget', 'PartialSill1', 'Range1', 'PartialSill2', 'Range2'
        Assert-Near $sum.Sill 0.63
    }

    It 'refuses a direction that is not one' {
        Assert-Refusal { New-VariogramModel -PartialSill 1 -Range 1 -Ratio 2 } InvalidVariogram 'shortest range over the longest'
        Assert-Refusal { New-VariogramModel -PartialSill 1 -Range 1 -Angle 30 } ConflictingParameters '-Ratio'
    }
}

Describe 'Invoke-GeostatisticalFit -Anisotropic' {
    BeforeAll { $fit = $meuse | Invoke-GeostatisticalFit $formula -Anisotropic }

    It 'reaches the reference maximum' {
        $reference = Get-Reference meuse-anisotropic
        Assert-Near $fit.LogLikelihood $reference.log_likelihood 1e-7
        foreach ($name in 'Range', 'Ratio', 'Angle') { Assert-Near $fit.Parameters[$name].Estimate $reference[$name] 1e-3 }
        Assert-Near $fit.Aic (14 - 2 * $reference.log_likelihood)
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'has limits on <Name> at which the best fit has lost 1.92, times <Factor>' -ForEach @(
        @{ Name = 'Angle'; Factor = 1 + 60 / 155 }
        @{ Name = 'Ratio'; Factor = 1 + 60 / 155 }
        @{ Name = 'Range'; Factor = 1 }
    ) {
        foreach ($limit in $fit.Parameters[$Name].Lower, $fit.Parameters[$Name].Upper) {
            # At a small ratio these data have one peak with a nugget and one without.
            $held = @{}, @{ Nugget = 0 } | ForEach-Object {
                $meuse | Invoke-GeostatisticalFit $formula -Anisotropic -Fixed ($_ + @{ $Name = $limit }) @quickly -WarningAction Ignore
            } | Measure-Object LogLikelihood -Maximum
            Assert-Near ($fit.LogLikelihood - $held.Maximum) (1.92 * $Factor) -Absolute 0.02
        }
    }

    It 'allows every direction when a circle fits well enough, and warns of so few samples' {
        $circle = $meuse | Select-SpatialData -Where 'y > 331500' | Invoke-GeostatisticalFit 'log(zinc) ~ dist + elev' -Anisotropic -WarningAction Ignore
        $circle.Warnings -like '*by chance*-Anisotropic*' | Should -HaveCount 1
        $circle.Parameters['Ratio'].Upper | Should -Be 1
        Assert-Near ($circle.Parameters['Angle'].Upper - $circle.Parameters['Angle'].Lower) 180
    }

    It 'warns of Wald limits from few samples, unless the angle is held' {
        $wald = $meuse | Invoke-GeostatisticalFit $formula -Anisotropic @quickly -WarningAction Ignore
        $wald.Warnings | Should -BeLike '*155 samples*-Interval Profile*'
        ($meuse | Invoke-GeostatisticalFit $formula -Fixed @{ Angle = 20 } @quickly).Warnings | Should -BeNullOrEmpty

        # A limit's direction passes 1.96 corrected errors from a unit vector at twice the angle.
        $angle = $wald.Parameters['Angle']
        Assert-Near ([double]::SinPi(($angle.Upper - $angle.Estimate) / 90)) (1.959964 * [Math]::Sqrt(1 + 60 / 155) * [Math]::PI * $angle.StandardError / 90)
    }

    It 'finds the same direction in degrees, and asks for a projection of a continent' {
        $inDegrees = { param([double] $Metres) $meuse | Get-SpatialSite | ForEach-Object {
                [pscustomobject]@{ lon = 5.7 + ($_.x - 180000) / $Metres / [double]::CosPi(51 / 180); lat = 51 + ($_.y - 331660) / $Metres; zinc = $_.zinc; dist = $_.dist }
            } }
        $globe = & $inDegrees 111195 | Invoke-GeostatisticalFit $formula -Anisotropic @quickly -WarningAction Ignore
        Assert-Near $globe.Variogram.Angle $fit.Variogram.Angle -Absolute 0.1
        Assert-Near $globe.Variogram.Range ($fit.Variogram.Range / 1000) 0.002
        Assert-Refusal { & $inDegrees 150 | Invoke-GeostatisticalFit $formula -Anisotropic } TooWideForDirection 'Convert-SpatialCrs'
    }

    It 'is bootstrapped with angles about its own' {
        $angles = ($fit | Invoke-ModelBootstrap -Count 6 -Seed 1 -WarningAction Ignore).Replicates.Angle
        $angles | Should -HaveCount 6
        $angles | ForEach-Object { Assert-Near $_ $fit.Variogram.Angle -Absolute 90 }
    }
}

Describe 'Invoke-GeostatisticalFit -Structures' {
    It 'recovers two scales, and orders them' {
        $truth = (New-VariogramModel Gaussian -PartialSill 1 -Range 12) + (New-VariogramModel Gaussian -PartialSill 0.5 -Range 1.5 -Nugget 0.05)
        $field = $truth | Invoke-ModelSimulation -NewData (New-SpatialGrid -Width 8 -Height 45) -Seed 1
        $fit = $field | Invoke-GeostatisticalFit 'z ~ 1' -Model Gaussian -Structures 2 @quickly
        $fit.LogLikelihood | Should -BeGreaterThan ($field | Invoke-GeostatisticalFit 'z ~ 1' -Variogram $truth).LogLikelihood
        foreach ($known in @{ Range1 = 1.5; Range2 = 12; PartialSill1 = 0.5 }.GetEnumerator()) {
            Assert-Near $fit.Parameters[$known.Key].Estimate $known.Value -Absolute (4 * $fit.Parameters[$known.Key].StandardError)
        }
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'warns of a structure that the data do not need' {
        ($meuse | Invoke-GeostatisticalFit $formula -Structures 2 @quickly -WarningAction Ignore).Warnings | Should -BeLike '*fewer -Structures*'
    }
}

Describe '-Fixed' {
    BeforeAll {
        $free = $meuse | Invoke-GeostatisticalFit $formula @quickly
        $bins = $meuse | Get-Variogram 'log(zinc) ~ 1'
    }

    It 'finds the free maximum when <_> is held there' -ForEach 'Nugget', 'PartialSill', 'Range', 'Nugget PartialSill', 'Nugget PartialSill Range' {
        $names = -split $_
        $atFit, $atCurve, $curve = @{}, @{}, ($bins | Invoke-VariogramFit Spherical)
        $names | ForEach-Object { $atFit[$_] = $free.Variogram.$_; $atCurve[$_] = $curve.$_ }
        $held = $meuse | Invoke-GeostatisticalFit $formula -Fixed $atFit
        Assert-Near $held.Aic ($free.Aic - 2 * $names.Count) 1e-8
        $held.Parameters[$names[0]].StandardError | Should -BeNullOrEmpty
        Assert-Near ($bins | Invoke-VariogramFit Spherical -Fixed $atCurve).SumOfSquares $curve.SumOfSquares 1e-7
    }

    It 'holds a nugget of <_>, and fits the rest as well as any neighbouring curve does' -ForEach 0, 0.09 {
        $fit = $meuse | Invoke-GeostatisticalFit $formula -Fixed @{ nugget = $_ } @quickly
        $curve = $bins | Invoke-VariogramFit Spherical -Fixed @{ Nugget = $_ }
        $fit.Variogram.Nugget, $curve.Nugget | Should -Be $_, $_
        function Get-Moved([AutoModels.Geostatistics.VariogramModel] $From, [double[]] $By) {
            New-VariogramModel $From.Model -Nugget $From.Nugget -PartialSill ($From.PartialSill * $By[0]) -Range ($From.Range * $By[1])
        }
        foreach ($by in (1.01, 1), (0.99, 1), (1, 1.01), (1, 0.99)) {
            ($meuse | Invoke-GeostatisticalFit $formula -Variogram (Get-Moved $fit.Variogram $by)).LogLikelihood | Should -BeLessThan $fit.LogLikelihood
            $moved = Get-Moved $curve $by
            ($bins | Measure-Object { $_.Pairs * [Math]::Pow($_.Semivariance - $moved.Semivariance($_.Distance), 2) } -Sum).Sum | Should -BeGreaterThan $curve.SumOfSquares
        }
    }

    It 'refuses what cannot be held' {
        Assert-Refusal { $meuse | Invoke-GeostatisticalFit $formula -Fixed @{ Sill = 1 } } InvalidFixed 'PartialSill'
        Assert-Refusal { $meuse | Invoke-GeostatisticalFit $formula -Fixed @{ Range = 'far' } } InvalidFixed 'above 0'
        Assert-Refusal { $bins | Invoke-VariogramFit -Fixed @{ Nugget = -1 } } InvalidFixed 'not negative'
        Assert-Refusal { $meuse | Invoke-GeostatisticalFit $formula -Variogram $long -Fixed @{ Nugget = 0 } } ConflictingParameters '-Fixed'
        $twice = @($meuse | Get-SpatialSite) + @($meuse | Get-SpatialSite | Select-Object -First 1)
        Assert-Refusal { $twice | Invoke-GeostatisticalFit $formula -Fixed @{ Nugget = 0 } } DuplicateLocation
    }
}

Describe "The trend's limits" {
    # With the range held far below the spacing, repeats at 8 locations are a balanced one-way analysis of variance.
    It 'are the t limits of the locations'' means, when only repeats are correlated' {
        $random = [random]::new(1)
        $rows = foreach ($x in 1..8) { $level = 3 * $random.NextDouble(); 1..4 | ForEach-Object { [pscustomobject]@{ x = $x; y = $x % 3; z = $level + $random.NextDouble() } } }
        $means = $rows | Group-Object x | ForEach-Object { ($_.Group | Measure-Object z -Average).Average } | Measure-Object -AllStats
        $row = ($rows | Invoke-GeostatisticalFit 'z ~ 1' -Method Reml -Fixed @{ Range = 1e-3 } @quickly).Coefficients['Intercept']
        Assert-Near ($row.Upper - $means.Average) (2.364624 * $means.StandardDeviation / [Math]::Sqrt(8)) 1e-3
    }
}
