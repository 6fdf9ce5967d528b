BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $plot = New-HabitatMask -XRange 0, 100 -YRange 0, 100 -Spacing 5 | Add-SpatialColumn east 'x / 100'
    $points = $plot | New-DensityModel '~ east' -Coefficient @{ east = 3 } -ExpectedN 400 | Invoke-ModelSimulation -Seed 1
    $fit = $points | Invoke-PointProcessFit '~ east' -Mask $plot
}

Describe 'Records on a raster in degrees' {
    BeforeAll {
        $globe = foreach ($lat in -17..17) { foreach ($lon in 0..71) { [pscustomobject]@{ lon = 5 * $lon - 177.5; lat = 5 * $lat; polar = [Math]::Abs($lat) / 17 } } }
        $globe = $globe | ConvertTo-SpatialData
        $records = $globe | New-DensityModel -ExpectedN 3000 | Invoke-ModelSimulation -Seed 1
        $even = $records | Invoke-PointProcessFit '~ polar' -Mask $globe
    }

    It 'gives cells their true areas' {
        # The Earth has 510,065,622 km², and the caps beyond 87.5° hold 0.096% of it.
        Assert-Near $even.Area (510065622e6 * (1 - 0.00096)) 2e-5
        Assert-Near (@($records.GetColumn('lat').Where{ [Math]::Abs($_) -lt 30 }).Count / $records.SiteCount) 0.5 -Absolute (4 * 0.5 / [Math]::Sqrt(3000))
        Assert-Near $even.Coefficients['polar'].Estimate 0 -Absolute (4 * $even.Coefficients['polar'].StandardError)
        $even.ToSummary() | Should -Not -BeLike '*assumed*'
    }

    It 'takes longitudes from 0 to 360, and points in another system' {
        $turned = $records | Get-SpatialSite | Select-Object @{ n = 'lon'; e = { ($_.lon + 360) % 360 } }, lat
        Assert-Near ($turned | Invoke-PointProcessFit '~ polar' -Mask $globe).LogLikelihood $even.LogLikelihood 1e-9
        $near = $records | Select-SpatialData -Where 'lon > -20 & lon < 40 & lat > 30 & lat < 70'
        Assert-Near ($near | Convert-SpatialCrs -To 3035 | Invoke-PointProcessFit '~ polar' -Mask $globe).LogLikelihood ($near | Invoke-PointProcessFit '~ polar' -Mask $globe).LogLikelihood 1e-9
        Assert-Refusal { $records | Invoke-PointProcessFit -Mask $plot } GeographicCoordinates '-Crs'
    }

    It 'matches sloths-poisson' -Skip:$NoExternalData {
        $climate = 'bio1', 'bio12', 'bio7' | ForEach-Object { Import-SpatialData "$ExternalData/gis/$_.tif" } | Join-SpatialData
        $sloths = Invoke-PointProcessFit '~ bio1 + bio12 + bio7' -Data "$ExternalData/gis/sloths.csv" -Mask $climate
        $reference = Get-Reference sloths-poisson
        foreach ($row in $sloths.Coefficients) { Assert-Near $row.Estimate $reference["estimate:$($row.Term)"] -Absolute (0.05 * $row.NaiveStandardError) }
    }
}

Describe 'Suitability and its validation' {
    It 'scales every map by the best cell that was fitted' {
        $slope = $fit.Coefficients['east'].Estimate
        $range = $fit | Get-ModelPrediction | Measure-Object RelativeSuitability -Minimum -Maximum
        $range.Maximum | Should -Be 1
        Assert-Near $range.Minimum ([Math]::Exp(-0.95 * $slope))
        Assert-Near ($fit | Get-ModelPrediction -NewData ([pscustomobject]@{ x = 1; y = 1; east = 1.1 })).RelativeSuitability ([Math]::Exp(0.125 * $slope))
    }

    It 'ranks held-out points against their ground' {
        # Every fold ranks the cells from west to east, so a point outranks the share of the plot that is west of its cell's centre.
        $share = ($points.GetColumn('x') | ForEach-Object { ([Math]::Floor($_ / 5) + 0.5) / 20 } | Measure-Object -Average).Average
        Assert-Near ($fit | Invoke-CrossValidation).Auc $share
        Assert-Near ($points | Invoke-PointProcessFit -Mask $plot | Invoke-CrossValidation).Auc 0.5
    }

    It 'predicts a block without its points' {
        $halves = $points | Invoke-PointProcessFit -Mask ($plot | Add-SpatialColumn half 'x > 50') | Invoke-CrossValidation -BlockColumn half
        Assert-Near (200 * $halves.Table.GetColumn('Prediction')[0]) @($points.GetColumn('x') -ge 50).Count
    }
}

Describe 'Points that are not independent' {
    BeforeAll {
        $copies = 1..4 | ForEach-Object { $points | Get-SpatialSite } | ConvertTo-SpatialData
        $repeated = $copies | Invoke-PointProcessFit '~ east' -Mask $plot
    }

    It 'leaves independent points as they were' {
        $fit.IsClustered | Should -BeFalse
        $fit.Warnings | Should -BeNullOrEmpty
        $fit.Coefficients[1].StandardError | Should -Be $fit.Coefficients[1].NaiveStandardError
    }

    It 'warns of duplicates, and gains no precision from them' {
        "$($repeated.Warnings)" | Should -BeLike "*$('{0:N0}' -f (3 * $points.SiteCount) -replace '\D', '?') of the*at the location of an earlier one*"
        Assert-Near $repeated.Coefficients[1].NaiveStandardError ($fit.Coefficients[1].StandardError / 2)
        $repeated.Coefficients[1].StandardError | Should -BeGreaterThan (0.8 * $fit.Coefficients[1].StandardError)
    }

    It 'carries the wider errors into predictions, after saving too' {
        $null = $repeated | Export-SpatialFit TestDrive:/clustered.json
        $total = Import-SpatialFit TestDrive:/clustered.json | Get-ModelPrediction -Total -NewData $plot
        Assert-Near $total.StandardError $repeated.Parameters['ExpectedN'].StandardError 1e-4
    }

    It 'warns where a method takes them for independent' {
        "$(($repeated | Invoke-ModelBootstrap -Count 5 -Seed 1).Warnings)" | Should -BeLike '*bootstrap draws independent ones*'
        "$(($copies | Invoke-PointProcessFit '~ east' -Mask $plot -Method Bayes -Chains 1 -Iterations 50 -Seed 1).Warnings)" | Should -BeLike '*posterior takes them for independent*'
        $null = $copies | Invoke-PointProcessFit '~ east', '~ east + y' -Mask $plot | Compare-SpatialFit -WarningVariable said
        "$said" | Should -BeLike '*AIC favours needless terms*'
    }
}

Describe 'The bootstrap of a rare habitat' {
    It 'counts a refit with no point there as failed' {
        $wide = New-HabitatMask -XRange 0, 100 -YRange 0, 100 -Spacing 2 | Add-SpatialColumn common 'x > 2 | y > 2'
        $rows = @($wide | New-DensityModel -ExpectedN 200 | Invoke-ModelSimulation -Seed 1 | Get-SpatialSite | Where-Object { $_.x -gt 2 -or $_.y -gt 2 })
        $boot = $rows + [pscustomobject]@{ x = 1; y = 1 } | Invoke-PointProcessFit '~ common' -Mask $wide | Invoke-ModelBootstrap -Count 200 -Seed 1
        $kept = @($boot.Replicates.Intercept -ne $null)
        $chance = 1 - [Math]::Exp(-1)
        Assert-Near $kept.Count (200 * $chance) -Absolute (4 * [Math]::Sqrt(200 * $chance * (1 - $chance)))
        ($kept | Measure-Object -Minimum).Minimum | Should -BeGreaterThan ([Math]::Log(1 / 4) - 0.001)
    }
}
