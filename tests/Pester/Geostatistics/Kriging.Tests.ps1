BeforeDiscovery {
    $sphericalCurve = @{ Model = 'Spherical'; Nugget = 0.04; PartialSill = 0.59; Range = 874 }
    $exponentialCurve = @{ Model = 'Exponential'; Nugget = 0.05; PartialSill = 0.15; Range = 300 }
}

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse, $grid = 'meuse', 'meuse-grid' | ForEach-Object { Import-SpatialData -Example $_ }
    $few = $grid | Get-SpatialSite | Select-Object -First 5
    $spherical = New-VariogramModel Spherical -Nugget 0.04 -PartialSill 0.59 -Range 874
    $exact = New-VariogramModel -PartialSill 0.6 -Range 400
}

Describe 'Invoke-Kriging against gstat' {
    It 'matches <Case>' -ForEach @(
        @{ Case = 'meuse-ordinary'; Terms = '1'; Curve = $sphericalCurve; Options = @{} }
        @{ Case = 'meuse-universal'; Terms = 'sqrt(dist)'; Curve = $exponentialCurve; Options = @{} }
        @{ Case = 'meuse-simple'; Terms = '1'; Curve = $sphericalCurve; Options = @{ Mean = 5.9 } }
        @{ Case = 'meuse-signal'; Terms = '1'; Curve = $sphericalCurve; Options = @{ Signal = $true } }
        @{ Case = 'meuse-local'; Terms = '1'; Curve = $sphericalCurve; Options = @{ MaxNeighbours = 29 } }
        @{ Case = 'meuse-local-universal'; Terms = 'sqrt(dist) + x'; Curve = $exponentialCurve; Options = @{ MaxNeighbors = 24 } }
        @{ Case = 'meuse-matern'; Terms = 'factor(ffreq)'; Curve = @{ Model = 'Matern'; Smoothness = 1.2; Nugget = 0.05; PartialSill = 0.5; Range = 200 }; Options = @{} }
        @{ Case = 'meuse-gaussian'; Terms = '1'; Curve = @{ Model = 'Gaussian'; Nugget = 0.1; PartialSill = 0.5; Range = 400 }; Options = @{} }
    ) {
        $map = $meuse | Invoke-Kriging "log(zinc) ~ $Terms" -Variogram (New-VariogramModel @Curve) -NewData $grid -AsTable @Options
        $map.Warnings | Should -BeNullOrEmpty
        $reference = Get-Reference $Case
        foreach ($key in $reference.Keys -like '*:*') {
            $column, $row = $key -split ':'
            $values = [double[]]$map.GetColumn($column)
            Assert-Near ($row -eq 'mean' ? [Linq.Enumerable]::Average($values) : $values[$row - 1]) $reference[$key] -Because $key
        }
    }
}

Describe 'Invoke-Kriging in a pipeline' {
    It 'takes a fit, its parts, or a piped variogram, alike' {
        $fit = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ sqrt(dist)' -Interval Wald
        $expected = ($fit | Invoke-Kriging -NewData $few).Prediction
        $expected | Should -HaveCount 5
        (Invoke-Kriging -Fit $fit -NewData $few).Prediction | Should -Be $expected
        ($meuse | Invoke-Kriging $fit.Formula -Variogram $fit -NewData $few).Prediction | Should -Be $expected
        ($fit.Variogram | Invoke-Kriging $fit.Formula -Data $meuse -NewData $few).Prediction | Should -Be $expected
        ($fit | Get-ModelPrediction -NewData $few).Prediction | Should -Be $expected
        Assert-Refusal { $fit | Invoke-Kriging -Variogram $spherical } ConflictingParameters
    }

    It 'takes the formula of a fitted variogram, and warns of another response' {
        $curve = $meuse | Get-Variogram 'zinc ~ 1' | Invoke-VariogramFit Spherical
        ($meuse | Invoke-Kriging -Variogram $curve -NewData $few).Prediction | Should -Be ($meuse | Invoke-Kriging 'zinc~1' -Variogram $curve -NewData $few).Prediction
        ($meuse | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $curve -AsTable -WarningAction Ignore).Warnings | Should -BeLike '*another response*'
    }

    It 'warns when the covariance of a fit serves another response or a poorer trend' {
        $fit = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ sqrt(dist)' -Interval Wald
        $maps = $meuse | Invoke-Kriging 'log10(zinc) ~ sqrt(dist)', 'log(zinc) ~ 1', 'log(zinc) ~ dist + x' -Variogram $fit -NewData $few -AsTable -WarningAction Ignore
        $maps[0].Warnings | Should -BeLike '*another response*'
        $maps[1].Warnings | Should -BeLike "*lacks 'dist'*too small*"
        $maps[2].Warnings | Should -BeNullOrEmpty
    }

    It 'warns of targets in other units' {
        $kilometres = $few | Select-Object @{ n = 'x'; e = { $_.x / 1000 } }, @{ n = 'y'; e = { $_.y / 1000 } }
        ($meuse | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $spherical -NewData $kilometres -AsTable -WarningAction Ignore).Warnings | Should -BeLike '*far outside*units*'
    }

    It 'fills in missing responses, and says which rows were no samples' {
        $filled = $meuse | Invoke-Kriging 'om ~ 1' -Variogram (New-VariogramModel -Nugget 4 -PartialSill 8 -Range 400) -WarningVariable warnings -WarningAction SilentlyContinue
        $filled | Where-Object { $null -eq $_.om -and $_.Prediction -gt 0 } | Should -HaveCount 2
        "$warnings" | Should -BeLike '2 rows lack*line 43*'
    }

    It 'treats an offset as a known part of the mean' {
        $shifted = $meuse | Invoke-Kriging 'log(zinc) ~ offset(3 * dist)' -Variogram $spherical -NewData $few
        $plain = $meuse | Invoke-Kriging 'I(log(zinc) - 3 * dist) ~ 1' -Variogram $spherical -NewData $few
        Assert-Near $shifted[4].Prediction ($plain[4].Prediction + 3 * $few[4].dist) 1e-12
    }

    It 'back-transforms alike from any base of logarithm' {
        $natural = $meuse | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $spherical -NewData $few -BackTransform
        $unit = [Math]::Pow([Math]::Log(10), -2)
        $common = $meuse | Invoke-Kriging 'log10(zinc) ~ 1' -Variogram (New-VariogramModel Spherical -Nugget (0.04 * $unit) -PartialSill (0.59 * $unit) -Range 874) -NewData $few -BackTransform
        'Prediction', 'Variance', 'Lower', 'Upper' | ForEach-Object { Assert-Near $common[0].$_ $natural[0].$_ 1e-10 }
        $reference = Get-Reference meuse-ordinary
        Assert-Near $natural[0].Upper ([Math]::Exp($reference.'prediction:1' + 1.959964 * [Math]::Sqrt($reference.'variance:1')))
    }

    It 'refuses options that do not apply' {
        Assert-Refusal { $meuse | Invoke-Kriging 'zinc ~ 1' } NoVariogram
        Assert-Refusal { $meuse | Invoke-Kriging 'zinc ~ 1' -Variogram $spherical -BackTransform } ConflictingParameters '-BackTransform'
        Assert-Refusal { $meuse | Invoke-Kriging 'zinc ~ dist' -Variogram $spherical -Mean 1 } ConflictingParameters '-Mean'
        Assert-Refusal { $meuse | Invoke-Kriging 'zinc ~ dist' -Variogram $spherical -MaxNeighbours 1 } InvalidNeighbourCount
        Assert-Refusal { $meuse | Invoke-Kriging 'zinc ~ 1' -Variogram $spherical -NewData @(@{ lon = 5; lat = 51 }) } CoordinateMismatch
    }
}

Describe 'Hard cases, from <Neighbours> neighbours' -ForEach @(@{ Neighbours = 1000 }, @{ Neighbours = 30 }) {
    It 'takes two samples at one location if there is a nugget, and else names both' {
        $twice = @($meuse | Get-SpatialSite) + @{ x = 181025; y = 333558; zinc = 900 }
        ($twice | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $spherical -NewData $few -MaxNeighbours $Neighbours)[0].Variance | Should -BeGreaterThan 0.04
        Assert-Refusal { $twice | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $exact -NewData $few -MaxNeighbours $Neighbours } DuplicateLocation 'row 2 ', 'row 156 ', 'nugget'
    }

    It 'returns each sample with no nugget, and never a negative variance' {
        $rows = $meuse | Invoke-Kriging 'log(zinc) ~ dist' -Variogram $exact -MaxNeighbours $Neighbours
        $rows | Where-Object { $_.Variance -ge 0 -and $_.Variance -lt 1e-12 -and [Math]::Abs($_.Prediction - [Math]::Log($_.zinc)) -lt 1e-10 } | Should -HaveCount 155
    }

    It 'says what to change in a Gaussian model that is nearly singular' {
        $krige = { $meuse | Invoke-Kriging 'log(zinc) ~ 1' -Variogram (New-VariogramModel Gaussian -PartialSill 0.6 -Range $args[0]) -NewData $few -MaxNeighbours $Neighbours -AsTable -WarningAction Ignore }
        Assert-Refusal { & $krige 3000 } SingularCovariance 'nugget', 'Exponential'
        (& $krige 350).Warnings | Should -BeLike '*raise the nugget*'
    }

    It 'leaves a target without a covariate or coordinate unpredicted' {
        $targets = @{ x = 181180; y = 333740; dist = $null }, @{ x = $null; y = 333740; dist = 0 }, @{ x = 181180; y = 333740; dist = 0 }
        $rows = $meuse | Invoke-Kriging 'log(zinc) ~ dist' -Variogram $spherical -NewData $targets -MaxNeighbours $Neighbours -WarningVariable warnings -WarningAction SilentlyContinue
        $rows[0].Prediction, $rows[1].Prediction, $rows[1].Variance, $rows[1].x | Should -Be $null, $null, $null, $null
        $rows[2].Prediction | Should -BeGreaterThan 6
        "$warnings" | Should -BeLike '*2 sites have no prediction*'
    }

    It 'loses nothing to coordinates in the millions' {
        $near, $far = 0, 9e8 | ForEach-Object {
            $origin = $_
            $samples, $targets = ($meuse | Get-SpatialSite), $few | ForEach-Object { , @($_ | ForEach-Object { @{ x = $_.x + $origin; y = $_.y + $origin; zinc = $_.zinc ?? 1 } }) }
            ($samples | Invoke-Kriging 'log(zinc) ~ x + y' -Variogram $spherical -NewData $targets -MaxNeighbours $Neighbours)[0]
        }
        Assert-Near $far.Prediction $near.Prediction 1e-9
        Assert-Near $far.Variance $near.Variance 1e-9
    }

    It 'gives the same bits on any number of threads' {
        $one, $two = 1, 3 | ForEach-Object { $meuse | Invoke-Kriging 'log(zinc) ~ dist' -Variogram $spherical -NewData $grid -MaxNeighbours $Neighbours -AsTable -ThrottleLimit $_ }
        [Linq.Enumerable]::SequenceEqual([double[]]$one.GetColumn('Variance'), [double[]]$two.GetColumn('Variance')) | Should -BeTrue
    }
}

Describe 'Local kriging' {
    It 'passes over a level that the neighbours lack, unless the target has it' {
        $samples = 1..20 | ForEach-Object { @{ x = $_; y = 0; z = [Math]::Sin($_); soil = $_ -le 10 ? 'clay' : 'sand' } }
        $options = @{ Variogram = $exact; NewData = 'clay', 'sand' | ForEach-Object { @{ x = 2.2; y = 0; soil = $_ } }; MaxNeighbours = 4; WarningAction = 'Ignore' }
        $rows = $samples | Invoke-Kriging 'z ~ soil' @options
        Assert-Near $rows[0].Prediction ($samples | Invoke-Kriging 'z ~ 1' @options)[0].Prediction 1e-9
        $rows[1].Prediction | Should -BeNullOrEmpty
    }

    It 'is named when there are too many samples for a global method, and then works' {
        $many = New-SpatialGrid -Width 101 -Height 100
        Assert-Refusal { $many | Invoke-Kriging 'x ~ 1' -Variogram $exact } TooManySites '10,000', '-MaxNeighbours'
        Assert-Near ($many | Invoke-Kriging 'x ~ 1' -Variogram $exact -NewData @(@{ x = 7.5; y = 7.5 }) -MaxNeighbours 4 -WarningAction Ignore).Prediction 7.5
    }
}

Describe 'Targets with several pairs of coordinates' {
    BeforeAll {
        $samples = 'x,y,z', '0,0,1', '10,0,5', '0,10,3' | ConvertFrom-Csv | ConvertTo-SpatialData
        $curve = New-VariogramModel -PartialSill 1 -Range 5
        $target = 'x,y,across,up', '0,0,10,0' | ConvertFrom-Csv
    }

    # With no nugget, kriging at a sample gives its value.
    It 'are located as the samples are' {
        Assert-Near ($samples | Invoke-Kriging z -Variogram $curve -NewData $target).Prediction 1
    }

    It 'are located by the columns that the user chose' {
        Assert-Near ($samples | Invoke-Kriging z -Variogram $curve -NewData ($target | ConvertTo-SpatialData -X across -Y up)).Prediction 5
    }
}
